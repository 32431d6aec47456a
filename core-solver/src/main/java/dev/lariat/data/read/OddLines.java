package dev.lariat.data.read;

import java.io.Serializable;
import java.util.List;

/** The remarks on consecutive lines, for a reader that keeps none of their labels. */
public final class OddLines implements Serializable {
  private static final long serialVersionUID = 1;

  public static final OddLines NONE = new OddLines(Origin.NONE);

  private final Origin origin;

  private OddLines(Origin origin) {
    this.origin = origin;
  }

  public static OddLines of(RowLabels labels) {
    return new OddLines(labels.origin);
  }

  public OddLines then(OddLines next) {
    return new OddLines(origin.then(next.origin));
  }

  public List<Remark> remarks() {
    return origin.remarks();
  }
}

package dev.lariat.objective.loss;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the driver knows of each row. Absent weights are 1 and absent offsets 0. */
public record Targets(double[] labels, double @Nullable [] weights, double @Nullable [] offsets)
    implements Serializable {
  public Targets(double[] labels) {
    this(labels, null, null);
  }

  public int rows() {
    return labels.length;
  }

  public double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /** The unit in which weights are summed, so that no sum overflows. */
  public double largestWeight() {
    return weights == null ? 1 : Arrays.stream(weights).max().orElse(1);
  }

  public double offset(int row) {
    return offsets == null ? 0 : offsets[row];
  }
}

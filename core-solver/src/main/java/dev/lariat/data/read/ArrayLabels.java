package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Changes labels by arrays from a program. */
public final class ArrayLabels {
  private ArrayLabels() {}

  /** The same labels with other weights and offsets. */
  public static RowLabels with(
      RowLabels labels, double @Nullable [] weights, double @Nullable [] offsets) {
    RowLabels checked = RowLabels.of(new double[labels.rows()], weights, offsets);
    return labels.with(checked.weights, checked.offsets);
  }

  /** Labels that are words, where the given ones are positions among the words. */
  public static RowLabels spelled(RowLabels positions, List<String> words) {
    Spellings.Builder spellings = new Spellings.Builder().exact(true);
    double[] codes = words.stream().mapToDouble(spellings::word).toArray();
    double[] labels = new double[positions.rows()];
    for (int row = 0; row < labels.length; row++) {
      double position = positions.number(row);
      if (position != (int) position || position < 0 || position >= codes.length) {
        throw new BadInputException(
            "row "
                + row
                + ": the label "
                + position
                + " is no position among "
                + codes.length
                + " classes");
      }
      labels[row] = codes[(int) position];
    }
    return new RowLabels(
            labels,
            spellings.build(),
            positions.weights,
            positions.offsets,
            positions.dropped,
            Origin.NONE)
        .with(positions.survival());
  }
}

package dev.lariat.data.read;

import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;

/**
 * A few rows that stand for many, where the labels are not brought to the driver: a row for each
 * different label, and the rows at both ends of the labels, weights and offsets. They give the same
 * classes and the same refusals as all rows would.
 */
public final class LabelSample {
  /** Labels beyond so many are left out, so a sample with this many classes may lack some. */
  public static final int MOST_LABELS = 1024;

  private LabelSample() {}

  public static RowLabels of(RowLabels rows) {
    Set<Integer> chosen = new TreeSet<>();
    Set<Double> seen = new HashSet<>();
    double[] labels = rows.labels;
    double[] weights = rows.weights();
    double[] offsets = rows.offsets();
    double[] recent = {Double.NaN, Double.NaN};
    for (int row = 0; row < labels.length && seen.size() < MOST_LABELS; row++) {
      double label = labels[row];
      if (label != recent[0] && label != recent[1] && (weights == null || weights[row] > 0)) {
        recent[1] = recent[0];
        recent[0] = label;
        if (seen.add(label)) {
          chosen.add(row);
        }
      }
    }
    addEnds(labels.length, row -> labels[row], chosen);
    if (weights != null) {
      addEnds(labels.length, row -> weights[row], chosen);
    }
    if (offsets != null) {
      addEnds(labels.length, row -> weights == null || weights[row] > 0 ? offsets[row] : 0, chosen);
    }
    return rows.pick(chosen.stream().mapToInt(Integer::intValue).toArray());
  }

  /** NaN, an absent label, counts as the greatest. */
  private static void addEnds(int rows, IntToDoubleFunction value, Set<Integer> chosen) {
    int least = 0;
    int greatest = 0;
    for (int row = 1; row < rows; row++) {
      least =
          Double.compare(value.applyAsDouble(row), value.applyAsDouble(least)) < 0 ? row : least;
      greatest =
          Double.compare(value.applyAsDouble(row), value.applyAsDouble(greatest)) > 0
              ? row
              : greatest;
    }
    if (rows > 0) {
      chosen.add(least);
      chosen.add(greatest);
    }
  }
}

package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** How well scores predict labels. Tasks measure runs of rows, and their tallies merge. */
public interface Metric extends Serializable {
  /** What a metric keeps of some rows. Immutable. */
  interface Tally extends Serializable {
    /** With a tally of other rows by the same metric. */
    Tally merge(Tally other);

    /** NaN where no row has weight. */
    double value();
  }

  /** The word in files and after {@code --choose-by}. */
  String name();

  /** The name in a sentence. */
  default String title() {
    return name();
  }

  default boolean higherIsBetter() {
    return false;
  }

  /**
   * Measures rows. Those of weight 0 are passed over, whatever their scores.
   *
   * @param scores a·x + b by output and row, to which the targets' offsets are added here
   */
  Tally tally(Targets targets, double[]... scores);

  default double of(Targets targets, double[]... scores) {
    return tally(targets, scores).value();
  }

  /** The value of some of the rows, given the targets and the scores of all. */
  default double ofRows(int[] rows, Targets all, double[]... scores) {
    return of(
        all.pick(rows),
        Arrays.stream(scores).map(own -> Vectors.pick(own, rows)).toArray(double[][]::new));
  }

  /** One value for all folds, from their own and their shares of the weight. */
  default double pool(double[] values, double[] shares) {
    double mean = 0;
    for (int fold = 0; fold < values.length; fold++) {
      mean += shares[fold] * values[fold];
    }
    return mean;
  }
}

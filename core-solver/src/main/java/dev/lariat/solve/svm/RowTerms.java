package dev.lariat.solve.svm;

import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.common.Problem;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The loss of each row: shareᵢ · hinge(marginᵢ − labelᵢ · score). The margin is 1 − label · offset.
 *
 * @param smoothing the width γ of the hinge's rounded corner, 0 for the hinge itself
 */
record RowTerms(double[] labels, double[] shares, double[] margins, Loss hinge, double smoothing)
    implements Serializable {

  static RowTerms of(Problem problem, double[] shares) {
    Targets targets = problem.targets();
    double[] margins = new double[targets.rows()];
    Arrays.setAll(margins, i -> 1 - targets.labels()[i] * targets.offset(i));
    double smoothing = problem.loss().hingeSmoothing().orElseThrow();
    return new RowTerms(targets.labels(), shares, margins, problem.loss(), smoothing);
  }

  /** The rows of positive weight. The others are no examples. */
  int[] examples() {
    return IntStream.range(0, shares.length).filter(i -> shares[i] > 0).toArray();
  }

  /**
   * Deals the examples of each class to the partitions in turn. Files are often sorted, and a
   * partition of one class can do little alone: none of its steps offsets another.
   */
  int[] homes(int partitions) {
    int[] homes = new int[labels.length];
    int[] dealt = new int[2];

    for (int i = 0; i < homes.length; i++) {
      homes[i] = shares[i] > 0 ? dealt[labels[i] > 0 ? 1 : 0]++ % partitions : 0;
    }
    return homes;
  }

  /** The α that maximises α · shortfall − γα²/2: the slope of the loss. */
  double response(double shortfall) {
    return -hinge.derivative(1, 1 - shortfall);
  }

  /** The loss at a shortfall from the margin. */
  double loss(double shortfall) {
    return hinge.value(1, 1 - shortfall);
  }

  /** One example's part of the duality gap, before its share. */
  double fenchelGap(double shortfall, double alpha) {
    return hinge.fenchelGap(1, 1 - shortfall, -alpha);
  }
}

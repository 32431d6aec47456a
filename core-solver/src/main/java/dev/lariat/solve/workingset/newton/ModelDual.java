package dev.lariat.solve.workingset.newton;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import org.jspecify.annotations.Nullable;

/**
 * The dual point of a Newton model. If d minimises the model with the Hessian AᵀDA, then θ + D·A·d
 * is feasible on the working set. Its gap is of second order in the error of x, where that of the
 * loss's gradient is of first order, which saves most steps at each λ of a path.
 *
 * @param change the dual point less θ, by row
 * @param slopes its products with the working set
 * @param curvature where the change is not given, D but for the factor {@code scale}
 */
record ModelDual(double @Nullable [] change, double[] curvature, double scale, double[] slopes) {
  /**
   * A row's slope may differ from the gradient's by this share of its curvature. It then stays in
   * the conjugate's domain, and its share of the gap is near that of a parabola.
   */
  private static final double MOST_MISS = 0.5;

  ModelDual(double[] curvature, double scale, double[] slopes) {
    this(null, curvature, scale, slopes);
  }

  /** Whether the loss's curvature changes by no more than a factor e per unit of the score. */
  static boolean suits(MeanLoss loss) {
    return loss.loss().link() == Link.LOG || loss.loss().link() == Link.LOGIT;
  }

  /**
   * The dual point, or null unless its gap seems within the goal.
   *
   * @param before θ
   * @param moved A·d plus any constant
   */
  double @Nullable [] within(
      double goal,
      Penalty penalty,
      Finish.Point reached,
      double[] before,
      double[] moved,
      boolean centred,
      boolean quadratic) {
    PenaltyGap own = new PenaltyGap();
    own.add(penalty, reached.x(), slopes);
    double gap = own.gap() + PenaltyGap.freeCharge(penalty, reached.x(), slopes);
    double mean = centred ? Vectors.dot(moved, curvature) / Vectors.sum(curvature) : 0;
    Expansion at = reached.loss();
    double[] dual = new double[moved.length];
    for (int i = 0; i < dual.length && gap <= goal; i++) {
      dual[i] = before[i] + (change == null ? scale * curvature[i] * (moved[i] - mean) : change[i]);
      double miss = own.scale() * dual[i] - at.slopes()[i];
      if (miss != 0) {
        double share = miss / at.curvature()[i];
        gap +=
            quadratic || Math.abs(share) <= MOST_MISS
                ? 0.6 * share * miss
                : Double.POSITIVE_INFINITY;
      }
    }
    return gap <= goal ? dual : null;
  }
}

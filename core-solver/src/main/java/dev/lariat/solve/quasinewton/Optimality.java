package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import java.io.Serializable;

/** How far some variables are from optimal. It is added up over blocks and partitions. */
final class Optimality implements Serializable {
  static final int BYTES = PenaltyGap.BYTES + 4 * Double.BYTES;
  private static final long serialVersionUID = 1;

  private final PenaltyGap gap = new PenaltyGap();
  private double penalty;
  private double violation;
  private double freeCharge;
  private long nonzeros;

  /** Adds variables. Those that are left out must be 0 and optimal. */
  void add(Criterion criterion, Penalty lasso, double[] x, double[] gradient) {
    nonzeros += Vectors.nonzeros(x);
    if (criterion.hasGap()) {
      gap.add(lasso, x, gradient);
      freeCharge += PenaltyGap.freeCharge(lasso, x, gradient);
      return;
    }
    penalty += criterion.value(lasso, x);
    Penalty tangent = criterion.tangent(lasso, x);
    for (int j = 0; j < x.length; j++) {
      double pull = -gradient[j] - tangent.l2(j) * x[j];
      double l1 = tangent.l1(j);
      double up = x[j] < tangent.upper(j) ? pull - (x[j] >= 0 ? l1 : -l1) : 0;
      double down = x[j] > tangent.lower(j) ? -pull - (x[j] <= 0 ? l1 : -l1) : 0;
      violation = Math.max(violation, Math.max(up, down) / tangent.scale(j));
    }
  }

  void add(Optimality other) {
    gap.add(other.gap);
    penalty += other.penalty;
    violation = Math.max(violation, other.violation);
    freeCharge += other.freeCharge;
    nonzeros += other.nonzeros;
  }

  /** The penalty's share of the gap, if there is one. */
  PenaltyGap gap() {
    return gap;
  }

  double penalty() {
    return penalty + gap.value();
  }

  long nonzeros() {
    return nonzeros;
  }

  /** The steepest descent along one variable or intercept, per unit of sⱼxⱼ. */
  double violation(double[] interceptGradient) {
    return Math.max(violation, Vectors.largestSize(interceptGradient));
  }

  /**
   * The violation, or about the gap, as a guide to inner loops. Free variables are charged to first
   * order, and the loss's share is taken as that of the squared loss.
   */
  double distance(Criterion criterion, double loss, double[] interceptGradient) {
    if (!criterion.hasGap()) {
      return violation(interceptGradient);
    }
    double cut = 1 - gap.scale();
    return gap.gap() + freeCharge + cut * cut * loss;
  }
}

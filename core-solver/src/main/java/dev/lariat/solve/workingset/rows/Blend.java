package dev.lariat.solve.workingset.rows;

import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;

/**
 * A weighted mean of the points that the steps on one working set have passed, from which a {@link
 * DualRepair} starts. The steps minimise the objective, and their gradients stay rough. The gap
 * needs an even gradient, so each new point gets the weight that leaves the least error in the mean
 * of the gradients (Zhou and Walker, "Residual smoothing techniques for iterative methods").
 */
final class Blend {
  /** A repair ends with about this many times the mean's slack, or with that of the last point. */
  private static final double GROWTH = 1.8;

  private final Penalty penalty;
  private final double[] diagonal;
  private final int[] exact;
  private final double[] x;
  private final double[] slope;

  /** The errors of the {@code exact} columns do not count, since a repair removes them. */
  Blend(ForwardBackward model, Point first, int[] exact) {
    this.penalty = model.penalty();
    this.diagonal = model.metric().diagonal();
    this.exact = exact;
    this.x = first.x().clone();
    this.slope = first.slope().clone();
  }

  double[] x() {
    return x.clone();
  }

  /** Takes in the point, and returns the slack that a repair is likely to be left with. */
  double add(Point point) {
    double[] u = BlockMetric.place(exact, new double[exact.length], point.u().clone());
    double[] own = point.slope();
    double gain = 0;
    double cost = 0;
    for (int j = 0; j < u.length; j++) {
      u[j] = penalty.smoothAt(j, u[j]) ? u[j] : 0;
      double change = u[j] == 0 ? 0 : own[j] - slope[j];
      gain -= error(j, u[j], slope[j]) * change / diagonal[j];
      cost += change * change / diagonal[j];
    }
    double share = cost > 0 ? Math.max(0, Math.min(1, gain / cost)) : 1;
    double blended = 0;
    double alone = 0;
    for (int j = 0; j < u.length; j++) {
      x[j] += share * (point.x()[j] - x[j]);
      slope[j] += share * (own[j] - slope[j]);
      blended += Math.abs(u[j] * error(j, u[j], slope[j]));
      alone += Math.abs(u[j] * error(j, u[j], own[j]));
    }
    return Math.min(alone, GROWTH * blended);
  }

  private double error(int j, double u, double gradient) {
    return gradient + Math.copySign(penalty.l1(j), u);
  }
}

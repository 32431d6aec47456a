package dev.lariat.objective.penalty;

import dev.lariat.objective.penalty.Penalty.Group;

/** Minimises Σₖ [curvatureₖ tₖ²/2 − pullₖ tₖ + own term] + weight · ‖s∘t‖ over one group. */
final class GroupStep {
  private GroupStep() {}

  static double[] solve(Penalty penalty, Group group, double[] pull, double[] curvature) {
    int[] members = group.members();
    double[] t = new double[members.length];
    double excess = 0;
    boolean zeroAllowed = true;
    for (int k = 0; k < t.length; k++) {
      double own = Math.max(0, penalty.excess(members[k], -pull[k])) / penalty.scale(members[k]);
      excess += own * own;
      zeroAllowed &= penalty.clip(members[k], 0) == 0;
    }
    if (zeroAllowed && Math.sqrt(excess) <= group.weight()) {
      return t;
    }
    // The root of h(r) = r / ‖s∘t(r)‖ − 1, which is linear when the curvatures are equal and no
    // bound is met, by the Illinois form of false position.
    double low = 0;
    double atLow = zeroAllowed ? group.weight() / Math.sqrt(excess) - 1 : -1;
    double high = fill(penalty, group, pull, curvature, Double.POSITIVE_INFINITY, t);
    double atHigh = high == 0 ? 0 : high / fill(penalty, group, pull, curvature, high, t) - 1;
    int side = 0;
    for (int iteration = 0; iteration < 200 && atHigh > 0; iteration++) {
      double radius = (low * atHigh - high * atLow) / (atHigh - atLow);
      double miss = radius / fill(penalty, group, pull, curvature, radius, t) - 1;
      if (!(Math.abs(miss) > 1e-15 && radius > low && radius < high)) {
        break;
      }
      if (miss > 0) {
        high = radius;
        atHigh = miss;
        atLow /= side > 0 ? 2 : 1;
      } else {
        low = radius;
        atLow = miss;
        atHigh /= side < 0 ? 2 : 1;
      }
      side = miss > 0 ? 1 : -1;
    }
    return t;
  }

  /** Sets t to t(radius) and returns ‖s∘t‖. */
  private static double fill(
      Penalty penalty, Group group, double[] pull, double[] curvature, double radius, double[] t) {
    double sum = 0;
    for (int k = 0; k < t.length; k++) {
      int j = group.members()[k];
      double scale = penalty.scale(j);
      t[k] = penalty.step(j, 0, -pull[k], curvature[k] + group.weight() * scale * scale / radius);
      sum += scale * t[k] * scale * t[k];
    }
    return Math.sqrt(sum);
  }
}

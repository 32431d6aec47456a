package dev.lariat.objective.penalty;

import dev.lariat.objective.penalty.Penalty.Group;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The penalty's share of the duality gap, Ψ(x) + Ψ*(−t·g) + t·x·g, where g = Aᵀθ and t ≤ 1 is the
 * factor that makes θ feasible. It is added up over blocks and partitions before t is known.
 *
 * <p>A column either pays its conjugate, which is right where it has an l2 term or presses against
 * a bound, or it limits t so that |t·gⱼ| ≤ l1, where its conjugate is at most 0. A conjugate c paid
 * at t = 1 holds for a smaller t up to (1 − t)·max(0, −c), by convexity. A free column can do
 * neither: the gap is a bound only if its gⱼ is 0, which {@link #needsZero} tells the caller to see
 * to.
 */
public final class PenaltyGap implements Serializable {
  /** What it counts for in a reply. */
  public static final int BYTES = 6 * Double.BYTES;

  private static final long serialVersionUID = 1;

  private double value;
  private double conjugate;
  private double slack;
  private double product;
  private double scale = 1;
  private double largestFree;

  /** The share of ridge terms that add up to this value, where every xⱼ is −gⱼ / l2. */
  public static PenaltyGap ofRidgeOptimum(double value) {
    PenaltyGap gap = new PenaltyGap();
    gap.value = value;
    gap.conjugate = value;
    gap.product = -2 * value;
    return gap;
  }

  /** Ψ(x). */
  public double value() {
    return value;
  }

  /** The factor t. */
  public double scale() {
    return scale;
  }

  /** The largest |gⱼ| of a free column that no bound holds. */
  public double largestFree() {
    return largestFree;
  }

  public double gap() {
    return Math.max(0, value + conjugate + (1 - scale) * slack + scale * product);
  }

  /** Adds what another partition found. */
  public void add(PenaltyGap other) {
    value += other.value;
    conjugate += other.conjugate;
    slack += other.slack;
    product += other.product;
    scale = Math.min(scale, other.scale);
    largestFree = Math.max(largestFree, other.largestFree);
  }

  /** Adds the penalty's columns. Those that are left out must be 0 with |gⱼ| ≤ l1. */
  public void add(Penalty penalty, double[] x, double[] gradient) {
    // Running sums in column order, so that the bits do not depend on where blocks end.
    for (int j = 0; j < penalty.size(); j++) {
      value += penalty.value(j, x[j]);
      product += x[j] * gradient[j];
      if (needsZero(penalty, j, x[j], gradient[j])) {
        largestFree = Math.max(largestFree, Math.abs(gradient[j]));
      } else if (penalty.groupOf(j) < 0 || penalty.groups()[penalty.groupOf(j)].weight() == 0) {
        addColumn(penalty, j, x[j], -gradient[j]);
      }
    }
    for (Group group : penalty.groups()) {
      if (group.weight() > 0) {
        value += group.weight() * penalty.norm(group, x);
        addGroup(penalty, group, x, gradient);
      }
    }
  }

  /** Whether the column's gⱼ must be 0 for θ to be feasible. */
  public static boolean needsZero(Penalty penalty, int j, double x, double gradient) {
    return penalty.free(j) && !pressesOnBound(penalty, j, x, -gradient);
  }

  /** A first-order guess at what the free columns add to the gap, as a guide to inner solvers. */
  public static double freeCharge(Penalty penalty, double[] x, double[] gradient) {
    double charge = 0;
    for (int j = 0; j < x.length; j++) {
      charge += needsZero(penalty, j, x[j], gradient[j]) ? 2 * Math.abs(x[j] * gradient[j]) : 0;
    }
    return charge;
  }

  private void addColumn(Penalty penalty, int j, double x, double pull) {
    if (!pay(penalty, j, x, pull) && !(Math.abs(pull) * scale <= penalty.l1(j))) {
      scale = penalty.l1(j) / Math.abs(pull);
    }
  }

  /**
   * For any v with ‖v/s‖ ≤ weight, the group's conjugate is at most Σ own*(pullⱼ − vⱼ). Members
   * that pay take vⱼ from the norm's gradient, or from the nearest such v if the group is 0. The
   * others leave all of their pull beyond l1 to v, which limits t.
   */
  private void addGroup(Penalty penalty, Group group, double[] x, double[] gradient) {
    int[] members = group.members();
    double norm = penalty.norm(group, x);
    double shrink =
        Math.min(1, group.weight() / (penalty.excess(group, gradient) + group.weight()));
    double[] pulls = new double[members.length];
    double[] thresholds = new double[members.length];
    for (int k = 0; k < members.length; k++) {
      int j = members[k];
      double s = penalty.scale(j);
      double share =
          norm > 0
              ? group.weight() * s * (s * x[j] / norm)
              : -shrink * Math.signum(gradient[j]) * Math.max(0, penalty.excess(j, gradient[j]));
      boolean paid =
          (norm > 0 || share == 0 || penalty.l2(j) > 0)
              && pay(penalty, j, x[j], -gradient[j] - share);
      pulls[k] = Math.abs(paid ? share : gradient[j]) / s;
      thresholds[k] = paid ? 0 : penalty.l1(j) / s;
    }
    scale = largestScale(pulls, thresholds, group.weight(), scale);
  }

  /** Pays the column's conjugate at the pull, if it is one of those that do. */
  private boolean pay(Penalty penalty, int j, double x, double pull) {
    boolean curved = penalty.l2(j) > 0;
    if (!curved && !pressesOnBound(penalty, j, x, pull)) {
      return false;
    }
    double best = curved ? penalty.step(j, 0, -pull, 0) : x;
    double paid = pull * best - penalty.value(j, best);
    conjugate += paid;
    slack += Math.max(0, -paid);
    return true;
  }

  /** Whether a bound holds the column against this pull, which is −gⱼ. */
  public static boolean pressesOnBound(Penalty penalty, int j, double x, double pull) {
    double l1 = penalty.l1(j);
    return (x == penalty.upper(j) && pull >= (x > 0 ? l1 : -l1))
        || (x == penalty.lower(j) && pull <= (x < 0 ? -l1 : l1));
  }

  /** The smallest factor on the penalty at which 0 is optimal, given the gradient there. */
  public static double zeroingFactor(Penalty penalty, double[] gradient) {
    double factor = 0;
    for (int j = 0; j < penalty.size(); j++) {
      boolean alone = penalty.groupOf(j) < 0 || penalty.groups()[penalty.groupOf(j)].weight() == 0;
      if (alone && penalty.l1(j) > 0) {
        factor = Math.max(factor, openPull(penalty, j, gradient[j]) / penalty.l1(j));
      }
    }
    for (Group group : penalty.groups()) {
      int[] members = group.members();
      double[] pulls = new double[members.length];
      double[] thresholds = new double[members.length];
      Arrays.setAll(
          pulls,
          k -> openPull(penalty, members[k], gradient[members[k]]) / penalty.scale(members[k]));
      Arrays.setAll(thresholds, k -> penalty.l1(members[k]) / penalty.scale(members[k]));
      double limit = Double.POSITIVE_INFINITY;
      for (int k = 0; k < members.length; k++) {
        limit = Math.min(limit, (group.weight() + thresholds[k]) / pulls[k]);
      }
      if (group.weight() > 0 && Double.isFinite(limit)) {
        factor = Math.max(factor, 1 / largestScale(pulls, thresholds, group.weight(), limit));
      }
    }
    return factor;
  }

  private static double openPull(Penalty penalty, int j, double gradient) {
    return (gradient < 0 ? penalty.upper(j) > 0 : penalty.lower(j) < 0) ? Math.abs(gradient) : 0;
  }

  /**
   * The largest t ≤ limit with ‖max(0, t·pulls − thresholds)‖ ≤ radius. The norm is convex in t, so
   * Newton's method descends to it from above.
   */
  private static double largestScale(
      double[] pulls, double[] thresholds, double radius, double limit) {
    double t = limit;
    while (true) {
      double squares = 0;
      double slope = 0;
      for (int k = 0; k < pulls.length; k++) {
        double excess = Math.max(0, t * pulls[k] - thresholds[k]) / radius;
        squares += excess * excess;
        slope += excess * pulls[k] / radius;
      }
      double norm = Math.sqrt(squares);
      double next = t - (norm - 1) * norm / slope;
      if (norm <= 1 || next >= t) {
        return t;
      }
      if (!(next > 0)) {
        return 0;
      }
      t = next;
    }
  }
}

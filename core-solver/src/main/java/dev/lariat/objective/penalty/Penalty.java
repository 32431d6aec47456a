package dev.lariat.objective.penalty;

import dev.lariat.base.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * λ times the penalty on some columns, which are addressed by position. Each has its own term l1|x|
 * + l2·x²/2 on [lower, upper], and each group of several features adds weight · ‖s∘x‖. A group of
 * one feature is part of that feature's l1.
 */
public final class Penalty {
  private final double[] l1;
  private final double[] l2;
  private final double[] lower;
  private final double[] upper;
  private final double[] scales;
  private final int[] groupOf;
  private final Group[] groups;

  /** The positions of a group's columns, and the factor λG√|g| of its norm. */
  public record Group(int[] members, double weight) {}

  /** The penalty on the columns with these ids and scales sⱼ. Groups must be whole. */
  public Penalty(PenaltyShape shape, double lambda, long[] ids, double[] scales) {
    this(shape, lambda, ids, scales, j -> 0);
  }

  /** The same for several outputs. An id that repeats is one feature in several classes. */
  public Penalty(
      PenaltyShape shape, double lambda, long[] ids, double[] scales, IntUnaryOperator outputOf) {
    int size = ids.length;
    this.l1 = new double[size];
    this.l2 = new double[size];
    this.lower = new double[size];
    this.upper = new double[size];
    this.scales = scales;
    this.groupOf = new int[size];
    boolean byFeature = shape.variant().groupClasses();
    Map<Long, Integer> local = new HashMap<>();
    List<Double> weights = new ArrayList<>();
    long lastKey = -1;
    for (int j = 0; j < size; j++) {
      int group = shape.groups().groupOf(ids[j]);
      double own = lambda * (1 - shape.groupRatio()) * shape.factors().get(ids[j]);
      double alone = own * shape.l1Ratio() + (group < 0 ? lambda * shape.groupRatio() : 0);
      l1[j] = byFeature ? 0 : alone * scales[j];
      l2[j] = own * (1 - shape.l1Ratio()) * scales[j] * scales[j];
      Bounds bounds = shape.boundsOf(outputOf.applyAsInt(j));
      lower[j] = bounds.lower().get(ids[j]);
      upper[j] = bounds.upper().get(ids[j]);
      long key = byFeature && alone > 0 ? ids[j] : group;
      groupOf[j] =
          key < 0
              ? -1
              : key == lastKey ? groupOf[j - 1] : local.computeIfAbsent(key, any -> local.size());
      lastKey = key;
      if (groupOf[j] == weights.size()) {
        weights.add(
            byFeature
                ? alone
                : lambda * shape.groupRatio() * Math.sqrt(shape.groups().size(group)));
      }
    }
    this.groups = groups(groupOf, weights);
  }

  private static Group[] groups(int[] groupOf, List<Double> weights) {
    int[] counts = new int[weights.size()];
    for (int group : groupOf) {
      if (group >= 0) {
        counts[group]++;
      }
    }
    Group[] found = new Group[counts.length];
    Arrays.setAll(found, g -> new Group(new int[counts[g]], weights.get(g)));
    for (int j = groupOf.length - 1; j >= 0; j--) {
      if (groupOf[j] >= 0) {
        found[groupOf[j]].members()[--counts[groupOf[j]]] = j;
      }
    }
    return found;
  }

  /** Other weights on the same columns. Further weights add columns that have no bounds. */
  private Penalty(Penalty other, double[] l1, double[] l2, Group[] groups) {
    int size = l1.length;
    this.l1 = l1;
    this.l2 = l2;
    this.groups = groups;
    this.lower = extended(other.lower, size, Double.NEGATIVE_INFINITY);
    this.upper = extended(other.upper, size, Double.POSITIVE_INFINITY);
    this.scales = extended(other.scales, size, 1);
    this.groupOf = size == other.size() ? other.groupOf : Arrays.copyOf(other.groupOf, size);
    Arrays.fill(groupOf, other.size(), size, -1);
  }

  private static double[] extended(double[] values, int size, double filler) {
    double[] longer = size == values.length ? values : Arrays.copyOf(values, size);
    Arrays.fill(longer, values.length, size, filler);
    return longer;
  }

  /** This penalty and one more column, free and unbounded, for a solver that sees no intercept. */
  public Penalty withIntercept() {
    return withIntercepts(1);
  }

  public Penalty withIntercepts(int count) {
    return new Penalty(
        this, extended(l1, size() + count, 0), extended(l2, size() + count, 0), groups);
  }

  Penalty withL1(double[] weights) {
    return new Penalty(this, weights, l2, groups);
  }

  /**
   * Other L1 weights, on the way from an origin within the bounds. A column whose origin is not 0
   * keeps only the bound on which that lies, if any.
   */
  public Penalty from(double[] origin, double[] weights) {
    Penalty moved = new Penalty(this, weights, l2, lower.clone(), upper.clone());
    for (int j = 0; j < origin.length; j++) {
      if (origin[j] != 0) {
        moved.lower[j] = origin[j] == lower[j] ? 0 : Double.NEGATIVE_INFINITY;
        moved.upper[j] = origin[j] == upper[j] ? 0 : Double.POSITIVE_INFINITY;
      }
    }
    return moved;
  }

  private Penalty(Penalty other, double[] l1, double[] l2, double[] lower, double[] upper) {
    this.l1 = l1;
    this.l2 = l2;
    this.lower = lower;
    this.upper = upper;
    this.groups = other.groups;
    this.scales = other.scales;
    this.groupOf = other.groupOf;
  }

  /** The same penalty at λ times the factor. */
  public Penalty times(double factor) {
    if (factor == 1) {
      return this;
    }
    Group[] scaled = new Group[groups.length];
    Arrays.setAll(scaled, g -> new Group(groups[g].members(), factor * groups[g].weight()));
    double[] zero = new double[size()];
    return new Penalty(
        this, Vectors.plus(zero, factor, l1), Vectors.plus(zero, factor, l2), scaled);
  }

  public int size() {
    return l1.length;
  }

  public double l1(int j) {
    return l1[j];
  }

  public double l2(int j) {
    return l2[j];
  }

  public double lower(int j) {
    return lower[j];
  }

  public double upper(int j) {
    return upper[j];
  }

  /** The scale sⱼ. */
  public double scale(int j) {
    return scales[j];
  }

  /** The groups. The caller must not change the array. */
  public Group[] groups() {
    return groups;
  }

  /** The index of the column's group in {@link #groups}, or −1 if it stands alone. */
  public int groupOf(int j) {
    return groupOf[j];
  }

  /** Whether nothing but its bounds holds the coefficient back. */
  public boolean free(int j) {
    return l1[j] == 0 && l2[j] == 0 && (groupOf[j] < 0 || groups[groupOf[j]].weight() == 0);
  }

  /** Whether the column has a lower or an upper bound. */
  public boolean bounded(int j) {
    return lower[j] > Double.NEGATIVE_INFINITY || upper[j] < Double.POSITIVE_INFINITY;
  }

  /** The nearest value within the column's bounds. */
  public double clip(int j, double x) {
    return x < lower[j] ? lower[j] : x > upper[j] ? upper[j] : x;
  }

  /** Brings each coefficient within its bounds, and returns the same array. */
  public double[] clipped(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = clip(j, x[j]);
    }
    return x;
  }

  /** Whether x lies inside the column's bounds and off its kink at 0. */
  public boolean smoothAt(int j, double x) {
    return (x != 0 || l1[j] == 0) && x > lower[j] && x < upper[j];
  }

  /** The derivative of the column's own term where it is smooth. */
  public double derivative(int j, double x) {
    return (x > 0 ? l1[j] : -l1[j]) + l2[j] * x;
  }

  /** The first kink or bound that a move from a smooth x meets, in the direction of that sign. */
  public double edge(int j, double x, double direction) {
    double bound = direction > 0 ? upper[j] : lower[j];
    boolean crossesZero = x > 0 ? bound < 0 && direction <= 0 : bound > 0 && direction > 0;
    return l1[j] > 0 && crossesZero ? 0 : bound;
  }

  /** The column's own term, without its group's norm. */
  public double value(int j, double x) {
    return term(l1[j], l2[j], x);
  }

  /** l1·|x| + l2·x²/2. */
  public static double term(double l1, double l2, double x) {
    return x == 0 ? 0 : l1 * Math.abs(x) + l2 * x * x / 2;
  }

  /** The whole penalty at coefficients that keep the bounds. */
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < l1.length; j++) {
      sum += value(j, x[j]);
    }
    for (Group group : groups) {
      sum += group.weight() * norm(group, x);
    }
    return sum;
  }

  /** value(to) − value(from), without the cancellation of the two sums. */
  public double change(double[] from, double[] to) {
    double sum = 0;
    for (int j = 0; j < l1.length; j++) {
      sum += change(j, from[j], to[j]);
    }
    for (Group group : groups) {
      double squares = 0;
      for (int j : group.members()) {
        squares += scales[j] * (to[j] - from[j]) * scales[j] * (to[j] + from[j]);
      }
      sum += squares == 0 ? 0 : group.weight() * squares / (norm(group, to) + norm(group, from));
    }
    return sum;
  }

  /** The same for one column's own term. */
  public double change(int j, double from, double to) {
    return from == to
        ? 0
        : l1[j] * (Math.abs(to) - Math.abs(from)) + l2[j] * (to - from) * (to + from) / 2;
  }

  /** ‖s∘x‖ over the group. */
  public double norm(Group group, double[] x) {
    double sum = 0;
    for (int j : group.members()) {
      sum += scales[j] * x[j] * scales[j] * x[j];
    }
    return Math.sqrt(sum);
  }

  /**
   * The proximal step of a column that stands alone: the t that minimises gradient · (t − x) +
   * curvature · (t − x)²/2 + the column's term. With no curvature at all it is the value nearest 0.
   */
  public double step(int j, double x, double gradient, double curvature) {
    double total = curvature + l2[j];
    return clip(j, total > 0 ? softThreshold(curvature * x - gradient, l1[j]) / total : 0);
  }

  /**
   * The same for a group, with a curvature for each member. The arrays follow the order of the
   * members. With r = ‖s∘t‖ each tₖ is a scalar step whose l2 has grown by weight · sₖ²/r, and
   * ‖s∘t(r)‖ / r falls as r grows, so r is the root of a monotone function.
   */
  public double[] step(Group group, double[] x, double[] gradient, double[] curvature) {
    double[] pull = new double[x.length];
    Arrays.setAll(pull, k -> curvature[k] * x[k] - gradient[k]);
    return GroupStep.solve(this, group, pull, curvature);
  }

  /** By how much a pull −gradient on a zero coefficient exceeds l1, in a direction that is open. */
  public double excess(int j, double gradient) {
    boolean open = gradient < 0 ? upper[j] > 0 : lower[j] < 0;
    return (open ? Math.abs(gradient) : 0) - l1[j];
  }

  /** The same for a group that is zero: ‖excess / s‖ − weight. */
  public double excess(Group group, double[] gradient) {
    double sum = 0;
    for (int j : group.members()) {
      double excess = Math.max(0, excess(j, gradient[j])) / scales[j];
      sum += excess * excess;
    }
    return Math.sqrt(sum) - group.weight();
  }

  /** The value moved towards 0 by the threshold, and no further. */
  public static double softThreshold(double value, double threshold) {
    return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
  }
}

package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Minimises g·d + scale · d·H·d/2 + Ψ(x₀ + d). Passes of coordinate updates in random order find
 * which coefficients are non-zero. Strongly correlated columns, on which single updates crawl, are
 * updated together as a cluster. Conjugate gradients on the non-zeros then remove the slow
 * directions left.
 */
public final class QuadraticModel {
  final Hessian hessian;
  final Penalty penalty;
  final double[] x;
  Cluster[] clusters = new Cluster[0];
  Runnable heartbeat = () -> {};
  private final Hessian.Displacement displacement;
  private final double scale;
  private final double[] gradient;
  private final double[] groupFactors;
  private int[] order = new int[0];
  private final SplittableRandom random;

  /** The model around x₀, which it does not change. */
  public QuadraticModel(
      Hessian hessian,
      double scale,
      double[] gradient,
      Penalty penalty,
      double[] start,
      SplittableRandom random) {
    this.displacement = hessian.displacement();
    this.hessian = hessian;
    this.scale = scale;
    this.gradient = Vectors.plus(new double[start.length], 1 / scale, gradient);
    this.penalty = penalty.times(1 / scale);
    this.random = random;
    this.x = start.clone();
    this.groupFactors = new double[penalty.groups().length];
    Arrays.fill(groupFactors, 1);

    for (int j = 0; j < x.length; j++) {
      set(j, penalty.clip(j, x[j]));
    }
  }

  /** Numbers the columns that are updated alone by position, and clusters and groups after them. */
  private int[] blocks() {
    boolean[] clustered = new boolean[x.length];
    for (Cluster cluster : clusters) {
      for (int j : cluster.members()) {
        clustered[j] = true;
      }
    }
    int[] blocks = new int[x.length + clusters.length + groupFactors.length];
    int count = 0;
    for (int k = 0; k < blocks.length; k++) {
      if (k >= x.length || (!clustered[k] && penalty.groupOf(k) < 0)) {
        blocks[count++] = k;
      }
    }
    return Arrays.copyOf(blocks, count);
  }

  private Cluster[] clustersOutsideGroups() {
    if (groupFactors.length == 0) {
      return hessian.clusters();
    }
    if (IntStream.range(0, x.length).allMatch(j -> penalty.groupOf(j) >= 0)) {
      return new Cluster[0];
    }
    return Arrays.stream(hessian.clusters())
        .map(cluster -> cluster.without(penalty))
        .toArray(Cluster[]::new);
  }

  /** The current x₀ + d. */
  public double[] point() {
    return x;
  }

  /** g + scale · H·d. */
  public double[] slopes() {
    double[] slopes = new double[x.length];
    Arrays.setAll(slopes, j -> scale * slope(j));
    return slopes;
  }

  /** d·H·d, given x₀. */
  public double squaredDisplacement(double[] start) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] == start[j] ? 0 : (x[j] - start[j]) * displacement.slope(j);
    }
    return sum;
  }

  /** Sets what is called between iterations. If it throws, the point is still valid. */
  public void onHeartbeat(Runnable action) {
    heartbeat = action;
  }

  /** Works until the updates of a pass have shrunk by the factor, or for so many cycles. */
  public void minimise(double factor, int mostCycles) {
    GramHessian gram = hessian.factored();
    if (gram != null && groupFactors.length == 0 && gram.factor().affords(moving())) {
      minimiseByFaces(factor, mostCycles);
      return;
    }
    clusters = clustersOutsideGroups();
    order = blocks();
    double size = pass();
    double goal = size * factor;
    for (int cycle = 0; cycle < mostCycles && size > goal; cycle++) {
      double before = size;
      size = pass();
      if (size > goal && size > 0.4 * before) {
        new FaceStep(this).take(Math.max(goal / size, 0.01));
        size = pass();
      }
      if (size <= 1e-15 * length()) {
        return;
      }
    }
  }

  /** The coefficients that are non-zero or would become so. */
  private int moving() {
    int count = 0;
    for (int j = 0; j < x.length; j++) {
      count += x[j] != 0 || penalty.excess(j, slope(j)) > 0 ? 1 : 0;
    }
    return count;
  }

  /**
   * With a factor, the face is solved outright, and coordinate updates only let coefficients enter
   * it. The face comes first: on a path, most that violate optimality before that step no longer do
   * after.
   */
  private void minimiseByFaces(double factor, int mostCycles) {
    order = blocks();
    double size = violation();
    double goal = size * factor;
    for (int cycle = 0; cycle < mostCycles && size > goal; cycle++) {
      new FaceStep(this).take(Math.max(0.3 * goal / size, 1e-4));
      double before = size;
      size = violation();
      if (size <= goal || size <= 1e-15 * length()) {
        return;
      }
      // A full pass makes up for a face step that rounding has spoilt.
      pass(cycle % 4 == 3 && size > 0.9 * before);
    }
  }

  /** The length that a pass's updates would have, if none of them changed the others' slopes. */
  private double violation() {
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      double curvature = hessian.diagonal(j);
      double change = penalty.step(j, x[j], slope(j), curvature) - x[j];
      squares += (curvature + penalty.l2(j)) * change * change;
    }
    return Math.sqrt(squares);
  }

  private double pass() {
    return pass(true);
  }

  /**
   * Updates every coordinate and group once, those on the face only if asked, and returns the
   * updates' length as H measures each.
   */
  private double pass(boolean withFace) {
    heartbeat.run();
    Seeds.shuffle(order, order.length, random);
    double squares = 0;
    for (int k : order) {
      int cluster = k - x.length;
      if (cluster < 0) {
        squares += withFace || !penalty.smoothAt(k, x[k]) ? update(k) : 0;
      } else {
        squares +=
            cluster < clusters.length
                ? update(clusters[cluster])
                : updateGroup(cluster - clusters.length);
      }
    }
    return Math.sqrt(squares);
  }

  private double update(Cluster cluster) {
    int[] members = cluster.members();
    double[] next = Vectors.pick(x, members);
    double[] before = new double[members.length];
    for (int k = 0; k < members.length; k++) {
      before[k] = slope(members[k]);
    }
    double[] after = before.clone();
    cluster.minimise(penalty, next, after);
    double squares = 0;
    for (int k = 0; k < members.length; k++) {
      double change = next[k] - x[members[k]];
      squares += change * (after[k] - before[k] + penalty.l2(members[k]) * change);
      set(members[k], next[k]);
    }
    return Math.abs(squares);
  }

  private double update(int j) {
    double curvature = hessian.diagonal(j);
    double next = penalty.step(j, x[j], slope(j), curvature);
    double change = next - x[j];
    set(j, next);
    return (curvature + penalty.l2(j)) * change * change;
  }

  /** A proximal step on a multiple of the diagonal, raised until it bounds the true curvature. */
  private double updateGroup(int index) {
    Penalty.Group group = penalty.groups()[index];
    int[] members = group.members();
    double[] before = Vectors.pick(x, members);
    double[] slopes = new double[members.length];
    double[] curvature = new double[members.length];
    Arrays.setAll(slopes, k -> slope(members[k]));
    if (Vectors.nonzeros(before) == 0 && staysZero(group, slopes)) {
      return 0;
    }
    double[][] block =
        members.length <= Preconditioner.MOST_MEMBERS ? hessian.block(members) : null;
    if (block != null) {
      GroupBlock solver = new GroupBlock(penalty, group, block, before, slopes);
      double[] next = solver.minimise();
      for (int k = 0; k < members.length; k++) {
        set(members[k], next[k]);
      }
      return solver.squaredLength(next);
    }
    while (true) {
      Arrays.setAll(curvature, k -> groupFactors[index] * hessian.diagonal(members[k]));
      double[] next = penalty.step(group, before, slopes, curvature);
      double assumed = 0;
      for (int k = 0; k < members.length; k++) {
        set(members[k], next[k]);
        assumed += curvature[k] * (next[k] - before[k]) * (next[k] - before[k]);
      }
      double actual = 0;
      for (int k = 0; k < members.length && assumed > 0; k++) {
        actual += (next[k] - before[k]) * (slope(members[k]) - slopes[k]);
      }
      if (!(actual > 1.2 * assumed) || groupFactors[index] >= members.length) {
        return assumed * groupFactors[index];
      }
      groupFactors[index] = Math.min(members.length, groupFactors[index] * actual / assumed);
    }
  }

  private boolean staysZero(Penalty.Group group, double[] slopes) {
    double[] zero = new double[slopes.length];
    double[] ones = new double[slopes.length];
    Arrays.fill(ones, 1);
    return Vectors.nonzeros(penalty.step(group, zero, slopes, ones)) == 0;
  }

  private double length() {
    double squares = 0;
    for (int j = 0; j < x.length; j++) {
      squares += hessian.diagonal(j) * x[j] * x[j];
    }
    return Math.sqrt(squares);
  }

  /** The smooth part's derivative at the current point. */
  double slope(int j) {
    return gradient[j] + displacement.slope(j);
  }

  /** Sets the coefficients at the positions to their values in a whole point. */
  void set(int[] positions, double[] point) {
    double[] amounts = new double[positions.length];
    for (int k = 0; k < amounts.length; k++) {
      amounts[k] = point[positions[k]] - x[positions[k]];
      x[positions[k]] = point[positions[k]];
    }
    displacement.move(positions, amounts);
  }

  void set(int j, double value) {
    if (value != x[j]) {
      displacement.move(j, value - x[j]);
      x[j] = value;
    }
  }
}

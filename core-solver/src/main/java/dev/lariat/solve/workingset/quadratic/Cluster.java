package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A few correlated columns and their block of the Hessian, in the order of the members. */
public record Cluster(int[] members, double[][] block) {
  /** The most members of a cluster whose block is solved exactly. */
  public static final int MOST = 32;

  private static final int MOST_STEPS = 12;

  /**
   * Minimises slopes·d + d·block·d/2 + Ψ(x + d) by an active-set method: a pass of coordinate steps
   * frees what wants to move, and Newton steps on the free members go as far as the first kink.
   * Overwrites x with x + d, and the slopes with those at x + d.
   */
  void minimise(Penalty penalty, double[] x, double[] slopes) {
    int[] free = new int[x.length];
    double[] step = new double[x.length];
    int steps = 0;
    while (pass(penalty, x, slopes) || steps == 0) {
      do {
        if (steps++ == MOST_STEPS) {
          return;
        }
      } while (newton(penalty, x, slopes, free, step) < 1);
    }
  }

  /** The same cluster less the members that belong to groups of the penalty. */
  Cluster without(Penalty penalty) {
    int[] kept =
        IntStream.range(0, members.length).filter(k -> penalty.groupOf(members[k]) < 0).toArray();
    return new Cluster(
        Arrays.stream(kept).map(k -> members[k]).toArray(),
        Arrays.stream(kept).mapToObj(k -> Vectors.pick(block[k], kept)).toArray(double[][]::new));
  }

  /** The same cluster in H + uuᵀ − vvᵀ, where u and v run over all columns. */
  Cluster updated(double[] added, double[] removed) {
    double[] up = Vectors.pick(added, members);
    double[] down = Vectors.pick(removed, members);
    double[][] updated = new double[members.length][];
    for (int k = 0; k < members.length; k++) {
      updated[k] = Vectors.plus(block[k], up[k], up);
      Vectors.add(updated[k], -down[k], down);
    }
    return new Cluster(members, updated);
  }

  /** Returns whether a member entered or left a kink. */
  private boolean pass(Penalty penalty, double[] x, double[] slopes) {
    boolean changed = false;
    for (int k = 0; k < x.length; k++) {
      double next = penalty.step(members[k], x[k], slopes[k], block[k][k]);
      if (next != x[k]) {
        changed |= !penalty.smoothAt(members[k], x[k]) || !penalty.smoothAt(members[k], next);
        set(k, next, x, slopes);
      }
    }
    return changed;
  }

  /** Returns the share of the step that was taken. */
  private double newton(Penalty penalty, double[] x, double[] slopes, int[] free, double[] step) {
    int count = 0;
    for (int k = 0; k < x.length; k++) {
      if (penalty.smoothAt(members[k], x[k]) && block[k][k] > 0) {
        step[count] = -slopes[k] - penalty.derivative(members[k], x[k]);
        free[count++] = k;
      }
    }
    if (count < 2) {
      return 1;
    }
    factor(f -> penalty.l2(members[free[f]]), free, count).solve(step);
    double length = 1;
    int blocker = -1;
    for (int f = 0; f < count; f++) {
      double room = penalty.edge(members[free[f]], x[free[f]], step[f]) - x[free[f]];
      if (Math.abs(room) < length * Math.abs(step[f])) {
        length = room / step[f];
        blocker = f;
      }
    }
    for (int f = 0; f < count; f++) {
      int k = free[f];
      double next =
          f == blocker ? penalty.edge(members[k], x[k], step[f]) : x[k] + length * step[f];
      set(k, penalty.clip(members[k], next), x, slopes);
    }
    return length;
  }

  /**
   * The factor of the block, with more on its diagonal, on the first {@code count} chosen members.
   */
  SmallCholesky factor(IntToDoubleFunction extra, int[] chosen, int count) {
    double[] packed = new double[count * (count + 1) / 2];
    for (int f = 0, at = 0; f < count; f++) {
      double[] row = block[chosen[f]];
      for (int g = 0; g <= f; g++) {
        packed[at++] = row[chosen[g]];
      }
      packed[at - 1] += extra.applyAsDouble(f);
    }
    return new SmallCholesky(packed, count);
  }

  private void set(int k, double value, double[] x, double[] slopes) {
    double change = value - x[k];
    double[] row = block[k];
    for (int other = 0; other < slopes.length; other++) {
      slopes[other] += change * row[other];
    }
    x[k] = value;
  }
}

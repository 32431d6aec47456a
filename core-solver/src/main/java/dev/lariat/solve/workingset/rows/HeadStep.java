package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.SymmetricInverse;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The proximal step on the head: the u that minimises g·(u − x) + L/2 (u − x)ᵀG(u − x) + Σ l1ⱼ|uⱼ|
 * within the bounds. It is found through the dual variable s, a subgradient of the penalty, with u
 * = x − G⁻¹(g + s)/L.
 *
 * <p>Where uⱼ is at 0 or at a bound, it is pinned and sⱼ is unknown; elsewhere sⱼ is ±l1ⱼ. An
 * active-set method on the unknown sⱼ needs a system only as large as their number. From the last
 * round's s, one step usually does.
 */
final class HeadStep {
  private static final int MOST_STEPS = 50;

  /** The step is done when u misses its pins by this share of the step's length, in the metric. */
  private static final double ACCURACY = 1e-8;

  private final int[] head;
  private final double[][] inverse;
  private final Penalty penalty;
  private final PinnedInverse system;
  private double[] subgradient;

  /** The step's end, and G times the step back from there to x. */
  record Result(double[] u, double[] image) {}

  HeadStep(HeadBlock block, Penalty penalty, Workers workers) {
    this.penalty = penalty;
    this.head = block.columns();
    this.inverse = block.inverse();
    this.system = new PinnedInverse(inverse, workers);
    this.subgradient = new double[0];
  }

  /** The vectors are over the head. */
  Result take(double[] x, double[] gradient, double lipschitz) {
    int size = head.length;
    if (subgradient.length != size) {
      subgradient = new double[size];
      for (int k = 0; k < size; k++) {
        double l1 = penalty.l1(head[k]);
        subgradient[k] =
            x[k] == 0 ? Math.max(-l1, Math.min(l1, -gradient[k])) : Math.signum(x[k]) * l1;
      }
    }
    double[] s = subgradient;
    double[] pull = Vectors.plus(gradient, 1, s);
    double[] u = Vectors.plus(x, -1 / lipschitz, SymmetricInverse.times(inverse, pull));
    Pieces pieces = new Pieces(size);
    for (int step = 0; ; step++) {
      pieces.find(s, u);
      double length = 0;
      for (int k = 0; k < size; k++) {
        length += (gradient[k] + s[k]) * (x[k] - u[k]) / lipschitz;
      }
      if (step == MOST_STEPS
          || pieces.miss(u) <= ACCURACY * ACCURACY * length
          || !improve(pieces, s, u, lipschitz)) {
        break;
      }
    }
    for (int k = 0; k < pieces.count; k++) {
      u[pieces.pinned[k]] = pieces.pins[k];
    }
    double[] image = Vectors.plus(gradient, 1, s);
    for (int k = 0; k < size; k++) {
      image[k] /= lipschitz;
    }
    return new Result(u, image);
  }

  /** The pinned columns, each with its pin and the interval of s in which it stays there. */
  private final class Pieces {
    final int[] pinned;
    final double[] pins;
    final double[] least;
    final double[] most;
    int count;

    Pieces(int size) {
      pinned = new int[size];
      pins = new double[size];
      least = new double[size];
      most = new double[size];
    }

    void find(double[] s, double[] u) {
      count = 0;
      for (int k = 0; k < s.length; k++) {
        int j = head[k];
        double l1 = penalty.l1(j);
        double middle = penalty.clip(j, 0);
        if (s[k] > l1 || (s[k] == l1 && u[k] > penalty.upper(j))) {
          add(k, penalty.upper(j), l1, Double.POSITIVE_INFINITY);
        } else if (s[k] < -l1 || (s[k] == -l1 && u[k] < penalty.lower(j))) {
          add(k, penalty.lower(j), Double.NEGATIVE_INFINITY, -l1);
        } else if (!(s[k] == l1 && u[k] >= middle) && !(s[k] == -l1 && u[k] <= middle)) {
          add(k, middle, -l1, l1);
        }
      }
    }

    private void add(int k, double pin, double from, double to) {
      pinned[count] = k;
      pins[count] = pin;
      least[count] = from;
      most[count++] = to;
    }

    double end(int k, double direction) {
      return direction > 0 ? most[k] : least[k];
    }

    double miss(double[] u) {
      double largest = 0;
      for (int k = 0; k < count; k++) {
        double off = u[pinned[k]] - pins[k];
        largest = Math.max(largest, off * off / inverse[pinned[k]][pinned[k]]);
      }
      return largest;
    }
  }

  /**
   * Moves the unknown sⱼ towards where u meets its pins. One that reaches the end of its interval
   * stays there, and the others go on without it. Returns whether any has moved.
   */
  private boolean improve(Pieces pieces, double[] s, double[] u, double lipschitz) {
    double[] before = s.clone();
    double[] off = new double[pieces.count];
    Arrays.setAll(off, k -> lipschitz * (u[pieces.pinned[k]] - pieces.pins[k]));
    for (int[] open = IntStream.range(0, pieces.count).toArray(); open.length > 0; ) {
      int[] indexes = Arrays.stream(open).map(k -> pieces.pinned[k]).toArray();
      double[] newton = system.solve(indexes, Vectors.pick(off, open));
      double[] room = new double[open.length];
      double length = 1;
      for (int a = 0; a < open.length; a++) {
        room[a] = newton[a] == 0 ? 1 : (pieces.end(open[a], newton[a]) - s[indexes[a]]) / newton[a];
        length = Math.min(length, room[a]);
      }
      int left = 0;
      for (int a = 0; a < open.length; a++) {
        int k = open[a];
        boolean blocked = length < 1 && room[a] <= length;
        double moved =
            Math.max(pieces.least[k], Math.min(pieces.most[k], s[indexes[a]] + length * newton[a]));
        s[indexes[a]] = blocked ? pieces.end(k, newton[a]) : moved;
        off[k] *= 1 - length;
        open[left] = k;
        left += length < 1 && !blocked ? 1 : 0;
      }
      open = Arrays.copyOf(open, left);
    }
    for (int k = 0; k < s.length; k++) {
      if (s[k] != before[k]) {
        Vectors.add(u, (before[k] - s[k]) / lipschitz, inverse[k]);
      }
    }
    return !Arrays.equals(s, before);
  }
}

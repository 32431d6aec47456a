package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The proximal step along the {@link Families}: the t of the pair (w, t) that minimises g·(w + Vt)
 * + L/2 (wᵀDw + tᵀRt) + the L1 term at x + w + Vt within the bounds, with D the metric's diagonal
 * and R the families' curvatures.
 *
 * <p>The dual problem has one unknown for each column, its pull p: the gradient plus a subgradient,
 * over L. Then w = −D⁻¹p and t = −R⁻¹Vᵀp. Coordinate steps on p cannot jam at a column that is held
 * at 0 in several families, as steps on t would. But they are slow where one family holds many
 * columns at 0, so some steps on t follow.
 */
final class FamilyStep {
  /** Sweeps over all pulls. */
  private static final int MOST_SWEEPS = 8;

  /** After each sweep, the columns that were furthest off get so many more. */
  private static final int SHORT_SWEEPS = 10;

  /** The pulls are done when they miss about this share of the gain. */
  private static final double ACCURACY = 1e-3;

  private static final int SWEEPS_ON_MOVES = 3;
  private static final int MOST_NEWTON_STEPS = 8;

  private final Penalty penalty;
  private final FamilyMetric flats;
  private final int count;
  private final boolean bounded;

  /** The families' members. The stiffest come last, since they can least afford to be off. */
  private final int[] columns;

  /** For each member of each family, its index among the columns. */
  private final int[] indexes;

  // V by rows, and R⁻¹Vᵀ by columns.
  private final int[] starts;
  private final int[] families;
  private final double[] weights;
  private final double[] yields;

  // How far a unit pull moves a column by itself, and together with its families.
  private final double[] alone;
  private final double[] together;

  FamilyStep(BlockMetric metric, Penalty penalty) {
    Families all = metric.flats().families();
    double[] diagonal = metric.diagonal();
    int[] next = new int[penalty.size()];
    Arrays.stream(all.members()).forEach(j -> next[j]++);
    this.penalty = penalty;
    this.flats = metric.flats();
    this.count = all.count();
    this.columns =
        IntStream.range(0, next.length)
            .filter(j -> next[j] > 0)
            .mapToLong(j -> (long) Math.getExponent(diagonal[j]) << 32 | j)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
    this.bounded = Arrays.stream(columns).anyMatch(penalty::bounded);
    this.starts = new int[columns.length + 1];
    int[] index = new int[next.length];
    for (int k = 0; k < columns.length; k++) {
      starts[k + 1] = starts[k] + next[columns[k]];
      next[columns[k]] = starts[k];
      index[columns[k]] = k;
    }
    this.indexes = Arrays.stream(all.members()).map(j -> index[j]).toArray();
    this.families = new int[all.members().length];
    this.weights = new double[families.length];
    this.yields = new double[families.length];
    for (int f = 0; f < count; f++) {
      for (int e = all.starts()[f]; e < all.starts()[f + 1]; e++) {
        int at = next[all.members()[e]]++;
        families[at] = f;
        weights[at] = all.weights()[e];
        yields[at] = weights[at] / metric.flats().curvatures()[f];
      }
    }
    this.alone = Arrays.stream(columns).mapToDouble(j -> 1 / diagonal[j]).toArray();
    this.together = alone.clone();
    for (int k = 0; k < columns.length; k++) {
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        together[k] += weights[e] * yields[e];
      }
    }
  }

  /** The gradient includes the ridge term, as the metric does. */
  double[] take(double[] x, double[] gradient, double lipschitz) {
    Pulls pulls = new Pulls(x, gradient, lipschitz);
    int[] open = new int[columns.length];
    double enough = 0;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      enough = ACCURACY * pulls.energy();
      double missed = 0;
      int size = 0;
      for (int k = 0; k < columns.length; k++) {
        double miss = pulls.relax(k);
        missed += miss;
        open[size] = k;
        size += miss * columns.length > enough ? 1 : 0;
      }
      if (!(missed > enough)) {
        break;
      }
      for (int again = 0; again < SHORT_SWEEPS && missed > enough / 2; again++) {
        missed = 0;
        for (int a = 0; a < size; a++) {
          missed += pulls.relax(open[a]);
        }
      }
    }
    pulls.applyMoves();
    boolean[] right = new boolean[count];
    for (int sweep = 0; sweep < SWEEPS_ON_MOVES; sweep++) {
      for (int k = 0; k < count; k++) {
        int f = sweep % 2 == 0 ? k : count - 1 - k;
        right[f] = right[f] || !pulls.move(f, enough / count);
      }
    }
    return pulls.moves;
  }

  private final class Pulls {
    final double[] moves = new double[count];
    private final double[] pulls = new double[columns.length];
    private final double[] x;

    // Both over L.
    private final double[] slopes = new double[columns.length];
    private final double[] l1 = new double[columns.length];

    /** Whether the last {@link #best} pull holds its column at 0 or at a bound. */
    private boolean held;

    Pulls(double[] all, double[] gradient, double lipschitz) {
      x = Vectors.pick(all, columns);
      for (int k = 0; k < x.length; k++) {
        slopes[k] = gradient[columns[k]] / lipschitz;
        l1[k] = penalty.l1(columns[k]) / lipschitz;
        pull(k, best(k, x[k], alone[k]));
      }
    }

    /** wᵀDw. */
    double energy() {
      return Vectors.dot(pulls, alone, pulls);
    }

    /** Makes one pull right, and returns what its error would have cost. */
    double relax(int k) {
      double from = x[k] + (together[k] - alone[k]) * pulls[k];
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        from += weights[e] * moves[families[e]];
      }
      double best = best(k, from, together[k]);
      double miss = (best - pulls[k]) * together[k];
      if (miss != 0) {
        pull(k, best);
      }
      return miss * miss / alone[k];
    }

    /** From here on x is x + Vt, and the pulls are no longer kept. */
    void applyMoves() {
      for (int k = 0; k < x.length; k++) {
        for (int e = starts[k]; e < starts[k + 1]; e++) {
          x[k] += weights[e] * moves[families[e]];
        }
      }
    }

    /**
     * Makes one move right, by Newton's method on a slope that rises and is linear in pieces.
     * Returns false, and leaves it, if it has no more than this to gain.
     */
    boolean move(int f, double least) {
      int from = flats.families().starts()[f];
      int to = flats.families().starts()[f + 1];
      double[] own = flats.families().weights();
      double first = 0;
      double trial = 0;
      // The furthest change that is known to fall short, and the nearest that goes too far.
      double near = 0;
      double far = Double.NaN;
      for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        double curvature = flats.curvatures()[f];
        double slope = curvature * (moves[f] + trial);
        for (int e = from; e < to; e++) {
          int k = indexes[e];
          double pull = best(k, x[k] + own[e] * trial, alone[k]);
          slope += own[e] * pull;
          curvature += held ? own[e] * own[e] / alone[k] : 0;
        }
        if (step == 0 && !(slope * slope > least * curvature)) {
          return false;
        }
        first = step == 0 ? slope : first;
        boolean done = !(Math.abs(slope) > 1e-3 * Math.abs(first));
        if (done || (slope > 0) == (first > 0)) {
          near = trial;
        } else {
          far = trial;
        }
        if (done) {
          break;
        }
        trial -= slope / curvature;
        trial = (trial - near) * (trial - far) >= 0 ? (near + far) / 2 : trial;
      }
      moves[f] += near;
      for (int e = from; e < to; e++) {
        x[indexes[e]] += own[e] * near;
      }
      return true;
    }

    private double best(int k, double from, double length) {
      double free = Penalty.softThreshold(from - length * slopes[k], length * l1[k]);
      double to = bounded ? penalty.clip(columns[k], free) : free;
      held = to != free || to == 0;
      return held ? (from - to) / length : slopes[k] + Math.copySign(l1[k], to);
    }

    private void pull(int k, double value) {
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        moves[families[e]] -= yields[e] * (value - pulls[k]);
      }
      pulls[k] = value;
    }
  }
}

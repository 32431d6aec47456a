package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Adding one number to a feature's coefficients in all classes leaves the multinomial loss as it
 * is. A model that is block diagonal by classes sees a curvature there, and would crawl. So after
 * each step, that number is chosen to minimise the penalty.
 */
final class ClassShift {
  /** For each feature that every class has, its variables. */
  private final int[][] features;

  ClassShift(Stacked variables) {
    int classes = variables.outputs();
    long[] ids = classes == 1 ? new long[0] : variables.output(0).ids();
    int[][] places = new int[classes][];
    Arrays.setAll(places, k -> SortedIds.positions(ids, variables.output(k).ids()));
    this.features =
        IntStream.range(0, ids.length)
            .filter(j -> Arrays.stream(places).allMatch(place -> place[j] >= 0))
            .mapToObj(
                j ->
                    IntStream.range(0, classes)
                        .map(k -> variables.starts()[k] + places[k][j])
                        .toArray())
            .toArray(int[][]::new);
  }

  /**
   * The shifted coefficients. A shift ends at the first bound. A free feature gains nothing from
   * one, so it stays if it is at a bound or would meet one.
   */
  double[] applied(Penalty penalty, double[] x) {
    double[] shifted = x.clone();
    for (int[] members : features) {
      int first = members[0];
      double least = Double.NEGATIVE_INFINITY;
      double most = Double.POSITIVE_INFINITY;
      boolean alike = true;
      for (int j : members) {
        least = Math.max(least, x[j] - penalty.upper(j));
        most = Math.min(most, x[j] - penalty.lower(j));
        alike &= penalty.l1(j) == penalty.l1(first);
      }
      double[] own = Vectors.pick(x, members);
      Arrays.sort(own);
      double best = best(own, penalty.l1(first), penalty.l2(first));
      boolean inside = Math.min(best, 0) > least && Math.max(best, 0) < most;
      if (alike && (inside || !penalty.free(first))) {
        double shift = Math.max(least, Math.min(most, best));
        Arrays.stream(members).forEach(j -> shifted[j] = moved(penalty, j, x[j], shift));
      }
    }
    return shifted;
  }

  /** A coefficient that reaches its bound lies on it exactly, as the gap requires. */
  private static double moved(Penalty penalty, int j, double x, double shift) {
    if (shift == x - penalty.lower(j)) {
      return penalty.lower(j);
    }
    return shift == x - penalty.upper(j) ? penalty.upper(j) : penalty.clip(j, x - shift);
  }

  /** The c nearest 0 that minimises Σ l1·|x − c| + l2·(x − c)²/2, for ascending x. */
  private static double best(double[] x, double l1, double l2) {
    int size = x.length;
    double mean = Vectors.sum(x) / size;
    if (l1 == 0) {
      return mean;
    }
    if (l2 == 0) {
      return Math.max(x[(size - 1) / 2], Math.min(0, x[size / 2]));
    }
    for (int below = 0; ; below++) {
      double root = mean - l1 * (2 * below - size) / (l2 * size);
      if (below == size || root <= x[below]) {
        return below == 0 ? root : Math.max(root, x[below - 1]);
      }
    }
  }
}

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

  /** The shifted coefficients. A feature stays if a shift would meet a bound. */
  double[] applied(Penalty penalty, double[] x) {
    double[] shifted = x.clone();
    for (int[] members : features) {
      int first = members[0];
      double[] own = Vectors.pick(x, members);
      Arrays.sort(own);
      double shift = best(own, penalty.l1(first), penalty.l2(first));
      boolean inside =
          own[0] - Math.max(shift, 0) > penalty.lower(first)
              && own[own.length - 1] - Math.min(shift, 0) < penalty.upper(first);
      boolean alike = Arrays.stream(members).allMatch(j -> penalty.l1(j) == penalty.l1(first));
      for (int k = 0; k < members.length && inside && alike; k++) {
        shifted[members[k]] -= shift;
      }
    }
    return shifted;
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

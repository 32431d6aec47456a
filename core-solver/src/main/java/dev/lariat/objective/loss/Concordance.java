package dev.lariat.objective.loss;

import java.util.Arrays;

/**
 * Harrell's C. Of the pairs in one stratum where one row has an event and the other outlives it, it
 * is the share in which the first has the higher score. Equal scores count half, and a pair weighs
 * the product of its weights. A row censored at the time of an event outlives it.
 */
final class Concordance {
  private final Targets scored;
  private final double[] weights;
  private final double[] levels;

  /** A Fenwick tree of the weight at each level of the score, over the rows that live longer. */
  private final double[] tree;

  private double outliving;

  private Concordance(Targets scored, double[] weights, int[] stratum) {
    this.scored = scored;
    this.weights = weights;
    this.levels =
        Arrays.stream(stratum).mapToDouble(i -> scored.offset(i) + 0.0).sorted().toArray();
    this.tree = new double[levels.length + 1];
  }

  /** C for rows whose offsets are their scores, or NaN if no pair can be compared. */
  static double of(Targets scored) {
    RiskSets sets = RiskSets.of(scored);
    double[] weights = scored.shares();
    int[] steps = sets.steps();
    double agreeing = 0;
    double pairs = 0;
    for (int s = 0; s + 1 < sets.strata().length; s++) {
      int first = sets.strata()[s];
      int end = sets.strata()[s + 1];
      Concordance later =
          new Concordance(
              scored, weights, Arrays.copyOfRange(sets.rows(), steps[first], steps[end]));
      for (int t = first; t < end; t++) {
        int[] rows = Arrays.copyOfRange(sets.rows(), steps[t], steps[t + 1]);
        later.add(rows, false);
        for (int row : rows) {
          if (scored.event(row)) {
            int level = later.level(row);
            agreeing += weights[row] * (later.below(level) + later.below(level + 1)) / 2;
            pairs += weights[row] * later.outliving;
          }
        }
        later.add(rows, true);
      }
    }
    return agreeing / pairs;
  }

  /** Equal scores take the same way through the search, and so find the same level. */
  private int level(int row) {
    return Arrays.binarySearch(levels, scored.offset(row) + 0.0);
  }

  private void add(int[] rows, boolean event) {
    for (int row : rows) {
      if (scored.event(row) == event) {
        outliving += weights[row];
        for (int node = level(row) + 1; node < tree.length; node += node & -node) {
          tree[node] += weights[row];
        }
      }
    }
  }

  private double below(int level) {
    double sum = 0;
    for (int node = level; node > 0; node -= node & -node) {
      sum += tree[node];
    }
    return sum;
  }
}

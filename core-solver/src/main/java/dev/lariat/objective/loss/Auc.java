package dev.lariat.objective.loss;

import dev.lariat.base.matrix.SortedIds;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The chance that a positive row outscores a negative one, a tie counting half. NaN unless both
 * classes have weight. One tally is exact. So that merged ones stay small, scores lose their last
 * bits until at most {@link #MOST_LEVELS} differ; those that then agree count as ties.
 */
record Auc() implements Metric {
  /** 6 MB in a task's result, at most. */
  private static final int MOST_LEVELS = 1 << 18;

  @Override
  public String name() {
    return "auc";
  }

  @Override
  public String title() {
    return "AUC";
  }

  @Override
  public boolean higherIsBetter() {
    return true;
  }

  @Override
  public Tally tally(Targets targets, double[]... scores) {
    int[] rows = IntStream.range(0, targets.rows()).filter(i -> targets.weight(i) > 0).toArray();
    long[] own =
        Arrays.stream(rows).mapToLong(i -> key(scores[0][i] + targets.offset(i))).toArray();
    long[] sorted = own.clone();
    Arrays.sort(sorted);
    Levels levels = Levels.empty(distinct(sorted, 0), 0);
    for (int k = 0; k < rows.length; k++) {
      double[] side = targets.labels()[rows[k]] > 0 ? levels.positive() : levels.negative();
      side[Arrays.binarySearch(levels.keys(), own[k])] += targets.weight(rows[k]);
    }
    return levels;
  }

  /** A whole number in the order of the scores. Adding 0 turns −0 into 0. */
  private static long key(double score) {
    long bits = Double.doubleToLongBits(score + 0.0);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /** The different values of ascending keys, once each has lost its last bits. */
  private static long[] distinct(long[] sorted, int lostBits) {
    long[] kept = new long[sorted.length];
    int count = 0;
    for (long key : sorted) {
      if (count == 0 || kept[count - 1] != key >> lostBits) {
        kept[count++] = key >> lostBits;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** The weight of each class at each ascending key. */
  private record Levels(long[] keys, int lostBits, double[] positive, double[] negative)
      implements Tally {
    static Levels empty(long[] keys, int lostBits) {
      return new Levels(keys, lostBits, new double[keys.length], new double[keys.length]);
    }

    @Override
    public Tally merge(Tally tally) {
      Levels other = (Levels) tally;
      int lost = Math.max(lostBits, other.lostBits);
      long[] all =
          SortedIds.union(
              distinct(keys, lost - lostBits), distinct(other.keys, lost - other.lostBits));
      for (; all.length > MOST_LEVELS; lost++) {
        all = distinct(all, 1);
      }
      return empty(all, lost).add(this).add(other);
    }

    private Levels add(Levels finer) {
      for (int k = 0, level = 0; k < finer.keys.length; k++) {
        while (keys[level] != finer.keys[k] >> (lostBits - finer.lostBits)) {
          level++;
        }
        positive[level] += finer.positive[k];
        negative[level] += finer.negative[k];
      }
      return this;
    }

    @Override
    public double value() {
      double positives = Arrays.stream(positive).sum();
      double wins = 0;
      double negatives = 0;
      for (int level = 0; level < keys.length; level++) {
        wins += positive[level] / positives * (negatives + negative[level] / 2);
        negatives += negative[level];
      }
      return wins / negatives;
    }
  }
}

package dev.lariat.solve.workingset.quadratic;

import java.util.Arrays;

/** Joins columns into clusters of bounded size, the most similar pairs first. */
public final class Linkage {
  /** Pairs that are less similar than this slow coordinate descent too little to matter. */
  static final double WEAKEST = 0.15;

  private static final int INDEX_BITS = 26;
  private static final int LEVELS = 1023;

  private final int size;
  private long[] pairs = new long[256];
  private int count;

  Linkage(int size) {
    this.size = size;
  }

  /** Notes a pair whose similarity is at most 1. */
  void add(int left, int right, double similarity) {
    if (similarity >= WEAKEST && size <= 1 << INDEX_BITS) {
      if (count == pairs.length) {
        pairs = Arrays.copyOf(pairs, 2 * count);
      }
      long level = (long) (LEVELS * Math.sqrt(Math.max(0, 1 - similarity)));
      pairs[count++] = (((level << INDEX_BITS) | left) << INDEX_BITS) | right;
    }
  }

  /** The clusters, each ascending and with at most so many members. */
  public int[][] clusters(int most) {
    int[] parents = new int[size];
    int[] sizes = new int[size];
    Arrays.setAll(parents, j -> j);
    Arrays.fill(sizes, 1);
    int clusters = size;
    int mask = (1 << INDEX_BITS) - 1;
    for (long pair : byLevel()) {
      int left = root(parents, (int) (pair >>> INDEX_BITS) & mask);
      int right = root(parents, (int) pair & mask);
      if (left != right && sizes[left] + sizes[right] <= most) {
        parents[right] = left;
        sizes[left] += sizes[right];
        clusters--;
      }
    }
    int[][] byRoot = new int[size][];
    int[][] found = new int[clusters][];
    for (int j = size - 1; j >= 0; j--) {
      int root = root(parents, j);
      if (byRoot[root] == null) {
        byRoot[root] = new int[sizes[root]];
        found[--clusters] = byRoot[root];
      }
      byRoot[root][--sizes[root]] = j;
    }
    return found;
  }

  /** The clusters that a {@link Cluster} can hold, without the columns that stay alone. */
  int[][] smallClusters() {
    return Arrays.stream(clusters(Cluster.MOST))
        .filter(members -> members.length > 1)
        .toArray(int[][]::new);
  }

  private long[] byLevel() {
    int[] starts = new int[LEVELS + 2];
    for (int p = 0; p < count; p++) {
      starts[(int) (pairs[p] >>> (2 * INDEX_BITS)) + 1]++;
    }
    for (int level = 0; level <= LEVELS; level++) {
      starts[level + 1] += starts[level];
    }
    long[] sorted = new long[count];
    for (int p = 0; p < count; p++) {
      sorted[starts[(int) (pairs[p] >>> (2 * INDEX_BITS))]++] = pairs[p];
    }
    return sorted;
  }

  private static int root(int[] parents, int member) {
    int root = member;
    while (parents[root] != root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }
}

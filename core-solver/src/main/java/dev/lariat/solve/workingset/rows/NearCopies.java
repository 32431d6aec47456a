package dev.lariat.solve.workingset.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds columns that have nearly the same rows, such as an advert and the campaign that it
 * dominates. Their difference is a direction of almost no curvature, and a diagonal metric needs
 * twice the rounds where there are such. The first row of a column, counted from some place, is a
 * MinHash of its rows: two columns share it about as often as they share any.
 */
final class NearCopies {
  /** So many places are counted from, and half of the first rows must agree. */
  static final int HASHES = 4;

  /** Columns with fewer entries cannot differ by so little that it matters. */
  private static final double LEAST_ENTRIES = 16;

  private static final double LEAST_SIZE_RATIO = 0.6;

  private final int[][] firstRows;
  private final double[] entries;
  private final int[][] clusterOf;

  private NearCopies(int[][] firstRows, double[] entries) {
    this.firstRows = firstRows;
    this.entries = entries;
    this.clusterOf = new int[entries.length][0];
  }

  /** For each column its first row at or after a tile, cyclically, or −1. */
  static int[] firstRows(Tiles all, int from, int columns) {
    int[] positions = all.allPositions();
    int[] first = new int[columns];
    Arrays.fill(first, -1);
    for (int step = 0; step < all.bands().length; step++) {
      int band = (from + step) % all.bands().length;
      all.forEach(
          band,
          (slot, entries, start, end) -> {
            if (first[positions[slot]] < 0) {
              first[positions[slot]] = band * Tile.ROWS + entries.rows()[start];
            }
          });
    }
    return first;
  }

  /** Clusters of 2 to {@link SmallBlocks#MOST} ascending positions, in the order of their first. */
  static List<int[]> find(int[][] firstRows, double[] entries) {
    NearCopies search = new NearCopies(firstRows, entries);
    long[] bySize =
        IntStream.range(0, entries.length)
            .filter(j -> entries[j] >= LEAST_ENTRIES)
            .mapToLong(j -> (long) Float.floatToIntBits((float) entries[j]) << 32 | j)
            .sorted()
            .toArray();
    for (int agreeing = HASHES; agreeing >= HASHES / 2; agreeing -= HASHES / 2) {
      for (int[] hash : firstRows) {
        search.joinNeighbours(hash, bySize, agreeing);
      }
    }
    List<int[]> clusters = new ArrayList<>();
    for (int j = 0; j < entries.length; j++) {
      if (search.clusterOf[j].length > 0 && search.clusterOf[j][0] == j) {
        clusters.add(search.clusterOf[j]);
      }
    }
    return clusters;
  }

  /** Sorts by the hash and then by size, and tries each column with the next. */
  private void joinNeighbours(int[] hash, long[] bySize, int agreeing) {
    long[] order = new long[bySize.length];
    Arrays.setAll(order, rank -> (long) hash[(int) bySize[rank]] << 32 | rank);
    Arrays.sort(order);
    for (int k = 1; k < order.length; k++) {
      for (int back = 1; back <= Math.min(k, 2); back++) {
        int smaller = (int) bySize[(int) order[k - back]];
        int larger = (int) bySize[(int) order[k]];
        if (hash[smaller] == hash[larger] && alike(smaller, larger, agreeing)) {
          join(smaller, larger);
        }
      }
    }
  }

  private boolean alike(int smaller, int larger, int agreeing) {
    int same = 0;
    for (int[] hash : firstRows) {
      same += hash[smaller] >= 0 && hash[smaller] == hash[larger] ? 1 : 0;
    }
    return same >= agreeing && entries[smaller] >= LEAST_SIZE_RATIO * entries[larger];
  }

  private void join(int a, int b) {
    int[] both = IntStream.concat(members(a), members(b)).distinct().sorted().toArray();
    if (both.length <= SmallBlocks.MOST) {
      for (int j : both) {
        clusterOf[j] = both;
      }
    }
  }

  private IntStream members(int j) {
    return clusterOf[j].length == 0 ? IntStream.of(j) : Arrays.stream(clusterOf[j]);
  }
}

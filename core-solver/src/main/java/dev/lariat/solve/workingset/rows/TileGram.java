package dev.lariat.solve.workingset.rows;

import java.util.Arrays;

/**
 * Adds up AᵀDA within blocks of the working set's columns, as lower triangles that are packed by
 * rows. Each tile is turned into rows, and the entries of a row are paired. If a large block has
 * its frequent columns first, most pairs fall on few lines of the cache.
 */
final class TileGram {
  /** For each slot: its block times {@code width} plus its index, or −1. */
  private final int[] indexes;

  private final Tiles tiles;
  private final int width;
  private final boolean oneBlock;
  private final double[] sums;
  private final int origin;

  private final int[] starts = new int[Tile.ROWS + 1];
  private final int[] ends = new int[Tile.ROWS];
  private int[] rowIndexes = new int[0];
  private double[] rowValues = new double[0];

  /**
   * From {@code origin} on, each block has room for a triangle of {@code width} rows in the sums.
   */
  TileGram(int[][] blocks, int width, int columns, Tiles tiles, double[] sums, int origin) {
    int[] byPosition = new int[columns];
    Arrays.fill(byPosition, -1);
    for (int block = 0; block < blocks.length; block++) {
      for (int index = 0; index < blocks[block].length; index++) {
        byPosition[blocks[block][index]] = block * width + index;
      }
    }
    this.tiles = tiles;
    this.indexes = blocks.length == 0 || width == 0 ? new int[0] : tiles.allPositions();
    Arrays.setAll(indexes, slot -> byPosition[indexes[slot]]);
    this.width = width;
    this.oneBlock = blocks.length == 1;
    this.sums = sums;
    this.origin = origin;
  }

  /** Where a row of a packed triangle begins, which is also the size of one with so many rows. */
  static int rowStart(int row) {
    return (row * (row + 1)) >> 1;
  }

  /** The place of a pair in a packed triangle. A branch here would be mispredicted. */
  static int cell(int a, int b) {
    int larger = a + ((b - a) & ((a - b) >> 31));
    return rowStart(larger) + a + b - larger;
  }

  /** Adds a tile's rows below {@code limit}. */
  void add(int band, double[] weights, int limit) {
    layOut(band, limit);
    tiles.forEach(
        band,
        (slot, entries, from, to) -> {
          int index = indexes[slot];
          for (int e = from; index >= 0 && e < to && entries.rows()[e] < limit; e++) {
            int at = ends[entries.rows()[e]]++;
            rowIndexes[at] = index;
            rowValues[at] = entries.value(e);
          }
        });
    for (int row = 0; row < limit; row++) {
      if (oneBlock) {
        pairAll(starts[row], ends[row], weights[row]);
      } else {
        pairWithinBlocks(starts[row], ends[row], weights[row]);
      }
    }
  }

  private void pairAll(int from, int to, double weight) {
    for (int a = from; a < to; a++) {
      int index = rowIndexes[a];
      double factor = weight * rowValues[a];
      for (int b = from; b <= a; b++) {
        sums[origin + cell(index, rowIndexes[b])] += factor * rowValues[b];
      }
    }
  }

  private void pairWithinBlocks(int from, int to, double weight) {
    for (int a = from; a < to; a++) {
      int block = rowIndexes[a] / width;
      int least = block * width;
      for (int b = from; b <= a; b++) {
        int other = rowIndexes[b] - least;
        if (other >= 0 && other < width) {
          sums[origin + block * rowStart(width) + cell(rowIndexes[a] - least, other)] +=
              weight * rowValues[a] * rowValues[b];
        }
      }
    }
  }

  private void layOut(int band, int limit) {
    Arrays.fill(ends, 0);
    tiles.forEach(
        band,
        (slot, entries, from, to) -> {
          for (int e = from; indexes[slot] >= 0 && e < to && entries.rows()[e] < limit; e++) {
            ends[entries.rows()[e]]++;
          }
        });
    for (int row = 0; row < limit; row++) {
      starts[row + 1] = starts[row] + ends[row];
      ends[row] = starts[row];
    }
    if (rowIndexes.length < starts[limit]) {
      rowIndexes = new int[starts[limit] + starts[limit] / 8];
      rowValues = new double[rowIndexes.length];
    }
  }
}

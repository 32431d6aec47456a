package dev.lariat.solve.workingset.rows;

import java.util.Arrays;

/**
 * Adds up AᵀDA within blocks of the working set's columns, a tile at a time, as lower triangles
 * that are packed by rows. The tile is turned into rows while its columns go by, and each new entry
 * is paired with those that its row has so far. A run thus writes to one row of a triangle alone.
 */
final class TileGram {
  /** For each column of the working set: its block times {@code width} plus its index, or −1. */
  private final int[] indexes;

  private final int width;
  private final boolean oneBlock;
  private final double[] sums;
  private final int origin;
  private final int[] starts = new int[Tile.ROWS + 1];
  private final int[] ends = new int[Tile.ROWS];
  private int[] rowIndexes = new int[0];
  private double[] rowValues = new double[0];

  /**
   * From {@code origin} on, each block has room for a triangle of {@code width} rows in the sums. A
   * block's columns ascend.
   */
  TileGram(int[][] blocks, int width, int columns, double[] sums, int origin) {
    this.indexes = new int[columns];
    Arrays.fill(indexes, -1);
    for (int block = 0; block < blocks.length; block++) {
      for (int index = 0; index < blocks[block].length; index++) {
        indexes[blocks[block][index]] = block * width + index;
      }
    }
    this.width = width;
    this.oneBlock = blocks.length == 1;
    this.sums = sums;
    this.origin = origin;
  }

  /** Where a row of a packed triangle begins, which is also the size of one with so many rows. */
  static int rowStart(int row) {
    return row * (row + 1) / 2;
  }

  /** Adds the tile's rows below {@code limit}. */
  void add(Tile tile, double[] weights, int limit) {
    layOut(tile, limit);
    Tile.Entries runs = tile.runs();
    for (int k = 0; k < tile.runColumns().length; k++) {
      int index = indexes[tile.runColumns()[k]];
      int from = tile.runStarts()[k];
      int to = tile.runStarts()[k + 1];
      if (index >= 0 && oneBlock) {
        addRun(runs, from, to, index, weights, limit);
      }
      for (int e = from; index >= 0 && !oneBlock && e < to && runs.rows()[e] < limit; e++) {
        addEntry(runs.rows()[e], index, runs.value(e), weights);
      }
    }
    for (int e = 0; e < tile.columns().length; e++) {
      int index = indexes[tile.columns()[e]];
      if (index >= 0 && tile.scattered().rows()[e] < limit) {
        addEntry(tile.scattered().rows()[e], index, tile.scattered().value(e), weights);
      }
    }
  }

  /** Runs come first and in order, so the row has no later index yet. */
  private void addRun(Tile.Entries run, int from, int to, int index, double[] weights, int limit) {
    int first = origin + rowStart(index);
    for (int e = from; e < to && run.rows()[e] < limit; e++) {
      int row = run.rows()[e];
      double factor = weights[row] * append(row, index, run.value(e));
      for (int other = starts[row], end = ends[row]; other < end; other++) {
        sums[first + rowIndexes[other]] += factor * rowValues[other];
      }
    }
  }

  private void addEntry(int row, int index, double value, double[] weights) {
    double factor = weights[row] * append(row, index, value);
    int block = index / width;
    int own = index - block * width;
    int first = origin + block * rowStart(width);
    for (int other = starts[row]; other < ends[row]; other++) {
      int partner = rowIndexes[other] - block * width;
      if (partner >= 0 && partner < width) {
        sums[first + rowStart(Math.max(own, partner)) + Math.min(own, partner)] +=
            factor * rowValues[other];
      }
    }
  }

  private double append(int row, int index, double value) {
    int at = ends[row]++;
    rowIndexes[at] = index;
    rowValues[at] = value;
    return value;
  }

  private void layOut(Tile tile, int limit) {
    Arrays.fill(ends, 0);
    for (int k = 0; k < tile.runColumns().length; k++) {
      if (indexes[tile.runColumns()[k]] >= 0) {
        for (int e = tile.runStarts()[k]; e < tile.runStarts()[k + 1]; e++) {
          ends[tile.runs().rows()[e]]++;
        }
      }
    }
    for (int e = 0; e < tile.columns().length; e++) {
      ends[tile.scattered().rows()[e]] += indexes[tile.columns()[e]] >= 0 ? 1 : 0;
    }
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

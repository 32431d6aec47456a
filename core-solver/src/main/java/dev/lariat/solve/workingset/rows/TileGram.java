package dev.lariat.solve.workingset.rows;

import java.util.Arrays;

/**
 * Adds up AᵀDA within blocks of the working set's columns, a tile at a time, as lower triangles
 * that are packed by rows. The tile is turned into rows while its columns go by, and each new entry
 * is paired with those that its row has so far. A column thus writes to one row of a triangle
 * alone.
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

  /**
   * Adds the tile's rows below {@code limit}. Its runs and its other entries go by in one order.
   */
  void add(Tile tile, double[] weights, int limit) {
    layOut(tile, limit);
    int[] runColumns = tile.runColumns();
    int[] columns = tile.columns();
    for (int k = 0, e = 0; k <= runColumns.length; k++) {
      int next = k < runColumns.length ? runColumns[k] : Integer.MAX_VALUE;
      for (; e < columns.length && columns[e] < next; e++) {
        if (indexes[columns[e]] >= 0) {
          addColumn(tile.scattered(), e, e + 1, indexes[columns[e]], weights, limit);
        }
      }
      if (k < runColumns.length && indexes[next] >= 0) {
        addColumn(
            tile.runs(),
            tile.runStarts()[k],
            tile.runStarts()[k + 1],
            indexes[next],
            weights,
            limit);
      }
    }
  }

  /** Columns come in order, so the row has no later index of the same block yet. */
  private void addColumn(
      Tile.Entries entries, int from, int to, int index, double[] weights, int limit) {
    int block = oneBlock ? 0 : index / width;
    int least = block * width;
    int first = origin + block * rowStart(width) + rowStart(index - least) - least;
    for (int e = from; e < to && entries.rows()[e] < limit; e++) {
      int row = entries.rows()[e];
      double factor = weights[row] * append(row, index, entries.value(e));
      for (int other = starts[row], end = ends[row]; other < end; other++) {
        if (oneBlock || (rowIndexes[other] >= least && rowIndexes[other] <= index)) {
          sums[first + rowIndexes[other]] += factor * rowValues[other];
        }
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

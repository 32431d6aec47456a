package dev.lariat.solve.workingset.rows;

import java.util.Arrays;

/**
 * Adds up AᵀDA within blocks of the working set's columns, a tile at a time, as lower triangles
 * that are packed by rows. The tile is turned into rows while its columns go by, and each new entry
 * is paired with those that its row has so far. Runs come in order, so most columns write to one
 * row of a triangle alone.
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
   * From {@code origin} on, each block has room for a triangle of {@code width} rows in the sums. A
   * block's columns ascend.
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
    return row * (row + 1) / 2;
  }

  /** Adds a tile's rows below {@code limit}. */
  void add(int band, double[] weights, int limit) {
    layOut(band, limit);
    tiles.forEach(
        band,
        (slot, entries, from, to) -> {
          if (indexes[slot] >= 0) {
            addColumn(entries, from, to, indexes[slot], weights, limit);
          }
        });
  }

  private void addColumn(
      Tile.Entries entries, int from, int to, int index, double[] weights, int limit) {
    int block = oneBlock ? 0 : index / width;
    int least = block * width;
    int triangle = origin + block * rowStart(width);
    int first = triangle + rowStart(index - least) - least;
    for (int e = from; e < to && entries.rows()[e] < limit; e++) {
      int row = entries.rows()[e];
      double factor = weights[row] * append(row, index, entries.value(e));
      for (int at = starts[row], end = ends[row]; at < end; at++) {
        int other = rowIndexes[at];
        if (other >= least && other <= index) {
          sums[first + other] += factor * rowValues[at];
        } else if (other > index && other < least + width) {
          sums[triangle + rowStart(other - least) + index - least] += factor * rowValues[at];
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

  private void layOut(int band, int limit) {
    Arrays.fill(ends, 0);
    tiles.forEach(
        band,
        (slot, entries, from, to) -> {
          for (int e = from; indexes[slot] >= 0 && e < to; e++) {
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

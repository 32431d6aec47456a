package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.load.RowShard;
import java.util.Arrays;

/**
 * One shard's part of the working set, as a {@link Tile} for each band of its rows.
 *
 * <p>A vector over a large working set does not fit the cache, and a tile would miss at nearly each
 * of its columns. So the tiles know a column by a <em>slot</em>, and columns of like frequency have
 * neighbouring slots. A rare column has a slot for each entry, among those of the entry's tile.
 *
 * @param positions each common slot's position in the working set
 * @param rarePositions the position of each rare entry, ascending
 * @param rareBands the tile of each
 */
record Tiles(Tile[] bands, int[] positions, int[] rarePositions, char[] rareBands) {
  /** A column with fewer entries in all is taken to be rare in each shard. */
  private static final double RARE_ENTRIES = 64;

  /** The tiles of these columns, which the shard keeps until it is asked for others. */
  static Tiles of(RowShard shard, ColumnChoice choice) {
    return shard
        .partition()
        .memo(Tiles.class, choice.token(), () -> TileBuilder.build(shard, choice));
  }

  /** About what the tiles of these columns take in all shards together. */
  static long bytes(Candidates columns) {
    double bytes = 0;
    for (int k = 0; k < columns.size(); k++) {
      double entries = columns.entries()[k];
      boolean ones = Math.abs(columns.sizes()[k] - entries) <= 1e-12 * entries;
      boolean rare = columns.size() >= TileBuilder.CACHED_COLUMNS && entries < RARE_ENTRIES;
      bytes += entries * ((rare ? 2 : 1) * Integer.BYTES + (ones ? 0 : Double.BYTES));
    }
    return (long) bytes;
  }

  SlotVector bySlot(double[] vector) {
    double[] rare = new double[rarePositions.length];
    int[] next = firstRare();
    for (int e = 0; e < rare.length; e++) {
      rare[next[rareBands[e]]++] = vector[rarePositions[e]];
    }
    return new SlotVector(Vectors.pick(vector, positions), rare);
  }

  /** Adds each slot's number to its column's. */
  void addByPosition(SlotVector sums, double[] vector) {
    for (int slot = 0; slot < positions.length; slot++) {
      vector[positions[slot]] += sums.common()[slot];
    }
    double[] rare = sums.rare();
    int[] next = firstRare();
    for (int e = 0; e < rare.length; e++) {
      vector[rarePositions[e]] += rare[next[rareBands[e]]++];
    }
  }

  /** The position of each slot that {@link Tile#forEach} names. */
  int[] allPositions() {
    int[] all = Arrays.copyOf(positions, positions.length + rarePositions.length);
    int[] next = firstRare();
    for (int e = 0; e < rarePositions.length; e++) {
      all[positions.length + next[rareBands[e]]++] = rarePositions[e];
    }
    return all;
  }

  /** Visits a tile's entries, with the slots of the rare ones after all common slots. */
  void forEach(int band, Tile.Visitor visitor) {
    bands[band].forEach(positions.length, visitor);
  }

  private int[] firstRare() {
    return Arrays.stream(bands).mapToInt(Tile::firstRare).toArray();
  }
}

package dev.lariat.solve.workingset.rows;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;

/**
 * The working set's entries in evenly spaced rows of one shard, on their way to the task of the
 * {@link FamilySearch}. Neighbouring rows would not do: in a log, they all share their day.
 *
 * @param values empty if all are 1
 */
record ShardSample(int height, int[] rows, int[] columns, float[] values) implements Serializable {
  /** Takes one row in 2 to the power {@code shift}, which is at most a tile's height. */
  static ShardSample of(Tiles tiles, int shift) {
    Builder sample = new Builder(shift);
    for (int band = 0; band < tiles.bands().length; band++) {
      tiles.forEach(band, sample);
      sample.height += Tile.ROWS >> shift;
    }
    int[] positions = tiles.allPositions();
    return new ShardSample(
        sample.height,
        sample.rows.toIntArray(),
        sample.slots.intStream().map(slot -> positions[slot]).toArray(),
        sample.values.toFloatArray());
  }

  private static final class Builder implements Tile.Visitor {
    final IntArrayList rows = new IntArrayList();
    final IntArrayList slots = new IntArrayList();
    final FloatArrayList values = new FloatArrayList();
    final int shift;
    int height;

    Builder(int shift) {
      this.shift = shift;
    }

    @Override
    public void visit(int slot, Tile.Entries entries, int from, int to) {
      for (int e = from; e < to; e++) {
        offer(entries, e, slot);
      }
    }

    private void offer(Tile.Entries entries, int e, int slot) {
      int row = entries.rows()[e];
      if (row >> shift << shift == row) {
        if (entries.values() != null || !values.isEmpty()) {
          while (values.size() < rows.size()) {
            values.add(1);
          }
          values.add((float) entries.value(e));
        }
        rows.add(height + (row >> shift));
        slots.add(slot);
      }
    }
  }
}

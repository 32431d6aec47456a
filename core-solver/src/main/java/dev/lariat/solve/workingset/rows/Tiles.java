package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.RowShard;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One shard's part of the working set, as a {@link Tile} for each band of its rows. */
record Tiles(Tile[] bands) {
  /** Below this length a run's loop costs more to enter and leave than its entries do. */
  private static final int SHORTEST_RUN = 24;

  /** The tiles of these columns, which the shard keeps until it is asked for others. */
  static Tiles of(RowShard shard, ColumnChoice choice) {
    return shard.partition().memo(Tiles.class, choice.token(), () -> build(shard, choice));
  }

  /** About what the tiles of these columns take in all shards together. */
  static long bytes(Candidates columns) {
    double bytes = 0;
    for (int k = 0; k < columns.size(); k++) {
      double entries = columns.entries()[k];
      boolean ones = Math.abs(columns.sizes()[k] - entries) <= 1e-12 * entries;
      bytes += entries * (Integer.BYTES + (ones ? 0 : Double.BYTES));
    }
    return (long) bytes;
  }

  private static Tiles build(RowShard shard, ColumnChoice choice) {
    Builder[] builders = new Builder[(shard.rows() + Tile.ROWS - 1) / Tile.ROWS];
    Arrays.setAll(builders, band -> new Builder());
    long[] ids = choice.ids();
    choice.centres().forEachChosen(shard, ids, (block, j, k) -> add(block, j, k, builders));
    Tile[] bands = new Tile[builders.length];
    for (int band = 0; band < bands.length; band++) {
      if (choice.intercept()) {
        builders[band].addOnes(ids.length, Math.min(Tile.ROWS, shard.rows() - band * Tile.ROWS));
      }
      bands[band] = builders[band].finish();
    }
    return new Tiles(bands);
  }

  private static void add(ColumnBlock block, int j, int column, Builder[] builders) {
    for (int from = block.start(j), end = block.start(j + 1), to; from < end; from = to) {
      int band = block.row(from) / Tile.ROWS;
      to = from + 1;
      while (to < end && block.row(to) / Tile.ROWS == band) {
        to++;
      }
      builders[band].add(block, from, to, column);
    }
  }

  private static final class Builder {
    private IntArrayList runColumns = new IntArrayList();
    private IntArrayList runStarts = IntArrayList.of(0);
    private IntArrayList columns = new IntArrayList();
    private final EntryList runs = new EntryList();
    private final EntryList scattered = new EntryList();

    void add(ColumnBlock block, int from, int to, int column) {
      if (to - from >= SHORTEST_RUN) {
        for (int e = from; e < to; e++) {
          runs.add(block.row(e) % Tile.ROWS, block.value(e));
        }
        endRun(column);
      } else {
        for (int e = from; e < to; e++) {
          scattered.add(block.row(e) % Tile.ROWS, block.value(e));
          columns.add(column);
        }
      }
    }

    void addOnes(int column, int rows) {
      for (int row = 0; row < rows; row++) {
        runs.add(row, 1);
      }
      endRun(column);
    }

    private void endRun(int column) {
      runColumns.add(column);
      runStarts.add(runs.size);
    }

    /** Lets go of the lists, so that a shard never holds all its tiles twice. */
    Tile finish() {
      Tile tile =
          new Tile(
              runColumns.toIntArray(),
              runStarts.toIntArray(),
              runs.finish(),
              columns.toIntArray(),
              scattered.finish());
      runColumns = runStarts = columns = new IntArrayList();
      return tile;
    }
  }

  private static final class EntryList {
    private char[] rows = new char[64];
    private double @Nullable [] values;
    private int size;

    void add(int row, double value) {
      if (size == rows.length) {
        rows = Arrays.copyOf(rows, 2 * size);
        values = values == null ? null : Arrays.copyOf(values, rows.length);
      }
      if (values == null && value != 1) {
        values = new double[rows.length];
        Arrays.fill(values, 0, size, 1);
      }
      if (values != null) {
        values[size] = value;
      }
      rows[size++] = (char) row;
    }

    Tile.Entries finish() {
      Tile.Entries entries =
          new Tile.Entries(
              Arrays.copyOf(rows, size), values == null ? null : Arrays.copyOf(values, size));
      rows = new char[0];
      values = null;
      return entries;
    }
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.RowShard;
import java.util.Arrays;

/**
 * Makes a shard's {@link Tiles} in two passes over its chosen columns: it counts, then it fills.
 */
final class TileBuilder {
  /** Below this length a run's loop costs more to enter and leave than its entries do. */
  private static final int SHORTEST_RUN = 24;

  /** A column is rare if it has less than one entry in so many tiles. */
  private static final int TILES_PER_RARE_ENTRY = 10;

  /** No column is rare in a smaller working set, whose vectors stay in the cache anyway. */
  static final int CACHED_COLUMNS = 1 << 18;

  /** Slots go by class, and a column's class is the logarithm of its entries to base 4. */
  private static final int CLASSES = 6;

  /** One part of all tiles. It holds their sizes, and then the next place to fill in each. */
  private static final class Part {
    final int[] entries;

    /** Whether the tile has a column that is not all 1 there. */
    final boolean[] valued;

    Part(int bands) {
      entries = new int[bands];
      valued = new boolean[bands];
    }

    void count(int band, int more, boolean ones) {
      entries[band] += more;
      valued[band] |= !ones;
    }

    Tile.Entries allocate(int band) {
      int size = entries[band];
      entries[band] = 0;
      return new Tile.Entries(new char[size], valued[band] ? new double[size] : null);
    }
  }

  private final Tile[] tiles;
  private final int rareBelow;
  private final Part runs;
  private final Part scattered;
  private final Part rare;

  // These too are first totals, and then the next places.
  private final int[] slots = new int[CLASSES];
  private final int[] runCounts;
  private final int[][] scatteredByClass;
  private int rareEntries;

  private int[] positions = new int[0];
  private int[] rarePositions = new int[0];
  private char[] rareBands = new char[0];

  private TileBuilder(int bands, int columns) {
    this.tiles = new Tile[bands];
    this.rareBelow =
        bands > Character.MAX_VALUE || columns < CACHED_COLUMNS
            ? 0
            : bands / TILES_PER_RARE_ENTRY + 1;
    this.runs = new Part(bands);
    this.scattered = new Part(bands);
    this.rare = new Part(bands);
    this.runCounts = new int[bands];
    this.scatteredByClass = new int[CLASSES][bands];
  }

  static Tiles build(RowShard shard, ColumnChoice choice) {
    TileBuilder builder =
        new TileBuilder((shard.rows() + Tile.ROWS - 1) / Tile.ROWS, choice.size());
    Centres centres = choice.centres();
    centres.forEachChosen(shard, choice.ids(), (block, j, position) -> builder.count(block, j));
    if (choice.intercept()) {
      builder.countOnes(shard.rows());
    }
    builder.allocate();
    centres.forEachChosen(shard, choice.ids(), builder::fill);
    if (choice.intercept()) {
      builder.fillOnes(shard.rows(), choice.ids().length);
    }
    return new Tiles(builder.tiles, builder.positions, builder.rarePositions, builder.rareBands);
  }

  private static int classOf(int entries) {
    return Math.min(CLASSES - 1, (31 - Integer.numberOfLeadingZeros(entries | 1)) / 2);
  }

  /** Where the column leaves the tile in which its entry {@code from} lies. */
  private static int bandEnd(ColumnBlock block, int from, int end) {
    int last = block.row(from) | (Tile.ROWS - 1);
    int to = from + 1;
    while (to < end && block.row(to) <= last) {
      to++;
    }
    return to;
  }

  private static int height(int rows, int band) {
    return Math.min(Tile.ROWS, rows - band * Tile.ROWS);
  }

  private void count(ColumnBlock block, int j) {
    boolean ones = block.holdsOnes(j);
    int end = block.start(j + 1);
    if (block.size(j) < rareBelow) {
      for (int e = block.start(j); e < end; e++) {
        rare.count(block.row(e) / Tile.ROWS, 1, ones);
      }
      return;
    }
    int own = classOf(block.size(j));
    slots[own]++;
    for (int from = block.start(j), to; from < end; from = to) {
      int band = block.row(from) / Tile.ROWS;
      to = bandEnd(block, from, end);
      if (to - from >= SHORTEST_RUN) {
        runCounts[band]++;
        runs.count(band, to - from, ones);
      } else {
        scatteredByClass[own][band] += to - from;
        scattered.count(band, to - from, ones);
      }
    }
  }

  private void countOnes(int rows) {
    slots[CLASSES - 1]++;
    for (int band = 0; band < tiles.length; band++) {
      runCounts[band]++;
      runs.count(band, height(rows, band), /* ones= */ true);
    }
  }

  private void allocate() {
    positions = new int[Arrays.stream(slots).sum()];
    for (int own = CLASSES - 1, end = positions.length; own >= 0; own--) {
      end -= slots[own];
      slots[own] = end;
    }
    int firstRare = 0;
    for (int band = 0; band < tiles.length; band++) {
      int size = scattered.entries[band];
      for (int own = CLASSES - 1, end = size; own >= 0; own--) {
        end -= scatteredByClass[own][band];
        scatteredByClass[own][band] = end;
      }
      tiles[band] =
          new Tile(
              new int[runCounts[band]],
              new int[runCounts[band] + 1],
              runs.allocate(band),
              new int[size],
              scattered.allocate(band),
              firstRare,
              rare.allocate(band));
      firstRare += tiles[band].rare().rows().length;
      runCounts[band] = 0;
    }
    rarePositions = new int[firstRare];
    rareBands = new char[firstRare];
  }

  private void fill(ColumnBlock block, int j, int position) {
    int end = block.start(j + 1);
    if (block.size(j) < rareBelow) {
      for (int e = block.start(j); e < end; e++) {
        int band = block.row(e) / Tile.ROWS;
        rarePositions[rareEntries] = position;
        rareBands[rareEntries++] = (char) band;
        copy(block, e, tiles[band].rare(), rare.entries[band]++);
      }
      return;
    }
    int own = classOf(block.size(j));
    int slot = slots[own]++;
    positions[slot] = position;
    for (int from = block.start(j), to; from < end; from = to) {
      int band = block.row(from) / Tile.ROWS;
      Tile tile = tiles[band];
      to = bandEnd(block, from, end);
      if (to - from >= SHORTEST_RUN) {
        int shift = addRun(band, slot, to - from) - from;
        for (int e = from; e < to; e++) {
          copy(block, e, tile.runs(), e + shift);
        }
      } else {
        for (int e = from; e < to; e++) {
          int at = scatteredByClass[own][band]++;
          tile.slots()[at] = slot;
          copy(block, e, tile.scattered(), at);
        }
      }
    }
  }

  private void fillOnes(int rows, int position) {
    int slot = slots[CLASSES - 1]++;
    positions[slot] = position;
    for (int band = 0; band < tiles.length; band++) {
      int at = addRun(band, slot, height(rows, band));
      for (int row = 0; row < height(rows, band); row++) {
        tiles[band].runs().set(at + row, row, 1);
      }
    }
  }

  /** Returns where the run's entries begin. */
  private int addRun(int band, int slot, int length) {
    int[] starts = tiles[band].runStarts();
    int run = runCounts[band]++;
    tiles[band].runSlots()[run] = slot;
    starts[run + 1] = starts[run] + length;
    return starts[run];
  }

  private static void copy(ColumnBlock block, int e, Tile.Entries into, int at) {
    into.set(at, block.row(e) & (Tile.ROWS - 1), into.values() == null ? 1 : block.value(e));
  }
}

package dev.lariat.data.load;

import dev.lariat.data.store.IdRange;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Which columns go to which partition. Number the entries column by column: a column belongs to the
 * partition whose equal share of those numbers holds its first entry. The rule is exact, so text,
 * store and recipe are cut alike, whatever the splits, the engine or the memory.
 *
 * <p>Over runs, each boundary is found by narrowing a bracket of ids: a round cuts the open
 * brackets into cells, and the tasks count their entries in each.
 */
final class Boundaries {
  private static final int CELLS_PER_ROUND = 2048;
  private static final int LEAST_CELLS = 8;

  /** For each cell its entries, and the greatest and least id that occur in it. */
  private record Tally(long[] entries, long[] greatestIds, long[] leastIds)
      implements Serializable {
    static Tally of(int cuts) {
      Tally tally = new Tally(new long[cuts + 1], new long[cuts + 1], new long[cuts + 1]);
      Arrays.fill(tally.leastIds, Long.MAX_VALUE);
      return tally;
    }

    void add(int cell, long count, long least, long greatest) {
      entries[cell] += count;
      leastIds[cell] = Math.min(leastIds[cell], least);
      greatestIds[cell] = Math.max(greatestIds[cell], greatest);
    }
  }

  private Boundaries() {}

  /** The number of the first entry of partition k's share. */
  static long share(long entries, int k, int count) {
    return entries / count * k + entries % count * k / count;
  }

  static List<IdRange> find(Spread<SortedRows> rows, long entries, int count) {
    // Boundary k is the id of the column that holds the last entry of share k; it is in [low,
    // high].
    long[] low = new long[count - 1];
    long[] high = new long[count - 1];
    for (int k = 0; k < count - 1; k++) {
      boolean empty = share(entries, k + 1, count) == 0;
      low[k] = empty ? -1 : 0;
      high[k] = empty ? -1 : Long.MAX_VALUE;
    }
    for (long[] cuts = cuts(low, high); cuts.length > 0; cuts = cuts(low, high)) {
      Tally tally = tally(rows, cuts);
      long passed = 0;
      for (int k = 0, cell = 0; k < count - 1; k++) {
        if (low[k] < high[k]) {
          while (passed + tally.entries[cell] < share(entries, k + 1, count)) {
            passed += tally.entries[cell++];
          }
          low[k] = tally.leastIds[cell];
          high[k] = tally.greatestIds[cell];
        }
      }
    }
    List<IdRange> ranges = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      ranges.add(new IdRange(k == 0 ? -1 : low[k - 1], k == count - 1 ? Long.MAX_VALUE : low[k]));
    }
    return List.copyOf(ranges);
  }

  /** The last id of each cell, ascending. Open brackets are equal or disjoint. */
  private static long[] cuts(long[] low, long[] high) {
    List<Integer> open = new ArrayList<>();
    for (int k = 0; k < low.length; k++) {
      if (low[k] < high[k] && (k == 0 || low[k] != low[k - 1])) {
        open.add(k);
      }
    }
    int cells = Math.max(LEAST_CELLS, CELLS_PER_ROUND / Math.max(open.size(), 1));
    LongStream.Builder cuts = LongStream.builder();
    for (int k : open) {
      long width = (high[k] - low[k]) / cells + 1;
      cuts.add(low[k] - 1);
      for (long cut = low[k] - 1; high[k] - width > cut; cut += width) {
        cuts.add(cut + width);
      }
      cuts.add(high[k]);
    }
    return cuts.build().toArray();
  }

  private static Tally tally(Spread<SortedRows> rows, long[] cuts) {
    Tally total = Tally.of(cuts.length);
    for (Tally tally : rows.collect("find boundaries", (index, item) -> tally(item.runs, cuts))) {
      for (int cell = 0; cell <= cuts.length; cell++) {
        total.add(cell, tally.entries[cell], tally.leastIds[cell], tally.greatestIds[cell]);
      }
    }
    return total;
  }

  private static Tally tally(List<SortedRun> runs, long[] cuts) {
    Tally tally = Tally.of(cuts.length);
    for (SortedRun run : runs) {
      run.outlines(
          IdRange.ALL,
          (ids, start) -> {
            int cell = 0;
            for (int from = 0; from < ids.length; ) {
              while (cell < cuts.length && cuts[cell] < ids[from]) {
                cell++;
              }
              int to = cell == cuts.length ? ids.length : IdRange.countUpTo(ids, cuts[cell]);
              tally.add(
                  cell, start.applyAsInt(to) - start.applyAsInt(from), ids[from], ids[to - 1]);
              from = to;
            }
          });
    }
    return tally;
  }
}

package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.data.store.IdRange;
import it.unimi.dsi.fastutil.longs.Long2LongAVLTreeMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Joins runs into whole columns, a block at a time.
 *
 * @param runs in the order of their rows, each beginning where the one before it ends
 * @param blockEntries about how many entries a block of the result has
 */
record Merger(List<SortedRun> runs, int blockEntries) implements Serializable {
  /** Below this length a loop copies faster than a call of arraycopy. */
  private static final int SHORT_COLUMN = 16;

  /** The range's columns, in memory. */
  ResidentColumns hold(IdRange range) {
    List<ColumnBlock> blocks = new ArrayList<>();
    ValueBuffer buffer = new ValueBuffer();
    forEach(range, buffer, block -> blocks.add(buffer.compact(block)));
    return new ResidentColumns(blocks);
  }

  /** Hands over the range's columns, in blocks that stay valid. */
  void forEach(IdRange range, Consumer<ColumnBlock> visitor) {
    forEach(range, new ValueBuffer(), visitor);
  }

  private void forEach(IdRange range, ValueBuffer buffer, Consumer<ColumnBlock> visitor) {
    if (range.after() == range.last()) {
      return;
    }
    for (IdRange step : steps(range)) {
      List<Slice> slices = new ArrayList<>();
      int row = 0;
      for (SortedRun run : runs) {
        run.slices(step, row, slices::add);
        row += run.rows();
      }
      if (!slices.isEmpty()) {
        visitor.accept(join(slices, buffer));
      }
    }
  }

  private List<IdRange> steps(IdRange range) {
    Long2LongAVLTreeMap marks = new Long2LongAVLTreeMap();
    runs.forEach(run -> run.marks(range, marks::addTo));
    List<IdRange> steps = new ArrayList<>();
    long after = range.after();
    long entries = 0;
    for (Long2LongMap.Entry mark : marks.long2LongEntrySet()) {
      if (entries >= blockEntries) {
        steps.add(new IdRange(after, mark.getLongKey() - 1));
        after = mark.getLongKey() - 1;
        entries = 0;
      }
      entries += mark.getLongValue();
    }
    steps.add(new IdRange(after, range.last()));
    return steps;
  }

  private static ColumnBlock join(List<Slice> slices, ValueBuffer buffer) {
    long least = Long.MAX_VALUE;
    long greatest = 0;
    long entries = 0;
    for (Slice slice : slices) {
      least = Math.min(least, slice.block().id(slice.from()));
      greatest = Math.max(greatest, slice.block().id(slice.to() - 1));
      entries += slice.entries();
    }
    if (!Transposer.worthCounting(greatest - least, entries) || entries > 1 << 30) {
      return ColumnBlock.merge(slices.stream().map(Slice::toBlock).toList());
    }
    int[] next = new int[(int) (greatest - least) + 1];
    for (Slice slice : slices) {
      count(slice, least, next);
    }
    SortedLayout layout = SortedLayout.of(next, next.length, least);
    int[] rows = new int[(int) entries];
    double[] values = buffer.take(rows.length);
    for (Slice slice : slices) {
      place(slice, least, next, rows, values);
    }
    return ColumnBlock.of(layout.ids(), layout.starts(), rows, values);
  }

  private static void count(Slice slice, long least, int[] counts) {
    ColumnBlock block = slice.block();
    for (int j = slice.from(); j < slice.to(); j++) {
      counts[(int) (block.id(j) - least)] += block.size(j);
    }
  }

  private static void place(Slice slice, long least, int[] next, int[] rows, double[] values) {
    ColumnBlock block = slice.block();
    int firstRow = slice.firstRow();
    for (int j = slice.from(); j < slice.to(); j++) {
      int key = (int) (block.id(j) - least);
      int start = block.start(j);
      int size = block.size(j);
      int at = next[key];
      next[key] = at + size;
      if (size < SHORT_COLUMN) {
        for (int e = 0; e < size; e++) {
          rows[at + e] = firstRow + block.row(start + e);
          values[at + e] = block.value(start + e);
        }
      } else {
        block.read(start, size, rows, values, at);
        for (int e = at; e < at + size; e++) {
          rows[e] += firstRow;
        }
      }
    }
  }
}

package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.read.RowBlock;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Gathers rows and sorts them into columns by counting. Ids that lie close together are their own
 * keys; scattered ones, such as hashes, are replaced by their ranks first.
 *
 * <p>In a new process, touching fresh memory costs more than sorting does, so the buffers serve one
 * run after another, and one task after another until the next collection.
 */
final class Transposer {
  private static final ThreadLocal<WeakReference<Transposer>> IDLE = new ThreadLocal<>();

  /** A copy of a block of rows. */
  private static final class Rows {
    int count;
    int[] starts = new int[0];
    long[] keys = new long[0];
    double[] values = new double[0];

    void fill(RowBlock block) {
      count = block.rows();
      int entries = block.entries();
      if (starts.length <= count) {
        starts = new int[count + count / 8 + 1];
      }
      if (keys.length < entries) {
        keys = new long[entries + entries / 32];
        values = new double[keys.length];
      }
      System.arraycopy(block.starts(), 0, starts, 0, count + 1);
      System.arraycopy(block.ids(), 0, keys, 0, entries);
      System.arraycopy(block.values(), 0, values, 0, entries);
    }

    int entries() {
      return starts[count];
    }
  }

  private final List<Rows> buffers = new ArrayList<>();
  private final ValueBuffer valueBuffer = new ValueBuffer();
  private int[] next = new int[0];
  private int used;
  private int rows;
  private int entries;
  private long leastId = Long.MAX_VALUE;
  private long greatestId = -1;

  private Transposer() {}

  /** An empty transposer: the one that this thread last released, if that is still there. */
  static Transposer obtain() {
    WeakReference<Transposer> reference = IDLE.get();
    IDLE.remove();
    Transposer idle = reference == null ? null : reference.get();
    return idle == null ? new Transposer() : idle;
  }

  /** Whether a counter for every id up to {@code span} costs less than sorting so many items. */
  static boolean worthCounting(long span, long items) {
    return span < Math.min(4 * items + 1024, 1 << 28);
  }

  /** Gives up a transposer that is empty. */
  void release() {
    IDLE.set(new WeakReference<>(this));
  }

  int rows() {
    return rows;
  }

  int entries() {
    return entries;
  }

  void add(RowBlock block) {
    if (block.rows() == 0) {
      return;
    }
    int[] starts = block.starts();
    for (int row = 0; row < block.rows(); row++) {
      if (starts[row] < starts[row + 1]) {
        leastId = Math.min(leastId, block.ids()[starts[row]]);
        greatestId = Math.max(greatestId, block.ids()[starts[row + 1] - 1]);
      }
    }
    if (used == buffers.size()) {
      buffers.add(new Rows());
    }
    buffers.get(used++).fill(block);
    rows += block.rows();
    entries += block.entries();
  }

  /** The rows so far as one block. The transposer is empty afterwards. */
  ColumnBlock finish() {
    ColumnBlock block = entries == 0 ? ColumnBlock.EMPTY : valueBuffer.compact(sort());
    used = 0;
    rows = 0;
    entries = 0;
    leastId = Long.MAX_VALUE;
    greatestId = -1;
    return block;
  }

  private ColumnBlock sort() {
    if (worthCounting(greatestId - leastId, entries)) {
      SortedLayout layout = count(leastId, (int) (greatestId - leastId) + 1);
      return place(leastId, layout.ids(), layout.starts());
    }
    long[] ids = replaceIdsByRanks();
    return place(0, ids, count(0, ids.length).starts());
  }

  private SortedLayout count(long leastKey, int keys) {
    if (next.length < keys) {
      next = new int[keys + keys / 8];
    } else {
      Arrays.fill(next, 0, keys, 0);
    }
    for (Rows block : buffers.subList(0, used)) {
      count(block.keys, block.entries(), leastKey, next);
    }
    return SortedLayout.of(next, keys, leastKey);
  }

  private static void count(long[] keys, int entries, long leastKey, int[] counts) {
    for (int e = 0; e < entries; e++) {
      counts[(int) (keys[e] - leastKey)]++;
    }
  }

  private ColumnBlock place(long leastKey, long[] ids, int[] starts) {
    int[] sortedRows = new int[entries];
    double[] values = valueBuffer.take(entries);
    int number = 0;
    for (Rows block : buffers.subList(0, used)) {
      for (int row = 0; row < block.count; row++) {
        place(block, row, number++, leastKey, sortedRows, values);
      }
    }
    return ColumnBlock.of(ids, starts, sortedRows, values);
  }

  private void place(
      Rows block, int row, int number, long leastKey, int[] sortedRows, double[] values) {
    long[] keys = block.keys;
    double[] given = block.values;
    int[] positions = next;
    for (int e = block.starts[row], end = block.starts[row + 1]; e < end; e++) {
      int at = positions[(int) (keys[e] - leastKey)]++;
      sortedRows[at] = number;
      values[at] = given[e];
    }
  }

  /** Returns the distinct ids, ascending. */
  private long[] replaceIdsByRanks() {
    Long2IntOpenHashMap arrivals = new Long2IntOpenHashMap(entries / 8);
    arrivals.defaultReturnValue(-1);
    for (Rows block : buffers.subList(0, used)) {
      for (int e = 0; e < block.entries(); e++) {
        int earlier = arrivals.putIfAbsent(block.keys[e], arrivals.size());
        block.keys[e] = earlier < 0 ? arrivals.size() - 1 : earlier;
      }
    }
    long[] ids = arrivals.keySet().toLongArray();
    Arrays.sort(ids);
    int[] ranks = new int[ids.length];
    for (int rank = 0; rank < ids.length; rank++) {
      ranks[arrivals.get(ids[rank])] = rank;
    }
    for (Rows block : buffers.subList(0, used)) {
      for (int e = 0; e < block.entries(); e++) {
        block.keys[e] = ranks[(int) block.keys[e]];
      }
    }
    return ids;
  }
}

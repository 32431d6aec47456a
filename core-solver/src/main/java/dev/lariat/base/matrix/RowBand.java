package dev.lariat.base.matrix;

import dev.lariat.base.ThreadBuffer;
import java.util.Arrays;

/**
 * Reads columns by rows, one band of rows after another, into buffers that stay in the cache. A
 * band's rows are listed by their length, so that the processor can predict where a loop over a row
 * ends.
 */
public final class RowBand implements AutoCloseable {
  private static final int ENTRIES = 1 << 15;
  private static final int MOST_ROWS = 1 << 16;
  private static final int LONG_ROW = 255;

  private record Entries(int[] columns, double[] values) {}

  private static final ThreadBuffer<Entries> SPARE = new ThreadBuffer<>();

  private final ColumnList list;
  private final int height;
  private final int[] ends;
  private final int[] next;
  private final int[] rows;
  private final int[] starts;
  private int[] columns = new int[0];
  private double[] values = new double[0];
  private int[] cursors = new int[0];
  private int from;
  private int end;
  private int size;

  /** A reader of columns that have so many rows. */
  public RowBand(ColumnList list, int allRows) {
    long wanted = Math.max(ENTRIES, 16L * list.columns()) * allRows / (list.entries() + 1);
    this.list = list;
    this.height =
        (int) Math.max(1, Math.min(Math.min(wanted, allRows), Math.max(MOST_ROWS, list.columns())));
    this.ends = new int[list.columns()];
    this.next = new int[height];
    this.rows = new int[height];
    this.starts = new int[height + 1];
    Entries spare = SPARE.take();
    if (spare != null) {
      columns = spare.columns();
      values = spare.values();
    }
  }

  /** Stands before the first band of the rows in [first, to). */
  public void open(int first, int to) {
    from = first;
    end = to;
    size = 0;
    cursors = list.firstEntries(first);
  }

  /** Moves to the next band, if there is one. */
  public boolean advance() {
    from += size;
    size = Math.min(height, end - from);
    if (size == 0) {
      return false;
    }
    Arrays.fill(next, 0, size, 0);
    for (int j = 0; j < cursors.length; j++) {
      ends[j] = list.block(j).count(list.position(j), cursors[j], from, from + size, next);
    }
    arrange();
    for (int j = 0; j < cursors.length; j++) {
      place(list.block(j), cursors[j], ends[j], j);
      cursors[j] = ends[j];
    }
    return true;
  }

  /** Turns each row's count into the place of its first entry. */
  private void arrange() {
    int[] places = new int[LONG_ROW + 2];
    for (int i = 0; i < size; i++) {
      places[Math.min(LONG_ROW, next[i]) + 1]++;
    }
    for (int length = 0; length <= LONG_ROW; length++) {
      places[length + 1] += places[length];
    }
    for (int i = 0; i < size; i++) {
      rows[places[Math.min(LONG_ROW, next[i])]++] = i;
    }
    for (int k = 0; k < size; k++) {
      starts[k + 1] = starts[k] + next[rows[k]];
      next[rows[k]] = starts[k];
    }
    if (columns.length < starts[size]) {
      columns = new int[starts[size] + starts[size] / 8];
      values = new double[columns.length];
    }
  }

  private void place(ColumnBlock block, int first, int last, int column) {
    for (int e = first; e < last; e++) {
      int at = next[block.row(e) - from]++;
      columns[at] = column;
      values[at] = block.value(e);
    }
  }

  /** The number of rows in the band. */
  public int size() {
    return size;
  }

  /** The number in the matrix of the band's k-th row. */
  public int row(int k) {
    return from + rows[k];
  }

  /** The first entry of the k-th row; {@code start(k + 1)} is its end. */
  public int start(int k) {
    return starts[k];
  }

  /** Each entry's position in the list, ascending within a row. */
  public int[] columns() {
    return columns;
  }

  public double[] values() {
    return values;
  }

  /** Leaves the buffers to this thread's next reader. */
  @Override
  public void close() {
    SPARE.leave(new Entries(columns, values));
  }
}

package dev.lariat.base.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Immutable compressed sparse columns. Ids ascend strictly, and so do the rows within a column.
 * Methods address a column by its position j in the block, and an entry by its position e.
 */
public final class ColumnBlock implements Serializable {
  private static final long serialVersionUID = 1;

  public static final ColumnBlock EMPTY = of(new long[0], new int[1], new int[0], new double[0]);

  private static final int NEAR_ENTRIES = 24;
  private static final int ROUGH_RUNS = 8;
  private static final int ROUGH_RUN = 16;

  private final long[] ids;
  private final int[] starts;
  private final int[] rows;
  private final Values values;

  private ColumnBlock(long[] ids, int[] starts, int[] rows, Values values) {
    this.ids = ids;
    this.starts = starts;
    this.rows = rows;
    this.values = values;
  }

  /**
   * Wraps the arrays without copying. Column j has the entries from starts[j] to starts[j + 1], and
   * starts[0] is 0. There is one column for each id; the other arrays may be longer than needed.
   */
  public static ColumnBlock of(long[] ids, int[] starts, int[] rows, double[] values) {
    return new ColumnBlock(ids, starts, rows, new Values.Doubles(values));
  }

  /**
   * Joins pieces into one block. A column that several pieces hold gets their entries in the
   * pieces' order, which must be that of their rows.
   */
  public static ColumnBlock merge(List<ColumnBlock> pieces) {
    return BlockMerger.merge(pieces);
  }

  /** The same for pieces that arrive one by one. */
  public static ColumnBlock merge(Iterator<ColumnBlock> pieces) {
    List<ColumnBlock> all = new ArrayList<>();
    pieces.forEachRemaining(all::add);
    return merge(all);
  }

  /** The same columns with their values in the narrowest form that loses nothing. */
  public ColumnBlock compact() {
    return values instanceof Values.Doubles plain
        ? new ColumnBlock(ids, starts, rows, Values.narrowest(plain.values(), entries()))
        : this;
  }

  public int columns() {
    return ids.length;
  }

  public int entries() {
    return starts[ids.length];
  }

  /** The heap that the block takes. */
  public long bytes() {
    return bytes(columns(), entries());
  }

  long bytes(int columns, int entries) {
    return 12L * columns + (long) (Integer.BYTES + values.bytesPerValue()) * entries;
  }

  public long id(int j) {
    return ids[j];
  }

  /** All ids. The caller must not change the array. */
  public long[] ids() {
    return ids;
  }

  /** The first entry of column j; {@code start(j + 1)} is its end. */
  public int start(int j) {
    return starts[j];
  }

  public int size(int j) {
    return starts[j + 1] - starts[j];
  }

  public int row(int e) {
    return rows[e];
  }

  public double value(int e) {
    // Tests of the type, unlike a call through the interface, stay cheap in a loop over all forms.
    if (values instanceof Values.Doubles plain) {
      return plain.values()[e];
    }
    return values instanceof CodedValues coded ? coded.get(e) : 1;
  }

  /** Whether column j has a double in each of so many rows, as {@link FullColumns} needs. */
  boolean isFull(int j, int height) {
    return size(j) == height && values instanceof Values.Doubles;
  }

  /** The values of a block that has a full column. */
  double[] doubles() {
    return ((Values.Doubles) values).values();
  }

  /** Whether every entry of column j is 1. */
  public boolean holdsOnes(int j) {
    int e = values.bytesPerValue() == 0 ? starts[j + 1] : starts[j];
    while (e < starts[j + 1] && value(e) == 1) {
      e++;
    }
    return e == starts[j + 1];
  }

  /** Column j times the vector. */
  public double dot(int j, double[] vector) {
    return values.dot(rows, starts[j], starts[j + 1], vector);
  }

  /**
   * Sets out[j] to {@link #dot} for every column where that exceeds the floor in size, and to some
   * number within the floor elsewhere. No entry of the vector may exceed {@code largest} in size.
   */
  public void dotsAbove(double floor, double[] vector, double largest, double[] out) {
    if (values instanceof Values.Doubles && entries() > 0.9 * vector.length * ids.length) {
      FullColumns full = new FullColumns(vector, out);
      for (int j = 0; j < ids.length; j++) {
        full.dot(this, j, j);
      }
      full.flushDots();
    } else {
      new Screen(starts, rows, values, floor, vector, largest).fill(ids.length, out);
    }
  }

  /** The bytes of starts, rows and values that {@link #dotsAbove} reads. */
  public long bytesScanned(double floor, double[] vector, double largest) {
    int harmless = new Screen(starts, rows, values, floor, vector, largest).harmless;
    long bytes = (long) Integer.BYTES * columns();
    for (int j = 0; j < ids.length; j++) {
      bytes += size(j) > harmless ? bytes(0, size(j)) : 0;
    }
    return bytes;
  }

  /** Adds scale times column j to the vector. */
  public void addTo(int j, double scale, double[] vector) {
    values.addTo(rows, starts[j], starts[j + 1], scale, vector);
  }

  /** The same for a run of one column's entries. */
  void addEntries(int first, int end, double scale, double[] vector) {
    values.addTo(rows, first, end, scale, vector);
  }

  /** Adds this block times the coefficients to the vector. */
  public void addProduct(double[] coefficients, double[] vector) {
    for (int j = 0; j < ids.length; j++) {
      if (coefficients[j] != 0) {
        addTo(j, coefficients[j], vector);
      }
    }
  }

  /** Σᵢ weights[i] aᵢⱼ². */
  public double squaredNorm(int j, double[] weights) {
    double sum = 0;
    for (int e = starts[j]; e < starts[j + 1]; e++) {
      double value = value(e);
      sum += weights[rows[e]] * value * value;
    }
    return sum;
  }

  /** Σᵢ aᵢⱼ. */
  public double sum(int j) {
    double even = 0;
    double odd = 0;
    int e = starts[j];
    for (; e < starts[j + 1] - 1; e += 2) {
      even += value(e);
      odd += value(e + 1);
    }
    return (e < starts[j + 1] ? even + value(e) : even) + odd;
  }

  /**
   * Σᵢ (aᵢⱼ − centre) · vector[i] for a column that has every row, in the order of {@link #dot}.
   */
  public double centredDot(int j, double centre, double[] vector) {
    double even = 0;
    double odd = 0;
    int at = starts[j];
    int i = 0;
    for (; i < vector.length - 1; i += 2) {
      even += (value(at + i) - centre) * vector[i];
      odd += (value(at + i + 1) - centre) * vector[i + 1];
    }
    return (i < vector.length ? even + (value(at + i) - centre) * vector[i] : even) + odd;
  }

  /** Sets out[j] to {@link #dot} for the first so many of the positions. */
  public void dots(int[] positions, int count, double[] vector, double[] out) {
    FullColumns full = new FullColumns(vector, out);
    for (int k = 0; k < count; k++) {
      full.dot(this, positions[k], positions[k]);
    }
    full.flushDots();
  }

  /** Σᵢ aᵢⱼ². */
  public double squaredNorm(int j) {
    return values.squares(starts[j], starts[j + 1]);
  }

  /** {@link #squaredNorm(int)}, for a long column estimated from evenly spaced runs of entries. */
  public double roughSquaredNorm(int j) {
    int stride = size(j) / ROUGH_RUNS;
    if (stride < 4 * ROUGH_RUN) {
      return squaredNorm(j);
    }
    double sum = 0;
    for (int k = 0; k < ROUGH_RUNS; k++) {
      int first = starts[j] + k * stride;
      sum += values.squares(first, first + ROUGH_RUN);
    }
    return sum / (ROUGH_RUNS * ROUGH_RUN) * size(j);
  }

  /** Copies {@code count} entries, beginning with entry {@code from}, into the arrays. */
  public void read(int from, int count, int[] intoRows, double[] intoValues, int at) {
    System.arraycopy(rows, from, intoRows, at, count);
    values.read(from, count, intoValues, at);
  }

  /** Where column j reaches the row if its rows are spread evenly, as they usually are. */
  int guessEntry(int j, int row) {
    int from = starts[j];
    int last = starts[j + 1] - 1;
    if (last - from < 4 * NEAR_ENTRIES || row == 0) {
      return from;
    }
    double density = (double) (last - from) / rows[last];
    int rough = Math.min(last, (int) (from + density * row));
    return Math.max(from, Math.min(last, (int) (rough + density * (row - rows[rough]))));
  }

  /** The first entry of column j at or after the row. The search begins around the guess. */
  int firstEntry(int j, int row, int guess) {
    int from = starts[j];
    int to = starts[j + 1];
    if (row == 0) {
      return from;
    }
    if (row < to - from && rows[from + row] == row) {
      return from + row;
    }
    if (guess > from) {
      int low = guess - Math.min(guess - from, NEAR_ENTRIES);
      int high = guess + Math.min(to - 1 - guess, NEAR_ENTRIES);
      from = rows[low] <= row ? low : from;
      to = rows[high] >= row ? high + 1 : to;
    }
    int entry = Arrays.binarySearch(rows, from, to, row);
    return entry < 0 ? -entry - 1 : entry;
  }

  /**
   * Writes column j's entries for the rows in [from, to), of which {@code first} is the first, to
   * {@code out[at + row − from]}, each times {@code factors[row − from]}. Returns the next entry.
   */
  public int spread(int j, int first, int from, int to, double[] factors, double[] out, int at) {
    return values.spread(rows, first, starts[j + 1], from, to, factors, out, at);
  }

  /** Like {@link #spread}, but adds 1 to {@code counts[row − from]} for each entry. */
  int count(int j, int first, int from, int to, int[] counts) {
    int e = first;
    for (int end = starts[j + 1]; e < end && rows[e] < to; e++) {
      counts[rows[e] - from]++;
    }
    return e;
  }

  /** The position of an id, or a negative number. */
  public int positionOf(long id) {
    return Arrays.binarySearch(ids, id);
  }

  /** The positions of those of the ascending ids that this block holds. */
  public int[] positionsOf(long[] wanted) {
    return SortedIds.positionsOfShared(wanted, ids);
  }

  /** The columns under other, distinct ids. They are copied only if that changes their order. */
  public ColumnBlock renamed(long[] newIds) {
    long[] sorted = newIds.clone();
    Arrays.sort(sorted);
    ColumnBlock ordered = this;
    if (!Arrays.equals(sorted, newIds)) {
      int[] order = new int[sorted.length];
      for (int j = 0; j < order.length; j++) {
        order[Arrays.binarySearch(sorted, newIds[j])] = j;
      }
      ordered = select(order);
    }
    return new ColumnBlock(sorted, ordered.starts, ordered.rows, ordered.values);
  }

  /** A copy of the columns at these positions, in their order. */
  public ColumnBlock select(int[] positions) {
    long[] newIds = new long[positions.length];
    int[] newStarts = new int[positions.length + 1];
    for (int k = 0; k < positions.length; k++) {
      newIds[k] = ids[positions[k]];
      newStarts[k + 1] = newStarts[k] + size(positions[k]);
    }
    int[] newRows = new int[newStarts[positions.length]];
    Values newValues = values.blank(newRows.length);
    for (int k = 0; k < positions.length; k++) {
      int j = positions[k];
      System.arraycopy(rows, starts[j], newRows, newStarts[k], size(j));
      values.copy(starts[j], size(j), newValues, newStarts[k]);
    }
    return new ColumnBlock(newIds, newStarts, newRows, newValues);
  }

  /** A copy that shares no array that a stream might reuse. */
  public ColumnBlock copy() {
    int[] all = new int[ids.length];
    Arrays.setAll(all, j -> j);
    return select(all);
  }
}

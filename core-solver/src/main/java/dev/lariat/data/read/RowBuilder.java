package dev.lariat.data.read;

import dev.lariat.data.read.text.Numbers;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of one split into blocks. */
final class RowBuilder {
  private static final int FIRST_SIZE = 1 << 10;

  private final Consumer<RowBlock> sink;
  private final String file;
  private final @Nullable String weightColumn;
  private final @Nullable String offsetColumn;
  private int[] starts = new int[FIRST_SIZE + 1];
  private long[] ids = new long[FIRST_SIZE];
  private double[] values = new double[FIRST_SIZE];
  private double[] labels = new double[FIRST_SIZE];
  private double[] weights = new double[FIRST_SIZE];
  private double[] offsets = new double[FIRST_SIZE];
  private long[] dropped = new long[0];
  private int rows;
  private int entries;
  private int droppedCount;
  private Spellings.Builder spellings = new Spellings.Builder();

  /** Lines count from {@code flushedLines}, which is the file's start while this holds. */
  private boolean anchored;

  private long flushedLines;
  private Origin.@Nullable Place firstWord;
  private Origin.@Nullable Place firstNegative;
  private Origin.@Nullable Place firstZero;
  private Origin.@Nullable Place firstOther;
  private final Map<Origin.Oddity, Origin.Sighting> oddities = new TreeMap<>();
  private List<List<String>> kept = new ArrayList<>();
  private boolean exact;
  private long rowsOfSplit;

  /** Line numbers are given from the split's start; 0 says that the format has no lines. */
  RowBuilder(
      Consumer<RowBlock> sink,
      String file,
      boolean atStart,
      @Nullable String weightColumn,
      @Nullable String offsetColumn) {
    this.sink = sink;
    this.file = file;
    this.anchored = atStart;
    this.weightColumn = weightColumn;
    this.offsetColumn = offsetColumn;
  }

  /** Whether words as labels are different classes unless they are spelled alike. */
  void keepClassesApart(boolean apart) {
    exact = apart;
    spellings.exact(apart);
  }

  /** Remembers the first line of a kind, and counts the others. */
  void notice(Origin.Oddity kind, long line, Supplier<Remark> remark) {
    Origin.Sighting seen = oddities.get(kind);
    oddities.put(
        kind,
        seen == null
            ? new Origin.Sighting(place(line), remark.get(), 1)
            : new Origin.Sighting(seen.place(), seen.remark(), seen.count() + 1));
  }

  /** The cells to be copied of the open row, even if it is dropped. */
  void keep(List<String> cells) {
    kept.add(cells);
  }

  void add(long id, double value) {
    int at = entries++;
    if (at == ids.length) {
      growEntries();
    }
    ids[at] = id;
    values[at] = value;
  }

  /** Puts the open row's entries in order. Returns an id that it has twice, or −1. */
  long sortRow() {
    int from = starts[rows];
    if (firstDescent(from) == entries) {
      return -1;
    }
    Sorter.sort(ids, values, from, entries);
    int repeat = firstDescent(from);
    return repeat == entries ? -1 : ids[repeat];
  }

  /** Whether {@link #spell} would keep a spelling of this label. */
  boolean lacksSpelling(double label) {
    return spellings.lacks(label);
  }

  void spell(double label, String spelling) {
    spellings.number(label, spelling);
  }

  /** The label that stands for a word. */
  double word(String word) {
    return spellings.word(word);
  }

  /** Closes the open row, which lies on the lines from {@code line} to {@code lastLine}. */
  void endRow(double label, double weight, double offset, long line, long lastLine) {
    if (rows == labels.length) {
      growRows();
    }
    if (firstWord == null && label > Numbers.LARGEST) {
      firstWord = place(line);
    } else if (firstNegative == null && label < 0) {
      firstNegative = place(line);
    } else if (firstZero == null && label == 0) {
      firstZero = place(line);
    } else if (firstOther == null && label > 0 && label != 1 && label <= Numbers.LARGEST) {
      firstOther = place(line);
    }
    labels[rows] = label;
    weights[rows] = weight;
    offsets[rows] = offset;
    starts[++rows] = entries;
    if (entries >= RowBlock.FULL || rows == RowBlock.FULL) {
      flush(lastLine);
    }
  }

  /** Forgets the open row, which ends on that line, and remembers that there was one. */
  void dropRow(long lastLine) {
    entries = starts[rows];
    if (droppedCount == dropped.length) {
      dropped = Arrays.copyOf(dropped, 2 * droppedCount + 16);
    }
    dropped[droppedCount] = (long) rows + droppedCount;
    if (++droppedCount == RowBlock.FULL) {
      flush(lastLine);
    }
  }

  /** Hands over the closed rows, which end with the given line. */
  void flush(long line) {
    rowsOfSplit += rows + droppedCount;
    RowLimit.requireInTask(file, rowsOfSplit);
    RowLabels block =
        new RowLabels(
            Arrays.copyOf(labels, rows),
            spellings.build(),
            weightColumn == null ? null : new RowValues(weightColumn, Arrays.copyOf(weights, rows)),
            offsetColumn == null ? null : new RowValues(offsetColumn, Arrays.copyOf(offsets, rows)),
            Arrays.copyOf(dropped, droppedCount),
            new Origin(
                file,
                place(line),
                firstWord,
                firstNegative,
                firstZero,
                firstOther,
                oddities.isEmpty() ? Map.of() : new TreeMap<>(oddities)));
    sink.accept(new RowBlock(starts, ids, values, block, kept));
    kept = new ArrayList<>();
    oddities.clear();
    rows = 0;
    entries = 0;
    droppedCount = 0;
    spellings = new Spellings.Builder().exact(exact);
    firstWord = null;
    firstNegative = null;
    firstZero = null;
    firstOther = null;
    anchored = false;
    flushedLines = line;
  }

  private Origin.Place place(long line) {
    return new Origin.Place(file, line - flushedLines, anchored);
  }

  private int firstDescent(int from) {
    for (int at = from + 1; at < entries; at++) {
      if (ids[at] <= ids[at - 1]) {
        return at;
      }
    }
    return entries;
  }

  private void growEntries() {
    ids = Arrays.copyOf(ids, ids.length + ids.length / 2);
    values = Arrays.copyOf(values, ids.length);
  }

  private void growRows() {
    starts = Arrays.copyOf(starts, 2 * rows + 1);
    labels = Arrays.copyOf(labels, 2 * rows);
    weights = Arrays.copyOf(weights, 2 * rows);
    offsets = Arrays.copyOf(offsets, 2 * rows);
  }

  /** Sorts ids with their values. A class apart, so that sorted files never load the library. */
  static final class Sorter {
    private Sorter() {}

    static void sort(long[] ids, double[] values, int from, int to) {
      long[] keys = Arrays.copyOfRange(ids, from, to);
      long[] bits = new long[keys.length];
      Arrays.setAll(bits, k -> Double.doubleToRawLongBits(values[from + k]));
      LongArrays.quickSort(keys, bits);
      for (int k = 0; k < keys.length; k++) {
        ids[from + k] = keys[k];
        values[from + k] = Double.longBitsToDouble(bits[k]);
      }
    }
  }
}

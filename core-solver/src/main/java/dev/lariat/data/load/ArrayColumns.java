package dev.lariat.data.load;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.read.text.Numbers;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Copies a matrix from the usual arrays into columns, without its zeros, and checks it. */
public final class ArrayColumns {
  private ArrayColumns() {}

  /** Row i has {@code values[i][k]} for the feature {@code features[i][k]}, in any order. */
  public static ColumnBlock ofRows(long[][] features, double[][] values) {
    int[] starts = new int[features.length + 1];
    for (int i = 0; i < features.length; i++) {
      check(
          values[i].length == features[i].length,
          "row " + i + ": " + values[i].length + " numbers, not " + features[i].length);
      starts[i + 1] = Math.addExact(starts[i], features[i].length);
    }
    long[] flat = Arrays.stream(features).flatMapToLong(Arrays::stream).toArray();
    return ofRows(
        starts,
        entry -> flat[entry],
        Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray());
  }

  /** Compressed rows. A feature that no row lists has no column. */
  public static ColumnBlock ofRows(int[] starts, int[] features, double[] values) {
    checkStarts(starts, features, values);
    return PlainRows.transpose(starts, features, values)
        .orElseGet(() -> ofRows(starts, entry -> features[entry], values));
  }

  /**
   * Compressed columns, each with ascending rows. Column j is the feature j, unless it is empty.
   */
  public static ColumnBlock ofColumns(int[] starts, int[] rows, double[] values, int rowCount) {
    checkStarts(starts, rows, values);
    long[] ids =
        IntStream.range(0, starts.length - 1)
            .filter(j -> starts[j + 1] > starts[j])
            .asLongStream()
            .toArray();
    int[] ends = new int[ids.length + 1];
    int[] keptRows = new int[starts[starts.length - 1]];
    double[] kept = new double[keptRows.length];
    for (int k = 0, next = 0; k < ids.length; ends[++k] = next) {
      int j = (int) ids[k];
      for (int entry = starts[j], last = -1; entry < starts[j + 1]; last = rows[entry++]) {
        if (rows[entry] <= last || rows[entry] >= rowCount) {
          throw new BadInputException(
              "the rows of column " + j + " must ascend strictly, from 0 to below " + rowCount);
        }
        if (usable(values[entry], rows[entry], j) != 0) {
          keptRows[next] = rows[entry];
          kept[next++] = values[entry];
        }
      }
    }
    return ColumnBlock.of(ids, ends, keptRows, kept);
  }

  /** A dense matrix, row after row or column after column, whose ids count up from the first. */
  public static ColumnBlock ofDense(double[] values, int rows, boolean byColumns, long firstId) {
    check(firstId >= 0, "the feature id " + firstId + " is negative");
    check(values.length % rows == 0, values.length + " numbers do not make " + rows + " rows");
    int width = values.length / rows;
    int[] starts = new int[width + 1];
    int outer = byColumns ? width : rows;
    int inner = byColumns ? rows : width;
    for (int a = 0, at = 0; a < outer; a++) {
      for (int b = 0; b < inner; b++) {
        starts[(byColumns ? a : b) + 1] +=
            usable(values[at++], byColumns ? b : a, byColumns ? a : b) != 0 ? 1 : 0;
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    int[] next = starts.clone();
    int[] keptRows = new int[starts[width]];
    double[] kept = new double[keptRows.length];
    for (int a = 0, at = 0; a < outer; a++) {
      for (int b = 0; b < inner; b++, at++) {
        if (values[at] != 0) {
          int place = next[byColumns ? a : b]++;
          keptRows[place] = byColumns ? b : a;
          kept[place] = values[at];
        }
      }
    }
    return ColumnBlock.of(
        LongStream.range(firstId, Math.addExact(firstId, width)).toArray(), starts, keptRows, kept);
  }

  private static ColumnBlock ofRows(int[] starts, IntToLongFunction feature, double[] values) {
    int[] columnOf = new int[starts[starts.length - 1]];
    long[] ids = number(feature, columnOf);
    int[] ends = new int[ids.length + 1];
    for (int entry = 0; entry < columnOf.length; entry++) {
      ends[columnOf[entry] + 1] += values[entry] != 0 ? 1 : 0;
    }
    Arrays.parallelPrefix(ends, Integer::sum);
    int[] next = ends.clone();
    int[] rowAfterLast = new int[ids.length];
    int[] rows = new int[ends[ids.length]];
    double[] kept = new double[rows.length];
    for (int i = 0; i + 1 < starts.length; i++) {
      for (int entry = starts[i]; entry < starts[i + 1]; entry++) {
        int j = columnOf[entry];
        if (rowAfterLast[j] == i + 1) {
          throw new BadInputException("row " + i + " has the feature " + ids[j] + " twice");
        }
        rowAfterLast[j] = i + 1;
        if (usable(values[entry], i, ids[j]) != 0) {
          rows[next[j]] = i;
          kept[next[j]++] = values[entry];
        }
      }
    }
    return ColumnBlock.of(ids, ends, rows, kept);
  }

  /** Returns the different ids, ascending, and fills in each entry's position among them. */
  private static long[] number(IntToLongFunction feature, int[] positions) {
    LongSummaryStatistics range =
        IntStream.range(0, positions.length).mapToLong(feature).summaryStatistics();
    check(range.getMin() >= 0, "the feature id " + range.getMin() + " is negative");
    if (positions.length == 0 || range.getMax() >= Math.min(1 << 30, 4L * positions.length)) {
      long[] sorted = IntStream.range(0, positions.length).mapToLong(feature).sorted().toArray();
      long[] ids =
          IntStream.range(0, sorted.length)
              .filter(k -> k == 0 || sorted[k] != sorted[k - 1])
              .mapToLong(k -> sorted[k])
              .toArray();
      Arrays.setAll(positions, entry -> Arrays.binarySearch(ids, feature.applyAsLong(entry)));
      return ids;
    }
    // Ids that lie close together are looked up in a table, which saves the sort.
    int[] table = new int[(int) range.getMax() + 1];
    for (int entry = 0; entry < positions.length; entry++) {
      table[(int) feature.applyAsLong(entry)] = 1;
    }
    long[] ids =
        IntStream.range(0, table.length).filter(id -> table[id] != 0).asLongStream().toArray();
    for (int j = 0; j < ids.length; j++) {
      table[(int) ids[j]] = j;
    }
    Arrays.setAll(positions, entry -> table[(int) feature.applyAsLong(entry)]);
    return ids;
  }

  private static void checkStarts(int[] starts, int[] indices, double[] values) {
    check(
        starts.length > 0
            && starts[0] == 0
            && IntStream.range(1, starts.length).allMatch(k -> starts[k] >= starts[k - 1])
            && starts[starts.length - 1] <= Math.min(indices.length, values.length),
        "the starts must rise from 0 to the number of entries");
  }

  private static double usable(double value, int row, long feature) {
    if (!Numbers.usable(value)) {
      throw new BadInputException(
          "row "
              + row
              + ", feature "
              + feature
              + ": the value "
              + Numbers.fault(Double.toString(value)));
    }
    return value;
  }

  private static void check(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }
}

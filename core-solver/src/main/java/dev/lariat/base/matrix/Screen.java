package dev.lariat.base.matrix;

import java.util.Arrays;

/**
 * Multiplies columns by a vector, and spends little on those whose product stays within a floor.
 *
 * <p>A column with too few entries to reach the floor is not read. A loop for each of the other
 * short columns would spend its time on mispredicted exits. So a run of them is summed in one loop,
 * and differences of the running sum rule out all but a few.
 */
final class Screen {
  private static final int SHORT_COLUMN = 64;
  private static final int RUN_COLUMNS = 256;

  /** A run of so few entries may have longer columns among its short ones. */
  private static final int MIXED_RUN = 2048;

  /**
   * Runs of short columns are left to the rule of size if it rules out those of so many entries.
   */
  private static final int TINY_COLUMN = 8;

  private final int[] starts;
  private final int[] rows;
  private final Values values;
  private final double floor;
  private final double[] vector;

  /** Columns of at most so many entries are not read. */
  final int harmless;

  private double[] sums = new double[0];

  Screen(int[] starts, int[] rows, Values values, double floor, double[] vector, double largest) {
    this.starts = starts;
    this.rows = rows;
    this.values = values;
    this.floor = floor * (1 - 1e-6);
    this.vector = vector;
    // A quotient that is not a number becomes 0.
    int most = (int) (this.floor / (largest * values.bound()));
    this.harmless = most >= TINY_COLUMN ? most : 0;
  }

  void fill(int columns, double[] out) {
    if (harmless > 0) {
      Arrays.fill(out, 0, columns, 0);
      for (int j = nextLong(0, columns); j < columns; j = nextLong(j + 1, columns)) {
        out[j] = dot(j);
      }
      return;
    }
    for (int j = 0; j < columns; ) {
      int end = floor > 0 ? endOfShortRun(j, Math.min(columns, j + RUN_COLUMNS)) : j;
      if (end - j < 2) {
        out[j] = dot(j);
        j++;
      } else {
        if (sums.length <= starts[end] - starts[j]) {
          sums = new double[Math.max(MIXED_RUN, 2 * (starts[end] - starts[j])) + 1];
        }
        values.runningSums(rows, starts[j], starts[end], vector, sums);
        differences(j, end, out);
        j = end;
      }
    }
  }

  private double dot(int j) {
    return values.dot(rows, starts[j], starts[j + 1], vector);
  }

  private int nextLong(int from, int to) {
    int j = from;
    while (j < to && starts[j + 1] - starts[j] <= harmless) {
      j++;
    }
    return j;
  }

  private int endOfShortRun(int from, int to) {
    if (starts[to] - starts[from] <= MIXED_RUN) {
      return to;
    }
    int end = from;
    while (end < to && starts[end + 1] - starts[end] <= SHORT_COLUMN) {
      end++;
    }
    return end;
  }

  private void differences(int from, int to, double[] out) {
    Arrays.fill(out, from, to, 0);
    int first = starts[from];
    for (int j = nextOpen(from, to, first); j < to; j = nextOpen(j + 1, to, first)) {
      out[j] = dot(j);
    }
  }

  /** The next column that the sums, which begin at the entry {@code first}, do not rule out. */
  private int nextOpen(int from, int to, int first) {
    double[] running = sums;
    double before = running[starts[from] - first];
    for (int j = from; j < to; j++) {
      double after = running[starts[j + 1] - first];
      if (!(Math.abs(after - before) + MIXED_RUN * 0x1p-51 * Math.abs(before) <= floor)) {
        return j;
      }
      before = after;
    }
    return to;
  }
}

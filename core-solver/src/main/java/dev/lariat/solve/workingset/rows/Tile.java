package dev.lariat.solve.workingset.rows;

import org.jspecify.annotations.Nullable;

/**
 * The working set's entries in a band of rows, ordered by column. Vectors over the band stay in the
 * cache, and vectors over the columns are read from front to back. A column with many entries here
 * is a run; the entries of all others form one list, whose loop has no branch to mispredict.
 *
 * <p>Row vectors have the length {@link #ROWS}. Masking an index by it spares the range check.
 *
 * @param runStarts run k has the entries of {@code runs} from {@code runStarts[k]} to the next
 */
record Tile(int[] runColumns, int[] runStarts, Entries runs, int[] columns, Entries scattered) {
  /** Two vectors of this length fit a second-level cache of 512 kB. */
  static final int ROWS = 1 << 14;

  /** Rows within the band, and values unless all are 1. */
  record Entries(char[] rows, double @Nullable [] values) {
    double value(int e) {
      return values == null ? 1 : values[e];
    }
  }

  /** Adds this tile times x to the scores. */
  void multiply(double[] x, double[] scores) {
    for (int k = 0; k < runColumns.length; k++) {
      double factor = x[runColumns[k]];
      if (factor != 0) {
        addRun(runStarts[k], runStarts[k + 1], factor, scores);
      }
    }
    char[] rows = scattered.rows();
    double[] values = scattered.values();
    int mask = scores.length - 1;
    if (values == null) {
      for (int e = 0; e < columns.length; e++) {
        scores[rows[e] & mask] += x[columns[e]];
      }
    } else {
      for (int e = 0; e < columns.length; e++) {
        scores[rows[e] & mask] += x[columns[e]] * values[e];
      }
    }
  }

  private void addRun(int from, int to, double factor, double[] scores) {
    char[] rows = runs.rows();
    double[] values = runs.values();
    int mask = scores.length - 1;
    if (values == null) {
      for (int e = from; e < to; e++) {
        scores[rows[e] & mask] += factor;
      }
    } else {
      for (int e = from; e < to; e++) {
        scores[rows[e] & mask] += factor * values[e];
      }
    }
  }

  /** Adds each column's product with the row vector to its sum. */
  void addProducts(double[] vector, double[] sums) {
    for (int k = 0; k < runColumns.length; k++) {
      sums[runColumns[k]] += dotRun(runStarts[k], runStarts[k + 1], vector);
    }
    char[] rows = scattered.rows();
    double[] values = scattered.values();
    int mask = vector.length - 1;
    if (values == null) {
      for (int e = 0; e < columns.length; e++) {
        sums[columns[e]] += vector[rows[e] & mask];
      }
    } else {
      for (int e = 0; e < columns.length; e++) {
        sums[columns[e]] += vector[rows[e] & mask] * values[e];
      }
    }
  }

  private double dotRun(int from, int to, double[] vector) {
    char[] rows = runs.rows();
    double[] values = runs.values();
    int mask = vector.length - 1;
    double even = 0;
    double odd = 0;
    int e = from;
    if (values == null) {
      for (; e < to - 3; e += 4) {
        even += vector[rows[e] & mask] + vector[rows[e + 2] & mask];
        odd += vector[rows[e + 1] & mask] + vector[rows[e + 3] & mask];
      }
    } else {
      for (; e < to - 3; e += 4) {
        even += vector[rows[e] & mask] * values[e] + vector[rows[e + 2] & mask] * values[e + 2];
        odd +=
            vector[rows[e + 1] & mask] * values[e + 1] + vector[rows[e + 3] & mask] * values[e + 3];
      }
    }
    for (; e < to; e++) {
      even += vector[rows[e] & mask] * runs.value(e);
    }
    return even + odd;
  }

  /** Adds Σᵢ weightsᵢ aᵢⱼ² to each column's sum. */
  void addSquares(double[] weights, double[] sums) {
    for (int k = 0; k < runColumns.length; k++) {
      double sum = 0;
      for (int e = runStarts[k]; e < runStarts[k + 1]; e++) {
        sum += weights[runs.rows()[e]] * runs.value(e) * runs.value(e);
      }
      sums[runColumns[k]] += sum;
    }
    for (int e = 0; e < columns.length; e++) {
      sums[columns[e]] += weights[scattered.rows()[e]] * scattered.value(e) * scattered.value(e);
    }
  }
}

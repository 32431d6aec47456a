package dev.lariat.solve.workingset.rows;

import org.jspecify.annotations.Nullable;

/**
 * The working set's entries in a band of rows. Vectors over the band stay in the cache, and a
 * {@link SlotVector} is read from front to back. A column with many entries here is a run. The
 * entries of the other common columns form one list by slot, whose loop has no branch to
 * mispredict, and those of the rare columns another.
 *
 * <p>Row vectors have the length {@link #ROWS}. Masking an index by it spares the range check.
 *
 * @param runStarts run k has the entries of {@code runs} from {@code runStarts[k]} to the next
 * @param firstRare the slots of the rare entries count up from this
 */
record Tile(
    int[] runSlots,
    int[] runStarts,
    Entries runs,
    int[] slots,
    Entries scattered,
    int firstRare,
    Entries rare) {
  /** Two vectors of this length fit a second-level cache of 512 kB. */
  static final int ROWS = 1 << 14;

  /** Rows within the band, and values unless all are 1. */
  record Entries(char[] rows, double @Nullable [] values) {
    double value(int e) {
      return values == null ? 1 : values[e];
    }

    void set(int e, int row, double value) {
      rows[e] = (char) row;
      if (values != null) {
        values[e] = value;
      }
    }
  }

  /** Sees some entries of one slot. A column's rows come in ascending order. */
  interface Visitor {
    void visit(int slot, Entries entries, int from, int to);
  }

  /** Visits all entries. The rare ones' slots are raised by the number of common slots. */
  void forEach(int common, Visitor visitor) {
    for (int k = 0; k < runSlots.length; k++) {
      visitor.visit(runSlots[k], runs, runStarts[k], runStarts[k + 1]);
    }
    for (int e = 0; e < slots.length; e++) {
      visitor.visit(slots[e], scattered, e, e + 1);
    }
    for (int e = 0; e < rare.rows().length; e++) {
      visitor.visit(common + firstRare + e, rare, e, e + 1);
    }
  }

  /** Adds this tile times x to the scores. */
  void multiply(SlotVector x, double[] scores) {
    multiplyCommon(x.common(), scores);
    char[] rows = rare.rows();
    double[] factors = x.rare();
    int mask = scores.length - 1;
    for (int e = 0; e < rows.length; e++) {
      scores[rows[e] & mask] += factors[firstRare + e] * rare.value(e);
    }
  }

  private void multiplyCommon(double[] x, double[] scores) {
    for (int k = 0; k < runSlots.length; k++) {
      double factor = x[runSlots[k]];
      if (factor != 0) {
        addRun(runStarts[k], runStarts[k + 1], factor, scores);
      }
    }
    char[] rows = scattered.rows();
    double[] values = scattered.values();
    int mask = scores.length - 1;
    if (values == null) {
      for (int e = 0; e < slots.length; e++) {
        scores[rows[e] & mask] += x[slots[e]];
      }
    } else {
      for (int e = 0; e < slots.length; e++) {
        scores[rows[e] & mask] += x[slots[e]] * values[e];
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

  /** Adds each common column's product with the row vector to its sum, and sets the rare ones. */
  void addProducts(double[] vector, SlotVector sums) {
    addCommonProducts(vector, sums.common());
    char[] rows = rare.rows();
    double[] products = sums.rare();
    int mask = vector.length - 1;
    for (int e = 0; e < rows.length; e++) {
      products[firstRare + e] = vector[rows[e] & mask] * rare.value(e);
    }
  }

  private void addCommonProducts(double[] vector, double[] sums) {
    for (int k = 0; k < runSlots.length; k++) {
      sums[runSlots[k]] += dotRun(runStarts[k], runStarts[k + 1], vector);
    }
    char[] rows = scattered.rows();
    double[] values = scattered.values();
    int mask = vector.length - 1;
    if (values == null) {
      for (int e = 0; e < slots.length; e++) {
        sums[slots[e]] += vector[rows[e] & mask];
      }
    } else {
      for (int e = 0; e < slots.length; e++) {
        sums[slots[e]] += vector[rows[e] & mask] * values[e];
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

  /** The same for Σᵢ weightsᵢ aᵢⱼ². */
  void addSquares(double[] weights, SlotVector squares) {
    for (int e = 0; e < rare.rows().length; e++) {
      squares.rare()[firstRare + e] = weights[rare.rows()[e]] * rare.value(e) * rare.value(e);
    }
    double[] sums = squares.common();
    for (int k = 0; k < runSlots.length; k++) {
      double sum = 0;
      for (int e = runStarts[k]; e < runStarts[k + 1]; e++) {
        sum += weights[runs.rows()[e]] * runs.value(e) * runs.value(e);
      }
      sums[runSlots[k]] += sum;
    }
    for (int e = 0; e < slots.length; e++) {
      sums[slots[e]] += weights[scattered.rows()[e]] * scattered.value(e) * scattered.value(e);
    }
  }
}

package dev.lariat.base.matrix;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A vector over the rows as it travels: a value for every row if {@code rows} is null, else values
 * for the listed ascending rows.
 */
public record RowVector(int @Nullable [] rows, double[] values) implements Serializable {
  public static final RowVector ZERO = new RowVector(new int[0], new double[0]);

  /** The smaller form of a vector, which the caller gives up. */
  public static RowVector of(double[] dense) {
    int count = 0;
    for (double value : dense) {
      count += value != 0 ? 1 : 0;
    }
    if (2L * count > dense.length) {
      return new RowVector(null, dense);
    }
    int[] rows = new int[count];
    double[] values = new double[count];
    for (int i = 0, k = 0; k < count; i++) {
      if (dense[i] != 0) {
        rows[k] = i;
        values[k++] = dense[i];
      }
    }
    return new RowVector(rows, values);
  }

  public void addTo(double[] sum) {
    if (rows == null) {
      for (int i = 0; i < values.length; i++) {
        sum[i] += values[i];
      }
    } else {
      for (int k = 0; k < rows.length; k++) {
        sum[rows[k]] += values[k];
      }
    }
  }

  /** The rows from {@code from} up to {@code to}, numbered from 0. */
  public RowVector slice(int from, int to) {
    if (rows == null) {
      return new RowVector(null, Arrays.copyOfRange(values, from, to));
    }
    int first = firstAtOrAfter(rows, from);
    int[] shifted = Arrays.copyOfRange(rows, first, firstAtOrAfter(rows, to));
    for (int k = 0; k < shifted.length; k++) {
      shifted[k] -= from;
    }
    return new RowVector(shifted, Arrays.copyOfRange(values, first, first + shifted.length));
  }

  public long bytes() {
    return (rows == null ? 8L : 12L) * values.length;
  }

  private static int firstAtOrAfter(int[] rows, int row) {
    int position = Arrays.binarySearch(rows, row);
    return position < 0 ? -position - 1 : position;
  }
}

package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.ThreadBuffer;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowBand;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Products AᵀDA of sparse columns, at a cost of one step for each pair of entries in a row. */
final class SparseProducts {
  private static final int ENTRIES_PER_PART = 50_000;

  /** Gaps of so many rows without weight are not read. */
  private static final int GAP = 256;

  private static final int MOST_PARTS = 8;
  private static final ThreadBuffer<double[][][]> TRIANGLES = new ThreadBuffer<>();

  private SparseProducts() {}

  /** Adds the product of columns j and k to {@code out[j][k]}, for j ≥ known and k ≤ j. */
  static void addTo(
      double[][] out, ColumnList columns, int known, double[] weights, Workers workers) {
    int size = columns.columns();
    long entries = columns.entries();
    // Each further part of the rows needs sums of its own.
    long affordable = Math.max(2, entries / ((long) size * (size - known)));
    int parts =
        (int) Math.max(1, Math.min(Math.min(MOST_PARTS, affordable), entries / ENTRIES_PER_PART));
    double[][][] sums = new double[Integer.highestOneBit(parts)][][];
    double[][][] spare = TRIANGLES.take();
    double[][][] triangles = spare == null ? new double[MOST_PARTS][][] : spare;
    workers.run(
        sums.length,
        part -> {
          if (part > 0) {
            triangles[part] = triangle(triangles[part], known, size);
          }
          sums[part] = part == 0 ? out : triangles[part];
          int from = (int) ((long) weights.length * part / sums.length);
          int to = (int) ((long) weights.length * (part + 1) / sums.length);
          addRows(sums[part], columns, known, weights, from, to, workers);
        });
    for (int part = 1; part < sums.length; part++) {
      for (int j = known; j < size; j++) {
        add(out[j], sums[part][j]);
      }
    }
    TRIANGLES.leave(triangles);
  }

  /**
   * A triangle whose rows from {@code known} on are 0, made of an older one's where it has them.
   */
  private static double[][] triangle(double @Nullable [][] old, int known, int size) {
    double[][] rows = old == null ? new double[size][] : Arrays.copyOf(old, size);
    for (int j = known; j < size; j++) {
      if (rows[j] == null) {
        rows[j] = new double[j + 1];
      } else {
        Arrays.fill(rows[j], 0);
      }
    }
    return rows;
  }

  private static void add(double[] row, double[] start) {
    for (int k = 0; k < start.length; k++) {
      row[k] += start[k];
    }
  }

  private static void addRows(
      double[][] out,
      ColumnList columns,
      int known,
      double[] weights,
      int from,
      int to,
      Workers workers) {
    try (RowBand band = new RowBand(columns, weights.length)) {
      for (int first = from, end = from; first < to; first = end) {
        while (first < to && weights[first] == 0) {
          first++;
        }
        end = endOfStretch(weights, first, to);
        for (band.open(first, end); band.advance(); ) {
          workers.beat();
          for (int k = 0; k < band.size(); k++) {
            addRow(
                band.columns(),
                band.values(),
                band.start(k),
                band.start(k + 1),
                weights[band.row(k)],
                known,
                out);
          }
        }
      }
    }
  }

  /** The row after the last that has a weight, before the next gap. */
  private static int endOfStretch(double[] weights, int first, int to) {
    int end = first;
    for (int i = first; i < to && i - end < GAP; i++) {
      end = weights[i] == 0 ? end : i + 1;
    }
    return end;
  }

  /** Adds the products of one row's entries, which ascend by column, as {@link #addTo} does. */
  static void addRow(
      int[] columns, double[] values, int from, int to, double weight, int known, double[][] out) {
    int e = to - 1;
    // Two entries at a time share the loads of the others.
    for (; e > from && columns[e - 1] >= known; e -= 2) {
      double[] row = out[columns[e]];
      double[] before = out[columns[e - 1]];
      double factor = weight * values[e];
      double factorBefore = weight * values[e - 1];
      for (int other = from; other < e; other++) {
        int column = columns[other];
        double value = values[other];
        row[column] += factor * value;
        before[column] += factorBefore * value;
      }
      row[columns[e]] += factor * values[e];
    }
    if (e >= from && columns[e] >= known) {
      double[] row = out[columns[e]];
      double factor = weight * values[e];
      for (int other = from; other <= e; other++) {
        row[columns[other]] += factor * values[other];
      }
    }
  }
}

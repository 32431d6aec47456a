package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowMajor;
import dev.lariat.base.matrix.SortedIds;
import java.util.List;

/**
 * The Gram matrix of a few long, sparse columns and a column of ones. It is updated from the rows
 * whose curvature has drifted, as glum does, and is exact for the curvatures that it has taken.
 */
final class HeadGram {
  /** A row's curvature may be off by this share. A Newton step then leaves about as much. */
  private static final double DRIFT = 0.03;

  /** Rounding gathers in the updates, so the matrix is made anew after this many per row. */
  private static final int MOST_UPDATES = 20;

  /** The same once the curvatures have shrunk to this share of what the sums have held. */
  private static final double LEAST_SHARE = 1e-3;

  private ColumnList held = ColumnList.EMPTY;
  private RowMajor byRow = RowMajor.of(held, 0);

  /** The last row is that of the ones. */
  private double[][] lower = new double[0][];

  private double[] taken = new double[0];
  private long updates;
  private double largest;

  /** Follows the curvatures, and returns the matrix of these columns, with the ones last. */
  double[][] of(ColumnList columns, double[] curvature) {
    long[] ids = SortedIds.union(held.ids(), columns.ids());
    boolean grows = ids.length > held.columns() || taken.length == 0;
    if (grows) {
      boolean keeps = ids.length <= 2 * columns.columns();
      held = keeps ? ColumnList.collect(ids, List.of(held, columns)) : columns;
      byRow = RowMajor.of(held, curvature.length);
    }
    int ones = held.columns();
    if (grows || updates > (long) MOST_UPDATES * taken.length) {
      clear(curvature.length);
    }
    follow(curvature);
    if (lower[ones][ones] < LEAST_SHARE * largest) {
      clear(curvature.length);
      follow(curvature);
    }
    int[] slots = SortedIds.positions(columns.ids(), held.ids());
    double[][] matrix = new double[slots.length + 1][slots.length + 1];
    for (int k = 0; k < matrix.length; k++) {
      for (int l = 0; l <= k; l++) {
        matrix[k][l] =
            lower[k < slots.length ? slots[k] : ones][l < slots.length ? slots[l] : ones];
        matrix[l][k] = matrix[k][l];
      }
    }
    return matrix;
  }

  /** The curvatures for which the last matrix is exact. The next call changes the array. */
  double[] curvature() {
    return taken;
  }

  private void clear(int rows) {
    lower = new double[held.columns() + 1][held.columns() + 1];
    taken = new double[rows];
    updates = 0;
    largest = 0;
  }

  private void follow(double[] curvature) {
    for (int i = 0; i < taken.length; i++) {
      double change = curvature[i] - taken[i];
      if (Math.abs(change) > DRIFT * taken[i]) {
        addRow(byRow.starts()[i], byRow.starts()[i + 1], change);
        taken[i] = curvature[i];
        updates++;
      }
    }
    largest = Math.max(largest, lower[held.columns()][held.columns()]);
  }

  private void addRow(int from, int to, double weight) {
    int[] columns = byRow.columns();
    double[] values = byRow.values();
    double[] ones = lower[lower.length - 1];
    ones[ones.length - 1] += weight;
    for (int e = from; e < to; e++) {
      double[] row = lower[columns[e]];
      double factor = weight * values[e];
      ones[columns[e]] += factor;
      for (int other = from; other <= e; other++) {
        row[columns[other]] += factor * values[other];
      }
    }
  }
}

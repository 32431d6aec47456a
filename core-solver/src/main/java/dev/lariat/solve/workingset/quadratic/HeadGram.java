package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowMajor;
import dev.lariat.base.matrix.SortedIds;
import java.util.Arrays;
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

  /** The rows of the latest update, and how their curvatures changed. */
  private int[] moved = new int[0];

  private double[] changes = new double[0];
  private int count;
  private boolean anew;

  /**
   * The matrix after an update, and what that did. The next one changes the arrays.
   *
   * @param matrix that of the given columns, with the ones last
   * @param slots for each of its rows, the column's number in {@code byRow}
   * @param curvature those for which the matrix is exact
   * @param anew whether it started from nothing, and so the slots may have changed
   * @param count of the {@code rows} whose curvatures moved, by the {@code changes}
   */
  record Update(
      double[][] matrix,
      int[] slots,
      RowMajor byRow,
      double[] curvature,
      boolean anew,
      int count,
      int[] rows,
      double[] changes) {}

  /** Follows the curvatures, for these columns. */
  Update of(ColumnList columns, double[] curvature) {
    anew = false;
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
    int[] slots =
        Arrays.copyOf(SortedIds.positions(columns.ids(), held.ids()), columns.columns() + 1);
    slots[columns.columns()] = ones;
    double[][] matrix = new double[slots.length][slots.length];
    for (int k = 0; k < matrix.length; k++) {
      for (int l = 0; l <= k; l++) {
        matrix[k][l] = lower[slots[k]][slots[l]];
        matrix[l][k] = matrix[k][l];
      }
    }
    return new Update(matrix, slots, byRow, taken, anew, count, moved, changes);
  }

  private void clear(int rows) {
    lower = new double[held.columns() + 1][held.columns() + 1];
    taken = new double[rows];
    moved = moved.length == rows ? moved : new int[rows];
    changes = changes.length == rows ? changes : new double[rows];
    anew = true;
    updates = 0;
    largest = 0;
  }

  private void follow(double[] curvature) {
    count = listDrifted(curvature);
    for (int k = 0; k < count; k++) {
      int i = moved[k];
      changes[k] = curvature[i] - taken[i];
      addRow(byRow.starts()[i], byRow.starts()[i + 1], changes[k]);
      taken[i] = curvature[i];
    }
    updates += count;
    largest = Math.max(largest, lower[held.columns()][held.columns()]);
  }

  private int listDrifted(double[] curvature) {
    int found = 0;
    for (int i = 0; i < taken.length; i++) {
      moved[found] = i;
      // The sign bit counts the row: a branch here would be as good as random.
      double room = DRIFT * taken[i] - Math.abs(curvature[i] - taken[i]);
      found += (int) (Double.doubleToRawLongBits(room) >>> 63);
    }
    return found;
  }

  private void addRow(int from, int to, double weight) {
    int[] columns = byRow.columns();
    double[] values = byRow.values();
    double[] ones = lower[lower.length - 1];
    ones[ones.length - 1] += weight;
    for (int e = from; e < to; e++) {
      ones[columns[e]] += weight * values[e];
    }
    SparseProducts.addRow(columns, values, from, to, weight, 0, lower);
  }
}

package dev.lariat.solve.workingset.newton;

import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.ColumnList;

/** A share of the rows that is enough for an approximate Hessian of a tall working set. */
final class RowSample {
  private static final int MOST_STRIDE = 8;
  private static final int ROWS_PER_COLUMN = 16;

  /** With fewer, the sample misses the rows in which near-copies of a column differ. */
  private static final int ENTRIES_PER_COLUMN = 200;

  private static final int LEAST_PANELS = 8;

  private RowSample() {}

  /** The power of two k for which one row in k will do. */
  static int stride(ColumnList columns, int rows) {
    int needed =
        Math.max(
            ROWS_PER_COLUMN * Math.min(columns.columns(), 1 << 20),
            LEAST_PANELS * PanelProducts.PANEL_ROWS);
    int stride = Math.min(MOST_STRIDE, rows / needed);
    for (int j = 0; j < columns.columns(); j++) {
      stride = Math.min(stride, columns.size(j) / ENTRIES_PER_COLUMN);
    }
    return Integer.highestOneBit(Math.max(1, stride));
  }

  /** The curvatures with all but one panel of rows in {@code stride} set to 0. */
  static double[] thin(double[] curvature, int stride) {
    if (stride == 1) {
      return curvature;
    }
    double[] thin = new double[curvature.length];
    for (long first = 0; first < thin.length; first += (long) stride * PanelProducts.PANEL_ROWS) {
      int length = (int) Math.min(PanelProducts.PANEL_ROWS, thin.length - first);
      System.arraycopy(curvature, (int) first, thin, (int) first, length);
    }
    return thin;
  }
}

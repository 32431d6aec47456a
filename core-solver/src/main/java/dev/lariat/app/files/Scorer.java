package dev.lariat.app.files;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import java.io.Serializable;
import java.util.Arrays;

/** Computes a·x for rows or from columns. A feature that the model lacks counts as 0. */
public record Scorer(Coefficients coefficients) implements Serializable {
  /** Row r has the entries from {@code starts[r]} up to {@code starts[r + 1]}, ids ascending. */
  public double[] ofRows(int rows, int[] starts, long[] ids, double[] values) {
    long[] known = coefficients.ids();
    double[] products = new double[rows];
    for (int row = 0; row < rows; row++) {
      int from = 0;
      for (int entry = starts[row]; entry < starts[row + 1] && from < known.length; entry++) {
        int position =
            known[from] == ids[entry]
                ? from
                : Arrays.binarySearch(known, from, known.length, ids[entry]);
        if (position >= 0) {
          products[row] += coefficients.values()[position] * values[entry];
        }
        from = position >= 0 ? position + 1 : -position - 1;
      }
    }
    return products;
  }

  /** These columns' share of every row's product. */
  public double[] ofColumns(int rows, ColumnSource columns) {
    ColumnBlock used = columns.select(coefficients.ids());
    double[] products = new double[rows];
    used.addProduct(coefficients.at(used.ids()), products);
    return products;
  }
}

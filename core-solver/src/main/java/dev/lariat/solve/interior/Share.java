package dev.lariat.solve.interior;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import java.io.Serializable;

/**
 * A partition's share of a saddle-point problem: its columns of M, and the terms of their
 * variables.
 *
 * @param bordered whether every column has a further 1 in the last row
 */
public record Share(ColumnList columns, boolean bordered, Terms terms) {
  /** Finds the share of a partition, whose state names the columns. */
  public interface Source extends Serializable {
    Share of(Partition partition, long[] ids);
  }

  /** Mᵀq. */
  double[] dots(double[] shared) {
    double[] dots = columns.dots(shared, Workers.SERIAL);
    Vectors.shift(dots, bordered ? shared[shared.length - 1] : 0);
    return dots;
  }

  /** M·p. */
  double[] times(double[] variables, int rows) {
    double[] product = columns.product(variables, rows, Workers.SERIAL);
    product[rows - 1] += bordered ? Vectors.sum(variables) : 0;
    return product;
  }

  /** The upper triangle of M·W·Mᵀ, packed by columns. */
  double[] outerProducts(double[] weights, int rows) {
    double[] square = new double[rows * rows];
    PanelProducts.addOuterProducts(columns, weights, rows, square, Workers.SERIAL);
    if (bordered) {
      System.arraycopy(times(weights, rows), 0, square, (rows - 1) * rows, rows);
    }
    double[] packed = new double[rows * (rows + 1) / 2];
    for (int i = 0; i < rows; i++) {
      System.arraycopy(square, i * rows, packed, i * (i + 1) / 2, i + 1);
    }
    return packed;
  }
}

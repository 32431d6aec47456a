package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import java.util.List;

/**
 * The matrix A·W·Aᵀ of rows × rows, for weights W by column. It is updated by the columns whose
 * weights change by more than a common factor, so following λ costs nothing.
 */
final class RowKernel {
  private final Workers workers;

  /** The kernel is {@code scale} · Σ weights[j] · aⱼaⱼᵀ over the held columns. */
  private double[] upper = new double[0];

  private ColumnList held = ColumnList.EMPTY;
  private double[] weights = new double[0];
  private double scale = 1;

  RowKernel(Workers workers) {
    this.workers = workers;
  }

  void update(ColumnList columns, double[] wanted, int rows) {
    long[] ids = SortedIds.union(held.ids(), columns.ids());
    ColumnList all =
        ids.length == columns.columns() ? columns : ColumnList.collect(ids, List.of(held, columns));
    double[] old = new Coefficients(held.ids(), weights).at(ids);
    double[] target = new Coefficients(columns.ids(), wanted).at(ids);
    // Columns with a proximal term have the largest weights, and do not follow λ.
    double least = Double.POSITIVE_INFINITY;
    for (int j = 0; j < ids.length; j++) {
      if (old[j] > 0 && target[j] > 0 && target[j] < least) {
        least = target[j];
        scale = target[j] / old[j];
      }
    }
    double[] changes = new double[ids.length];
    for (int j = 0; j < ids.length; j++) {
      double change = target[j] / scale - old[j];
      changes[j] = Math.abs(change) > 1e-12 * old[j] ? change : 0;
    }
    int changed = Vectors.nonzeros(changes);
    if (upper.length == 0 || changed >= Vectors.nonzeros(target)) {
      upper = new double[rows * rows];
      scale = 1;
      old = new double[ids.length];
      changes = target;
      changed = ids.length;
    }
    if (changed > 0) {
      PanelProducts.addOuterProducts(all, changes, rows, upper, workers);
      Vectors.add(old, 1, changes);
    }
    held = all;
    weights = old;
  }

  /** Multiplies all weights by a factor. */
  void scale(double factor) {
    scale *= factor;
  }

  /** Factors I + B·W·Bᵀ, given √D. */
  void factor(RowSystem system, double[] roots) {
    system.factor(upper, scale, roots);
  }

  double[] times(double[] vector) {
    return PanelProducts.symmetricProduct(upper, scale, vector);
  }

  /** Lets go of the matrix and its columns. */
  void forget() {
    upper = new double[0];
    held = ColumnList.EMPTY;
    weights = new double[0];
  }
}

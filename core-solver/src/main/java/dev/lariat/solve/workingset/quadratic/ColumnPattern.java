package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import org.jspecify.annotations.Nullable;

/** The part of a {@link ColumnHessian} that does not depend on the curvatures, and its arrays. */
final class ColumnPattern {
  /** Beyond this many columns their sketches would take more memory than clusters are worth. */
  private static final int MOST_CLUSTERED = 100_000;

  final ColumnList columns;
  final int[] starts;
  final int[] rows;
  final double[] values;

  private final int height;
  private final Workers workers;
  private int @Nullable [][] clusters;
  private @Nullable RowProducts rowProducts;

  ColumnPattern(ColumnList columns, int height, Workers workers) {
    int size = columns.columns();
    this.columns = columns;
    this.height = height;
    this.workers = workers;
    this.starts = new int[size + 1];
    for (int j = 0; j < size; j++) {
      starts[j + 1] = Math.addExact(starts[j], columns.size(j));
    }
    this.rows = new int[starts[size]];
    this.values = new double[starts[size]];
  }

  /** Found on first use, since columns in groups need none. */
  synchronized int[][] clusters() {
    if (clusters == null) {
      clusters =
          columns.columns() > MOST_CLUSTERED
              ? new int[0][]
              : Sketches.link(Sketches.of(columns, workers), height).smallClusters();
    }
    return clusters;
  }

  /** Made on first use, since passes alone solve many problems. */
  synchronized RowProducts rowProducts() {
    if (rowProducts == null) {
      rowProducts = new RowProducts(columns, height, workers);
    }
    return rowProducts;
  }
}

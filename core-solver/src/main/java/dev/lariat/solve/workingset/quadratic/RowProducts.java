package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowBand;
import dev.lariat.base.matrix.Vectors;

/**
 * Multiplies by AᵀDA row by row, which reads the matrix once and jumps about only in vectors as
 * long as the working set. Entries are floats in units of their column's length: conjugate
 * gradients need only a direction, and rounding the factor A leaves the product positive
 * semidefinite. The rows keep the order of their {@link RowBand}s.
 */
final class RowProducts {
  private final int[] order;
  private final int[] starts;
  private final int[] columns;
  private final float[] values;
  private final double[] lengths;
  private final int parts;
  private final Workers workers;

  RowProducts(ColumnList list, int rows, Workers workers) {
    this.order = new int[rows];
    this.starts = new int[rows + 1];
    this.columns = new int[Math.toIntExact(list.entries())];
    this.values = new float[columns.length];
    this.lengths = new double[list.columns()];
    for (int j = 0; j < lengths.length; j++) {
      lengths[j] = Math.sqrt(list.block(j).squaredNorm(list.position(j)));
    }
    this.parts = Math.max(1, Math.min(8, columns.length / Math.max(100_000, 8 * lengths.length)));
    this.workers = workers;
    starts[rows] = columns.length;
    workers.run(parts, part -> fill(list, firstRow(part), firstRow(part + 1)));
  }

  private int firstRow(int part) {
    return (int) ((long) order.length * part / parts);
  }

  private void fill(ColumnList list, int from, int to) {
    int[] firsts = list.firstEntries(from);
    int at = 0;
    for (int j = 0; j < firsts.length; j++) {
      at += firsts[j] - list.block(j).start(list.position(j));
    }
    int row = from;
    try (RowBand band = new RowBand(list, order.length)) {
      for (band.open(from, to); band.advance(); at += band.start(band.size())) {
        for (int k = 0; k < band.size(); k++) {
          order[row] = band.row(k);
          starts[row++] = at + band.start(k);
        }
        narrow(band, at);
      }
    }
  }

  private void narrow(RowBand band, int at) {
    int entries = band.start(band.size());
    System.arraycopy(band.columns(), 0, columns, at, entries);
    for (int e = 0; e < entries; e++) {
      double length = lengths[columns[at + e]];
      values[at + e] = length > 0 ? (float) (band.values()[e] / length) : 0;
    }
  }

  /** The product for the columns at the positions, with all others taken as 0. */
  double[] times(double[] curvature, int[] positions, double[] vector) {
    double[] full = new double[lengths.length];
    for (int k = 0; k < positions.length; k++) {
      full[positions[k]] = vector[k] * lengths[positions[k]];
    }
    double[][] sums = new double[parts][];
    workers.run(parts, part -> sums[part] = times(part, curvature, full));
    for (int part = 1; part < parts; part++) {
      Vectors.add(sums[0], 1, sums[part]);
    }
    double[] product = new double[positions.length];
    for (int k = 0; k < positions.length; k++) {
      product[k] = sums[0][positions[k]] * lengths[positions[k]];
    }
    return product;
  }

  private double[] times(int part, double[] curvature, double[] vector) {
    double[] sum = new double[vector.length];
    for (int k = firstRow(part), to = firstRow(part + 1); k < to; k++) {
      addRow(starts[k], starts[k + 1], curvature[order[k]], vector, sum);
    }
    return sum;
  }

  private void addRow(int from, int to, double weight, double[] vector, double[] sum) {
    double even = 0;
    double odd = 0;
    int e = from;
    for (; e < to - 1; e += 2) {
      even += values[e] * vector[columns[e]];
      odd += values[e + 1] * vector[columns[e + 1]];
    }
    double score = weight * ((e < to ? even + values[e] * vector[columns[e]] : even) + odd);
    for (e = from; e < to; e++) {
      sum[columns[e]] += score * values[e];
    }
  }
}

package dev.lariat.base.blas;

import dev.lariat.base.Workers;

/**
 * Inverts a positive definite matrix by sweeping blocks of pivots (Goodnight, "A tutorial on the
 * SWEEP operator"). It uses no BLAS, so that a fit on sparse data has the same bits on every
 * machine; the inner loops are of the kind that the JVM vectorises.
 */
public final class SymmetricInverse {
  private static final int BLOCK = 16;
  private static final int ROWS_PER_TASK = 64;

  /** A smaller matrix is done before a second thread has woken. */
  private static final int SMALL = 400;

  /** A pivot that has shrunk to this share of its first value is rounding, and is kept there. */
  private static final double LEAST_PIVOT = 1e-13;

  private SymmetricInverse() {}

  /** Replaces a square matrix, of which only the lower triangle is read, by its inverse. */
  public static void invert(double[][] matrix, Workers threads) {
    int size = matrix.length;
    Workers workers = size < SMALL ? Workers.SERIAL : threads;
    double[] floors = new double[size];
    for (int i = 0; i < size; i++) {
      floors[i] = LEAST_PIVOT * matrix[i][i];
    }
    double[][] pivotRows = new double[BLOCK][size];
    double[][] solved = new double[BLOCK][size];
    for (int from = 0; from < size; from += BLOCK) {
      int count = Math.min(BLOCK, size - from);
      for (int k = 0; k < count; k++) {
        for (int j = 0; j < size; j++) {
          pivotRows[k][j] = j <= from + k ? matrix[from + k][j] : matrix[j][from + k];
        }
        System.arraycopy(pivotRows[k], 0, solved[k], 0, size);
      }
      solveRows(solved, from, count, floors);
      workers.run(
          (size + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
          task -> {
            int end = size - task * ROWS_PER_TASK;
            for (int i = Math.max(0, end - ROWS_PER_TASK); i < end; i++) {
              eliminate(matrix[i], i, pivotRows, solved, count);
            }
          });
      store(matrix, solved, from, count);
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = -matrix[i][j];
        matrix[j][i] = matrix[i][j];
      }
    }
  }

  /** With P the pivots' block, multiplies the rows by P⁻¹, and leaves P⁻¹ in the place of P. */
  private static void solveRows(double[][] rows, int from, int count, double[] floors) {
    for (int k = 0; k < count; k++) {
      double[] own = rows[k];
      double inverse = 1 / Math.max(own[from + k], floors[from + k]);
      own[from + k] = 1;
      for (int j = 0; j < own.length; j++) {
        own[j] *= inverse;
      }
      for (int other = 0; other < count; other++) {
        if (other != k) {
          double factor = rows[other][from + k];
          rows[other][from + k] = 0;
          subtract(rows[other], own.length, factor, own);
        }
      }
    }
  }

  private static void eliminate(double[] row, int i, double[][] pivots, double[][] by, int count) {
    int k = 0;
    for (; k < count - 3; k += 4) {
      subtract(row, i + 1, pivots[k][i], by[k], pivots[k + 1][i], by[k + 1]);
      subtract(row, i + 1, pivots[k + 2][i], by[k + 2], pivots[k + 3][i], by[k + 3]);
    }
    for (; k < count; k++) {
      subtract(row, i + 1, pivots[k][i], by[k]);
    }
  }

  private static void subtract(double[] row, int length, double a, double[] x) {
    for (int j = 0; j < length; j++) {
      row[j] -= a * x[j];
    }
  }

  private static void subtract(
      double[] row, int length, double a, double[] x, double b, double[] y) {
    for (int j = 0; j < length; j++) {
      row[j] -= a * x[j] + b * y[j];
    }
  }

  private static void store(double[][] matrix, double[][] solved, int from, int count) {
    for (int k = 0; k < count; k++) {
      System.arraycopy(solved[k], 0, matrix[from + k], 0, from);
      for (int j = from; j <= from + k; j++) {
        matrix[from + k][j] = -solved[k][j];
      }
    }
    for (int i = from + count; i < matrix.length; i++) {
      for (int k = 0; k < count; k++) {
        matrix[i][from + k] = solved[k][i];
      }
    }
  }

  /**
   * The product with a symmetric matrix, of which the vector's length of lower triangle is read.
   */
  public static double[] times(double[][] lower, double[] vector) {
    double[] product = new double[vector.length];
    for (int i = 0; i < vector.length; i++) {
      subtract(product, i, -vector[i], lower[i]);
      product[i] = dot(lower[i], i + 1, vector);
    }
    return product;
  }

  private static double dot(double[] row, int length, double[] vector) {
    double first = 0;
    double second = 0;
    int j = 0;
    for (; j < length - 3; j += 4) {
      first += row[j] * vector[j] + row[j + 2] * vector[j + 2];
      second += row[j + 1] * vector[j + 1] + row[j + 3] * vector[j + 3];
    }
    for (; j < length; j++) {
      first += row[j] * vector[j];
    }
    return first + second;
  }
}

package dev.lariat.solve.workingset.quadratic;

/**
 * L·Lᵀ of a matrix too small to repay a call of LAPACK. Copies of a column make it singular, so the
 * diagonal is raised a little: a step along such a direction is then long, but finite.
 */
final class SmallCholesky {
  static final double RIDGE = 1e-11;

  private final double[] packed;
  private final int size;

  /** Factors in place the lower triangle, packed by rows. Diagonal entries end up inverted. */
  SmallCholesky(double[] packed, int size) {
    this.packed = packed;
    this.size = size;
    for (int i = 0, row = 0; i < size; row += ++i) {
      double rest = packed[row + i];
      double least = RIDGE * rest;
      for (int j = 0, other = 0; j < i; other += ++j) {
        double sum = packed[row + j];
        for (int k = 0; k < j; k++) {
          sum -= packed[row + k] * packed[other + k];
        }
        sum *= packed[other + j];
        packed[row + j] = sum;
        rest -= sum * sum;
      }
      packed[row + i] = 1 / Math.sqrt(Math.abs(rest) + least);
    }
  }

  /** Overwrites the start of the vector with the inverse times it. */
  void solve(double[] vector) {
    int row = 0;
    for (int i = 0; i < size; row += ++i) {
      double sum = vector[i];
      for (int k = 0; k < i; k++) {
        sum -= packed[row + k] * vector[k];
      }
      vector[i] = sum * packed[row + i];
    }
    for (int i = size - 1; i >= 0; i--) {
      row -= i + 1;
      double value = vector[i] * packed[row + i];
      vector[i] = value;
      for (int k = 0; k < i; k++) {
        vector[k] -= packed[row + k] * value;
      }
    }
  }
}

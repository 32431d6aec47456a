package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.blas.Cholesky;
import dev.lariat.base.matrix.Vectors;

/**
 * The equations I + B·W·Bᵀ, with an unknown per row, where B = Q·√D·A and Q centres if there is an
 * intercept.
 */
final class RowSystem {
  /** The kernel and its factor then take 45 MB, and a factorisation about 0.05 s. */
  static final int MOST_ROWS = 1500;

  private final boolean centred;
  private final Cholesky cholesky = new Cholesky(1e-15);

  RowSystem(boolean centred) {
    this.centred = centred;
  }

  /** Factors the equations, given √D and the upper triangle of A·W·Aᵀ / scale. */
  void factor(double[] kernel, double scale, double[] roots) {
    int rows = roots.length;
    double total = Vectors.dot(roots, roots);
    double[] means = new double[rows];
    for (int i = 0; i < rows && centred; i++) {
      double share = roots[i] * roots[i] / total;
      double sum = share * kernel[i * rows + i];
      for (int k = 0; k < i; k++) {
        sum += roots[k] * roots[k] * kernel[i * rows + k] / total;
        means[k] += share * kernel[i * rows + k];
      }
      means[i] = sum;
    }
    Vectors.shift(means, -Vectors.dot(roots, means, roots) / total / 2);
    cholesky.clear();
    cholesky.append(
        rows,
        (i, out, at) -> {
          for (int k = 0; k <= i; k++) {
            out[at + k] =
                scale * roots[i] * roots[k] * (kernel[i * rows + k] - means[i] - means[k]);
          }
          out[at + i] += 1;
        });
  }

  /** The Cholesky factor of the equations. */
  Cholesky factor() {
    return cholesky;
  }

  /** Overwrites the vector with the solution. */
  void solve(double[] vector) {
    cholesky.solve(vector);
  }

  /** Takes off the part along √D, which the intercept absorbs. */
  double[] centre(double[] vector, double[] roots) {
    if (centred) {
      Vectors.add(vector, -Vectors.dot(vector, roots) / Vectors.dot(roots, roots), roots);
    }
    return vector;
  }
}

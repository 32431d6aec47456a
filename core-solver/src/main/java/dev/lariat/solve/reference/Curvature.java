package dev.lariat.solve.reference;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnBlock;
import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * The matrix M = (A − 1μᵀ)ᵀW(A − 1μᵀ) of one partition's columns A, never formed. W holds the rows'
 * weights, which add up to 1, and μ the columns' means if they are centred, else 0. Times the
 * loss's largest curvature, M bounds the Hessian, so its norms give the Lipschitz constants.
 */
final class Curvature {
  /** Lanczos's method is exact for a block of up to this many columns. */
  private static final int LANCZOS_STEPS = 60;

  private final ColumnBlock columns;
  private final double[] weights;
  private final double[] means;
  private final double[] diagonal;

  Curvature(ColumnBlock columns, double[] weights, boolean centred) {
    this.columns = columns;
    this.weights = weights;
    means = new double[columns.columns()];
    diagonal = new double[columns.columns()];
    long weighted = Arrays.stream(weights).filter(weight -> weight > 0).count();
    for (int j = 0; j < diagonal.length; j++) {
      means[j] = centred ? columns.dot(j, weights) : 0;
      diagonal[j] = centred ? variance(j, weighted) : columns.squaredNorm(j, weights);
    }
  }

  /** μⱼ. */
  double mean(int j) {
    return means[j];
  }

  /** Mⱼⱼ. */
  double diagonal(int j) {
    return diagonal[j];
  }

  /**
   * The largest eigenvalue of M's part on these columns. Beyond {@link #LANCZOS_STEPS} columns it
   * is approached from below; steps descend as long as it is above half the true value.
   *
   * @param scratch a 0 for each row, before the call and after it
   */
  double norm(int[] members, double[] scratch) {
    double scale = Arrays.stream(members).mapToDouble(this::diagonal).max().orElse(0);
    if (members.length == 1 || scale == 0 || Double.isInfinite(scale)) {
      return scale;
    }
    int steps = Math.min(members.length, LANCZOS_STEPS);
    double[] alpha = new double[steps];
    double[] beta = new double[steps];
    double[] before = new double[members.length];
    double[] vector = new double[members.length];
    Arrays.setAll(vector, c -> 1 + Seeds.mix(c) * 0x1p-62);
    normalise(vector);
    int k = 0;
    do {
      double[] next = times(members, vector, scratch);
      for (int c = 0; c < next.length; c++) {
        next[c] = next[c] / scale - (k == 0 ? 0 : beta[k - 1] * before[c]);
        alpha[k] += next[c] * vector[c];
      }
      for (int c = 0; c < next.length; c++) {
        next[c] -= alpha[k] * vector[c];
      }
      beta[k] = normalise(next);
      before = vector;
      vector = next;
    } while (beta[k++] > 1e-10 && k < steps);
    double largest =
        new EigenDecomposition(Arrays.copyOf(alpha, k), Arrays.copyOf(beta, k - 1))
            .getRealEigenvalue(0);
    return scale * Math.max(1, largest);
  }

  private double[] times(int[] members, double[] vector, double[] scratch) {
    double shift = 0;
    for (int c = 0; c < members.length; c++) {
      if (diagonal[members[c]] > 0) {
        columns.addTo(members[c], vector[c], scratch);
        shift += means[members[c]] * vector[c];
      }
    }
    double[] product = new double[members.length];
    for (int c = 0; c < members.length; c++) {
      int j = members[c];
      for (int e = columns.start(j); diagonal[j] > 0 && e < columns.start(j + 1); e++) {
        product[c] +=
            columns.value(e) * weights[columns.row(e)] * (scratch[columns.row(e)] - shift);
      }
    }
    for (int j : members) {
      for (int e = columns.start(j); e < columns.start(j + 1); e++) {
        scratch[columns.row(e)] = 0;
      }
    }
    return product;
  }

  /** Exactly 0 for a constant column, whatever the rounding of its mean. */
  private double variance(int j, long weightedRows) {
    double sum = 0;
    double covered = 0;
    long count = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int e = columns.start(j); e < columns.start(j + 1); e++) {
      double weight = weights[columns.row(e)];
      if (weight > 0) {
        double value = columns.value(e);
        sum += weight * (value - means[j]) * (value - means[j]);
        covered += weight;
        count++;
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    if (count == weightedRows) {
      return least == most ? 0 : sum;
    }
    return sum + Math.max(0, 1 - covered) * means[j] * means[j];
  }

  private static double normalise(double[] vector) {
    double length = Math.sqrt(Arrays.stream(vector).map(value -> value * value).sum());
    for (int c = 0; length > 0 && c < vector.length; c++) {
      vector[c] /= length;
    }
    return length;
  }
}

package dev.lariat.solve.interior;

import dev.lariat.objective.penalty.Penalty;

/**
 * A sum of one term per variable: linear·t + l1·|t| + l2·t²/2, on lower ≤ t ≤ upper.
 *
 * @param scale the size that each variable is expected to have, to within a few powers of ten
 */
public record Terms(
    double[] linear, double[] l1, double[] l2, double[] lower, double[] upper, double[] scale) {
  /** So many terms of 0, for the caller to fill. */
  public Terms(int size) {
    this(
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size],
        new double[size]);
  }

  int size() {
    return linear.length;
  }

  double value(double[] t) {
    double sum = 0;
    for (int j = 0; j < t.length; j++) {
      sum += linear[j] * t[j] + Penalty.term(l1[j], l2[j], t[j]);
    }
    return sum;
  }
}

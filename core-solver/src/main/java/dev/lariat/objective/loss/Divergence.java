package dev.lariat.objective.loss;

/** The Bregman divergences of the exponential and of the entropy, free of cancellation. */
final class Divergence {
  /** Up to here the series has converged to rounding; beyond it the formula loses under 7 bits. */
  private static final double SERIES = 0.125;

  private Divergence() {}

  /** exp(t) − 1 − t. */
  static double ofExp(double t) {
    return Math.abs(t) < SERIES ? series(t) : ofExp(t, Math.exp(t));
  }

  /** The same, given exp(t). */
  static double ofExp(double t, double exp) {
    return Math.abs(t) < SERIES ? series(t) : exp == Double.POSITIVE_INFINITY ? exp : exp - 1 - t;
  }

  /** q log(q / p) − q + p, given log p. It is infinite for q < 0. */
  static double relativeEntropy(double q, double logP) {
    if (q <= 0) {
      return q == 0 ? Math.exp(logP) : Double.POSITIVE_INFINITY;
    }
    double t = logP - Math.log(q);
    return t > 1 ? Math.exp(logP) - q * (1 + t) : q * ofExp(t);
  }

  /**
   * A bound on the {@link #relativeEntropy} of p + d to p, with u = d/p. For |u| < 1 it takes no
   * logarithm, since log(1 + u) ≤ u(6 + u)/(6 + 4u), and is too large by a share of about u²/18, at
   * most 6%. It is NaN outside the domain, at its edge, and where u would magnify the rounding of
   * p.
   */
  static double relativeEntropyNear(double p, double d) {
    double u = d / p;
    if (Math.abs(u) < 1) {
      return d * u * (3 + u) / (6 + 4 * u);
    }
    return u > 0 && u < 64 ? (p + d) * Math.log(1 + u) - d : Double.NaN;
  }

  private static double series(double t) {
    double tail = 1 / 40320.0 + t * (1 / 362880.0 + t * (1 / 3628800.0 + t * (1 / 39916800.0)));
    double middle = 1 / 120.0 + t * (1 / 720.0 + t * (1 / 5040.0 + t * tail));
    return t * t * (0.5 + t * (1 / 6.0 + t * (1 / 24.0 + t * middle)));
  }
}

package dev.lariat.objective.loss;

/** A convex loss ℓ(y, z) ≥ 0 of one row's score z, for a label y. Classes are −1 and +1. */
public interface Loss extends Family {
  double value(double y, double z);

  /** ∂ℓ/∂z, or a subgradient where there is none. */
  double derivative(double y, double z);

  /** ∂²ℓ/∂z², taken from one side where it jumps. */
  double curvature(double y, double z);

  /**
   * Returns Σ w·ℓ(y, z) over the rows in [from, to), and overwrites each z with w·∂ℓ/∂z and each
   * place of {@code curvatures} with w·∂²ℓ/∂z². Rows of weight 0 give 0, whatever their score. A
   * {@link #quadratic} loss must leave the curvatures as they are.
   */
  default double expand(double[] y, double[] z, double[] w, int from, int to, double[] curvatures) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      if (w[i] == 0) {
        curvatures[i] = 0;
        z[i] = 0;
      } else {
        sum += w[i] * value(y[i], z[i]);
        curvatures[i] = w[i] * curvature(y[i], z[i]);
        z[i] = w[i] * derivative(y[i], z[i]);
      }
    }
    return sum;
  }

  /** Whether the curvature is 1 at all scores, so that a Newton model is exact. */
  default boolean quadratic() {
    return false;
  }

  /**
   * ℓ(y, z) + ℓ*(y, u) − uz, with ℓ* the conjugate in z, free of cancellation. It is never
   * negative, 0 where u is the derivative, and infinite where no z has the derivative u.
   */
  double fenchelGap(double y, double z, double u);

  /**
   * A weighted row's {@link #fenchelGap} at the dual value {@code slope + miss}, from the weighted
   * derivatives at its score. It may be too large by a small share that shrinks with the miss, but
   * is never too small. It is NaN where the derivatives do not tell.
   */
  default double fenchelGapNear(double weight, double slope, double curvature, double miss) {
    return Double.NaN;
  }

  /** What the model predicts at a score: the mean, or the class as −1 or +1. */
  default double prediction(double z) {
    return classifies() ? (z > 0 ? 1 : -1) : link().mean(z);
  }

  @Override
  default Metric meanLoss() {
    return Metrics.mean("loss", (label, z) -> value(label, z[0]));
  }
}

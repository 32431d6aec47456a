package dev.lariat.solve.common;

/**
 * When a model at one λ is good enough. It knows nothing of how the distance was found: that is the
 * gap, or at λ = 0, where no gap exists, the largest partial derivative.
 */
public final class StoppingRule {
  /** The share of the null model's objective below which a gap is rounding. */
  private static final double NEGLIGIBLE = 1e-15;

  private final double tolerance;
  private final boolean byDerivative;
  private final double nullObjective;
  private double firstDerivative = Double.NaN;

  public StoppingRule(Settings settings, double lambda, double nullObjective) {
    this.tolerance = settings.tolerance();
    this.byDerivative = lambda == 0;
    this.nullObjective = nullObjective;
  }

  /**
   * At λ = 0 the tolerance counts from the null model's largest derivative. Takes that from the
   * first call, and returns it.
   */
  double firstDerivative(double largest) {
    if (Double.isNaN(firstDerivative)) {
      firstDerivative = largest;
    }
    return firstDerivative;
  }

  /** The distance at which a model of this objective meets the tolerance. */
  public double goal(double objective) {
    return byDerivative
        ? tolerance * firstDerivative
        : Math.max(tolerance * objective, NEGLIGIBLE * nullObjective);
  }

  public boolean met(double distance, double objective) {
    return distance <= goal(objective) && Double.isFinite(objective);
  }
}

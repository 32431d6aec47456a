package dev.lariat.solve.reference.theory;

import static dev.lariat.base.WrongCallException.require;

/**
 * What a bound promises: Prob(F(xₖ) − F* ≤ ε) ≥ 1 − ρ.
 *
 * @param initialError F(x₀) − F*, or any number above it
 * @param accuracy ε
 * @param risk ρ
 */
public record Goal(double initialError, double accuracy, double risk) {
  public Goal {
    positive(initialError, "the initial error");
    require(
        accuracy > 0 && accuracy < initialError,
        "the accuracy must be above 0 and below the initial error");
    require(risk > 0 && risk < 1, "the risk must be above 0 and below 1");
  }

  /** Theorem 1 (i), equation (19): enough iterations if E[ξₖ₊₁] ≤ ξₖ − ξₖ²/c. */
  double sublinear(double c) {
    return Math.ceil(c / accuracy * (1 - Math.log(risk)) + 2 - c / initialError);
  }

  /** Theorem 1 (ii), equation (20): enough iterations if E[ξₖ₊₁] ≤ (1 − 1/c)ξₖ. */
  double linear(double c) {
    return Math.ceil(c * (Math.log(initialError) - Math.log(accuracy) - Math.log(risk)));
  }

  static void positive(double value, String what) {
    require(value > 0 && Double.isFinite(value), what + " must be finite and above 0");
  }
}

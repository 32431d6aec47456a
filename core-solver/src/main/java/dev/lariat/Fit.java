package dev.lariat;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.solve.common.Solution;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** A fitted model with its certificate. Immutable. Check {@link #converged} before trusting it. */
public final class Fit {
  private final Coefficients coefficients;
  private final Solution solution;
  private final DoubleUnaryOperator prediction;

  Fit(Coefficients coefficients, Solution solution, DoubleUnaryOperator prediction) {
    this.coefficients = coefficients;
    this.solution = solution;
    this.prediction = prediction;
  }

  /** The features whose coefficients are not 0, ascending. */
  public long[] features() {
    return coefficients.ids().clone();
  }

  /** A feature's coefficient, in the input's units. */
  public double coefficient(long feature) {
    return coefficients.get(feature, 0);
  }

  public double intercept() {
    return solution.intercept();
  }

  public double objective() {
    return solution.objective();
  }

  /** The objective is at most this far above the optimum. NaN at λ = 0, which has no such bound. */
  public double gap() {
    return solution.gap();
  }

  /** Whether the tolerance was met. If not, the gap still holds. */
  public boolean converged() {
    return solution.converged();
  }

  public long rounds() {
    return solution.rounds();
  }

  /** a·x + b for a dense row. */
  public double score(double[] row) {
    double score = intercept();
    for (int k = 0; k < coefficients.size() && coefficients.ids()[k] < row.length; k++) {
      score += coefficients.values()[k] * row[(int) coefficients.ids()[k]];
    }
    return score;
  }

  /** a·x + b for a sparse row. */
  public double score(long[] features, double[] values) {
    WrongCallException.require(
        features.length == values.length, "a row needs one value for each of its features");
    double score = intercept();
    for (int k = 0; k < features.length; k++) {
      score += coefficient(features[k]) * values[k];
    }
    return score;
  }

  /** What the model predicts at a score: the mean, or one of the two labels that it was given. */
  public double prediction(double score) {
    return prediction.applyAsDouble(score);
  }

  Coefficients coefficients() {
    return coefficients;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "Fit[%s, objective %.10g, gap %.2g, %d non-zeros]",
        converged() ? "converged" : "not converged",
        objective(),
        gap(),
        coefficients.size());
  }
}

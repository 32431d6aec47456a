package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Method.Outline;
import java.util.SplittableRandom;

/**
 * Uniform coordinate descent for composite functions: Algorithm 2, UCDC(x₀), of Richtárik and
 * Takáč, "Iteration complexity of randomized block-coordinate descent methods for minimizing a
 * composite function". It is {@link Rcdc} with pᵢ = 1/n, and the subject of Theorems 5 to 10.
 *
 * @param regularization μ of section 3.3: the steps are those for F + μ‖x − x₀‖_L²/2
 */
public record Ucdc(double regularization) implements Algorithm {
  public Ucdc {
    require(
        regularization >= 0 && Double.isFinite(regularization),
        "the regularisation must be finite and not negative");
  }

  public Ucdc() {
    this(0);
  }

  @Override
  public String name() {
    return "ucdc";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
  }

  @Override
  public boolean needsStart() {
    return regularization > 0;
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    for (long k = 0; k < updates; k++) {
      int i = random.nextInt(problem.blocks());
      problem.proximalStep(i, problem.lipschitz(i), regularization);
    }
  }
}

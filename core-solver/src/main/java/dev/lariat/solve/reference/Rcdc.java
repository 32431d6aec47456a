package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Method.Outline;
import dev.lariat.solve.reference.sampling.Sampling;
import java.util.SplittableRandom;

/**
 * Randomised coordinate descent for composite functions F = f + Ψ: Algorithm 1, RCDC(p, x₀), of
 * Richtárik and Takáč, "Iteration complexity of randomized block-coordinate descent methods for
 * minimizing a composite function". On the lasso it is their Algorithm 4.
 *
 * <pre>
 * choose block i with probability pᵢ
 * T⁽ⁱ⁾ = argmin over t of ⟨∇ᵢf(x), t⟩ + Lᵢ‖t‖²/2 + Ψᵢ(x⁽ⁱ⁾ + t)
 * x ← x + UᵢT⁽ⁱ⁾
 * </pre>
 *
 * @param sampling p
 * @param regularization μ of section 3.3: the steps are those for F + μ‖x − x₀‖_L²/2
 */
public record Rcdc(Sampling sampling, double regularization) implements Algorithm {
  public Rcdc {
    require(
        regularization >= 0 && Double.isFinite(regularization),
        "the regularisation must be finite and not negative");
  }

  public Rcdc(Sampling sampling) {
    this(sampling, 0);
  }

  @Override
  public String name() {
    return "rcdc";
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
    BlockDraws draws = new BlockDraws(sampling, problem);
    for (long k = done; k < done + updates; k++) {
      int i = draws.next(k, random);
      problem.proximalStep(i, problem.lipschitz(i), regularization);
      draws.updated(i);
    }
  }

  @Override
  public double passesBetweenVisits(LocalProblem problem, long done) {
    return BlockDraws.passesBetweenVisits(sampling, problem, done);
  }
}

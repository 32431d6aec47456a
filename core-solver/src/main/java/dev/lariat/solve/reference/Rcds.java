package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Method.Outline;
import dev.lariat.solve.reference.sampling.Sampling;
import java.util.SplittableRandom;

/**
 * Randomised coordinate descent for smooth functions: Algorithm 3, RCDS(p, x₀), of Richtárik and
 * Takáč, "Iteration complexity of randomized block-coordinate descent methods for minimizing a
 * composite function", in the Euclidean norm, where s^# = s.
 *
 * <pre>
 * choose block i with probability pᵢ
 * x ← x − Uᵢ∇ᵢf(x)/Lᵢ
 * </pre>
 *
 * <p>Ψ is 0, so a ridge term is part of f and of its constants Lᵢ.
 *
 * @param sampling p
 */
public record Rcds(Sampling sampling) implements Algorithm {
  @Override
  public String name() {
    return "rcds";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
    boolean smoothPenalty =
        outline.unpenalised() || (outline.l1Ratio() == 0 && outline.groupRatio() == 0);
    require(
        smoothPenalty && !outline.bounds(),
        "--method rcds needs a smooth objective: no bounds, and either --lambda 0 or --l1-ratio 0"
            + " (with --groups also --group-ratio 0). For this problem use --method rcdc");
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    BlockDraws draws = new BlockDraws(sampling, problem, problem::lipschitzWithRidge);
    double[] gradient = new double[problem.largestBlock()];
    for (long k = done; k < done + updates; k++) {
      int i = draws.next(k, random);
      if (problem.lipschitz(i) == 0) {
        continue;
      }
      for (int c = 0; c < problem.size(i); c++) {
        int j = problem.member(i, c);
        gradient[c] = problem.partial(j) + problem.ridge(j) * problem.x(j);
      }
      double lipschitz = problem.lipschitzWithRidge(i);
      for (int c = 0; c < problem.size(i); c++) {
        int j = problem.member(i, c);
        problem.set(j, problem.x(j) - gradient[c] / lipschitz);
      }
      draws.updated(i);
    }
  }

  @Override
  public double passesBetweenVisits(LocalProblem problem, long done) {
    return BlockDraws.passesBetweenVisits(sampling, problem, done);
  }
}

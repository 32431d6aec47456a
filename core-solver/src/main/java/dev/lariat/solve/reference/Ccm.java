package dev.lariat.solve.reference;

import dev.lariat.solve.common.Method.Outline;
import java.util.SplittableRandom;

/**
 * Cyclic coordinate minimisation: Algorithm 3, CCM, of Saha and Tewari, "On the nonasymptotic
 * convergence of cyclic coordinate descent methods".
 *
 * <pre>
 * for j = 1 to d:  zⱼ ← argmin over α of F(z₁, …, zⱼ₋₁, α, zⱼ₊₁, …, z_d)
 * </pre>
 *
 * <p>For a quadratic f that is S_{λ/Aⱼⱼ}(zⱼ − [∇f(z)]ⱼ/Aⱼⱼ). For other losses it is found by
 * Newton's method, so no Lipschitz constant is needed.
 */
public record Ccm() implements Algorithm {
  private static final int MOST_NEWTON_STEPS = 100;
  private static final double PRECISION = 1e-14;

  /** Where the loss is flat, Newton's step uses this share of the column's squared norm. */
  private static final double LEAST_CURVATURE = 1e-10;

  @Override
  public String name() {
    return "ccm";
  }

  @Override
  public void check(Outline outline) {
    Requirements.differentiable(name(), outline);
    Requirements.noGroups(name(), outline);
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    for (long k = done; k < done + updates; k++) {
      int j = (int) (k % problem.coordinates());
      if (problem.quadratic()) {
        problem.proximalStep(j, problem.lipschitz(j));
      } else if (problem.squaredNorm(j) > 0) {
        problem.set(j, minimiser(problem, j));
      }
    }
  }

  /**
   * A proximal step of any length points towards the minimiser, so each one narrows a bracket.
   * Newton's step is taken while it stays inside and keeps halving, and else the bracket's middle.
   */
  private static double minimiser(LocalProblem problem, int j) {
    double norm = problem.squaredNorm(j);
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double point = problem.x(j);
    double lastStep = Double.POSITIVE_INFINITY;
    for (int n = 0; n < MOST_NEWTON_STEPS; n++) {
      LocalLoss.Derivatives at = problem.derivatives(j, point);
      double curvature = Math.max(at.second(), LEAST_CURVATURE * norm);
      double next =
          Double.isFinite(curvature)
              ? problem.penalty().step(j, point, at.first(), curvature)
              : (point > problem.x(j) ? low : high);
      double step = Math.abs(next - point);
      if (step <= PRECISION * (Math.abs(point) + at.scale() / curvature)) {
        return next;
      }
      if (next > point) {
        low = point;
      } else {
        high = point;
      }
      if (Double.isFinite(high - low) && !(low < next && next < high && step <= lastStep / 2)) {
        next = low / 2 + high / 2;
        if (next <= low || next >= high) {
          break;
        }
      }
      lastStep = Math.abs(next - point);
      point = next;
    }
    // The end of the bracket that lies between the start and the minimiser is never worse.
    return low >= problem.x(j) ? low : high;
  }
}

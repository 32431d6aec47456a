package dev.lariat.solve.reference;

import dev.lariat.solve.common.Method.Outline;
import java.util.SplittableRandom;

/**
 * Proximal gradient descent: Algorithm 1, GD, of Saha and Tewari, "On the nonasymptotic convergence
 * of cyclic coordinate descent methods". An iteration counts as one pass.
 *
 * <pre>
 * x ← S_{λ/L}(x − ∇f(x)/L)
 * </pre>
 *
 * <p>L is the Lipschitz constant of ∇f. For other penalties than the lasso's, the shrinkage S is
 * their proximal step.
 */
public record Ista() implements Algorithm {
  @Override
  public String name() {
    return "ista";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    double lipschitz = problem.gradientLipschitz();
    double[] gradient = new double[problem.coordinates()];
    for (long k = 0; k < updates; k += problem.blocks()) {
      for (int j = 0; j < gradient.length; j++) {
        gradient[j] = problem.partial(j);
      }
      for (int i = 0; i < problem.blocks(); i++) {
        problem.proximalStep(i, lipschitz, gradient);
      }
    }
  }
}

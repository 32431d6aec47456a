package dev.lariat.solve.reference;

import dev.lariat.solve.common.Method.Outline;
import java.util.SplittableRandom;

/**
 * Cyclic coordinate descent: Algorithm 2, CCD, of Saha and Tewari, "On the nonasymptotic
 * convergence of cyclic coordinate descent methods".
 *
 * <pre>
 * for j = 1 to d:  yⱼ ← S_{λ/L}(yⱼ − [∇f(y)]ⱼ/L)
 * </pre>
 *
 * @param constant L as in the algorithm and its theorems, or L₁ as in the experiments of section 9
 */
public record Ccd(StepConstant constant) implements Algorithm {
  @Override
  public String name() {
    return "ccd";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
    Requirements.noGroups(name(), outline);
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    double lipschitz = constant.of(problem);
    for (long k = done; k < done + updates; k++) {
      problem.proximalStep((int) (k % problem.coordinates()), lipschitz);
    }
  }
}

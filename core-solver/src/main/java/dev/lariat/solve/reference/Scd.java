package dev.lariat.solve.reference;

import dev.lariat.solve.common.Method.Outline;
import java.util.SplittableRandom;

/**
 * Shalev-Shwartz and Tewari's stochastic coordinate descent, as run in section 9 of Saha and
 * Tewari, "On the nonasymptotic convergence of cyclic coordinate descent methods".
 *
 * <pre>
 * choose j uniformly;  xⱼ ← S_{λ/L₁}(xⱼ − [∇f(x)]ⱼ/L₁)
 * </pre>
 *
 * @param constant L₁ as in the paper, or L
 */
public record Scd(StepConstant constant) implements Algorithm {
  @Override
  public String name() {
    return "scd";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
    Requirements.noGroups(name(), outline);
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    double lipschitz = constant.of(problem);
    for (long k = 0; k < updates; k++) {
      problem.proximalStep(random.nextInt(problem.coordinates()), lipschitz);
    }
  }
}

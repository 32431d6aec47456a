package dev.lariat.solve.reference;

/** The one constant whose inverse is the step size of every coordinate in ccd and scd. */
public enum StepConstant {
  /** L, the Lipschitz constant of the whole gradient. */
  GRADIENT,
  /** L₁, the largest Lipschitz constant of a single coordinate. It is at most L. */
  COORDINATE;

  double of(LocalProblem problem) {
    return this == GRADIENT ? problem.gradientLipschitz() : problem.largestLipschitz();
  }
}

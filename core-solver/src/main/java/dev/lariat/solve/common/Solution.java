package dev.lariat.solve.common;

/**
 * Where a solver stopped. The coefficients stay with the solver.
 *
 * @param gap a bound on objective − optimum, or NaN at λ = 0, where none exists
 * @param rounds exchanges since the run began, those before a checkpoint included
 * @param scans passes over all columns since this process began the run
 */
public record Solution(
    double lambda,
    double intercept,
    double objective,
    double gap,
    long nonzeros,
    long rounds,
    long scans,
    Ending ending) {

  /** Why a solver stopped. */
  public enum Ending {
    CONVERGED,
    OUT_OF_ROUNDS,
    OUT_OF_TIME,
    STALLED,
    INTERRUPTED
  }

  public boolean converged() {
    return ending == Ending.CONVERGED;
  }

  public double relativeGap() {
    return gap == 0 ? 0 : gap / objective;
  }
}

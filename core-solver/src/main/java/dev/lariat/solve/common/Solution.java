package dev.lariat.solve.common;

import java.util.List;
import java.util.Optional;

/**
 * Where a solver stopped. The coefficients stay with the solver.
 *
 * @param intercepts one for each output
 * @param gap a bound on objective − optimum, or NaN where none exists: at λ = 0, and for a concave
 *     penalty
 * @param rounds exchanges since the run began, those before a checkpoint included
 * @param scans passes over all columns since this process began the run
 * @param stationarity for a concave penalty the largest violation of the optimality conditions, as
 *     a share of λ; else NaN
 * @param separation present if the problem has no optimum; the gap is then that to the infimum
 */
public record Solution(
    double lambda,
    List<Double> intercepts,
    double objective,
    double gap,
    long nonzeros,
    long rounds,
    long scans,
    Ending ending,
    double stationarity,
    Optional<Separation> separation) {

  /** The solution of a convex problem with one output. */
  public Solution(
      double lambda,
      double intercept,
      double objective,
      double gap,
      long nonzeros,
      long rounds,
      long scans,
      Ending ending) {
    this(
        lambda,
        List.of(intercept),
        objective,
        gap,
        nonzeros,
        rounds,
        scans,
        ending,
        Double.NaN,
        Optional.empty());
  }

  /** Why a solver stopped. */
  public enum Ending {
    CONVERGED,
    OUT_OF_ROUNDS,
    OUT_OF_TIME,
    STALLED,
    INTERRUPTED
  }

  /** The intercept, or NaN if there are several. */
  public double intercept() {
    return intercepts.size() == 1 ? intercepts.get(0) : Double.NaN;
  }

  /** The same, as the part of it that has one output. */
  public Solution ofOutput(int output, long ownNonzeros) {
    return new Solution(
        lambda,
        List.of(intercepts.get(output)),
        objective,
        gap,
        ownNonzeros,
        rounds,
        scans,
        ending,
        stationarity,
        Optional.empty());
  }

  public Solution withEnding(Ending value) {
    return new Solution(
        lambda,
        intercepts,
        objective,
        gap,
        nonzeros,
        rounds,
        scans,
        value,
        stationarity,
        separation);
  }

  public Solution withSeparation(Optional<Separation> value) {
    return new Solution(
        lambda, intercepts, objective, gap, nonzeros, rounds, scans, ending, stationarity, value);
  }

  public boolean converged() {
    return ending == Ending.CONVERGED;
  }

  public double relativeGap() {
    return gap == 0 ? 0 : gap / objective;
  }
}

package dev.lariat.solve.common;

/**
 * What a scan proves of the current model.
 *
 * @param gap a bound on objective − optimum, or NaN at λ = 0
 * @param distance what must fall to the tolerance, as a guide to progress: the gap but for the free
 *     columns, or at λ = 0 the largest partial derivative
 * @param goal the distance at which the tolerance is met
 * @param scale the factor that made the dual point feasible: λ over the largest gradient, at most 1
 * @param atGradient whether the dual point was the loss's gradient at the model and its best
 *     intercept
 * @param scan what the partitions found
 */
public record Certificate(
    double objective,
    double gap,
    double distance,
    double goal,
    double scale,
    boolean converged,
    boolean atGradient,
    ScanSummary scan) {

  public long nonzeros() {
    return scan.nonzeros();
  }

  /** Σ centreⱼ · xⱼ: by this much the solver's intercept exceeds that of the input's columns. */
  double centreProduct() {
    return scan.centreProduct();
  }
}

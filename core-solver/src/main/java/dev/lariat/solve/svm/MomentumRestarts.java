package dev.lariat.solve.svm;

/**
 * When an accelerated method that knows no convexity should drop its momentum: each time the gap
 * has fallen tenfold. Where the objective grows quadratically, as a piecewise quadratic one does,
 * this turns the rate 1/k² into a linear one (Roulet and d'Aspremont, "Sharpness, Restart and
 * Acceleration").
 */
final class MomentumRestarts {
  private double mark = Double.POSITIVE_INFINITY;

  /** Takes the latest gap. */
  boolean due(double gap) {
    if (!(gap < mark / 10)) {
      return false;
    }
    mark = gap;
    return true;
  }
}

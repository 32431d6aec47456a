package dev.lariat.solve.common;

import java.util.function.BooleanSupplier;

/** The best lower bound on the optimum that dual points have proved at one λ. It starts at 0. */
public final class LowerBound {
  /** The relative rounding of an objective, which every gap allows for. */
  private static final double ROUNDING = 5e-16;

  private double bound;

  /**
   * One dual point's gap from the sum of its terms, with its rounding, and at most the objective.
   */
  public static double distance(double sum, double objective) {
    return sum <= objective ? sum + ROUNDING * objective : objective;
  }

  /** What the bound proves of a model with this objective. */
  public double gap(double objective) {
    return Math.max(0, objective - bound) + ROUNDING * bound;
  }

  /** The same, after taking in a dual point at this {@link #distance}, if that is feasible. */
  public double gap(double objective, double distance, BooleanSupplier feasible) {
    if (distance < gap(objective) && feasible.getAsBoolean()) {
      bound = objective - distance;
      return distance;
    }
    return gap(objective);
  }
}

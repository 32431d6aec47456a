package dev.lariat.solve.workingset.newton;

/**
 * Judges the Newton steps on one working set by their gains, and says how well to solve the next
 * model.
 */
final class NewtonProgress {
  private static final int MOST_STEPS = 60;
  private static final int MOST_IDLE = 3;

  /** In the first steps the gap can stand still while the objective falls fast. */
  private static final int EARLY_STEPS = 6;

  private double least = Double.POSITIVE_INFINITY;
  private double forcing = 1;
  private int steps;
  private int idle;
  private boolean exact = true;
  private boolean whole = true;
  private double fall;
  private double objective;

  /**
   * Notes a step: whether its Hessian was exact and it could be taken whole, and what it reached.
   */
  void took(boolean exactHessian, boolean wholeStep, double newFall, double newObjective) {
    steps++;
    exact = exactHessian;
    whole = wholeStep;
    fall = newFall;
    objective = newObjective;
  }

  /** Notes the distance that is left, and tells whether the last Hessian is to blame for it. */
  boolean blamesHessian(double distance) {
    boolean gained = distance < 0.7 * least || (steps < EARLY_STEPS && fall > 1e-3 * distance);
    least = Math.min(least, distance);
    if (!gained && exact && whole) {
      // A model with flat directions looks solved long before it is, so the next is asked for more.
      forcing = Math.max(1e-8, forcing / 30);
    }
    idle = gained || fall > 1e-12 * objective ? 0 : idle + (exact ? 1 : 0);
    return !exact && (!gained || !whole);
  }

  /** The factor on the accuracy to which a model is usually solved. */
  double forcing() {
    return forcing;
  }

  boolean begun() {
    return steps > 0;
  }

  boolean exhausted() {
    return steps >= MOST_STEPS || idle >= MOST_IDLE;
  }
}

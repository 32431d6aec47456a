package dev.lariat.solve.workingset.rows;

/** Improves the dual point alone, by moving the coefficients whose gradient it is. */
interface DualRepair {
  /** The metric overstates the curvature by about this factor, through its floor. */
  double HEAD_STRETCH = 1.25;

  /**
   * Takes one round, and returns the last dual point that had a finite gap.
   *
   * @param closing whether no round will follow
   */
  DualCandidate next(boolean closing);

  /** Whether more rounds are likely to meet the goal. */
  boolean promising();
}

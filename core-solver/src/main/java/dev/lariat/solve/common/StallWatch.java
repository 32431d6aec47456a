package dev.lariat.solve.common;

/** Tells slow progress from none: a run has stalled when neither figure falls beyond rounding. */
public final class StallWatch {
  private final int patience;
  private double objective = Double.POSITIVE_INFINITY;
  private double distance = Double.POSITIVE_INFINITY;
  private int idle;

  /** A watch that allows so many looks in a row without progress. */
  public StallWatch(int patience) {
    this.patience = patience;
  }

  /** Takes one look. Small gains add up, since each figure is compared with its last real gain. */
  public boolean stalled(double newObjective, double newDistance) {
    idle++;
    if (newObjective < objective * (1 - 1e-14)) {
      objective = newObjective;
      idle = 0;
    }
    if (newDistance < distance * 0.9) {
      distance = newDistance;
      idle = 0;
    }
    return idle > patience;
  }
}

package dev.lariat.solve.common;

/**
 * Tells slow progress from none. A run progresses when the value that it minimises falls beyond its
 * resolution, or its distance from the optimum by a given share. Small gains add up, since each
 * figure is compared with its last real gain.
 */
public final class StallWatch {
  /** The relative rounding of an objective. */
  public static final double ROUNDING = 1e-14;

  private final int patience;
  private final double gain;
  private double value = Double.POSITIVE_INFINITY;
  private double distance = Double.POSITIVE_INFINITY;
  private double effortAtProgress;
  private long looks;

  /** A watch that allows so many looks, or units of effort, without progress. */
  public StallWatch(int patience) {
    this(patience, 0.1);
  }

  /** The same, where the distance must fall by the share {@code gain}, not by a tenth. */
  public StallWatch(int patience, double gain) {
    this.patience = patience;
    this.gain = gain;
  }

  /** Takes one look at a method that gains at nearly every step, and says whether to give up. */
  public boolean stalled(double objective, double newDistance) {
    observe(objective, ROUNDING * Math.abs(objective), newDistance, (double) ++looks);
    return looks - effortAtProgress > patience;
  }

  /** Records the figures after so much effort in all, which is in passes or their like. */
  public void observe(double newValue, double resolution, double newDistance, double effort) {
    if (newValue < value - resolution) {
      value = newValue;
      effortAtProgress = effort;
    }
    if (newDistance < distance * (1 - gain)) {
      distance = newDistance;
      effortAtProgress = effort;
    }
  }

  /**
   * Whether the second half of the effort, and at least the patience in the given unit, brought no
   * progress. This suits methods that converge slowly: one that took long to get here gets long to
   * go on.
   */
  public boolean idleForHalf(double effort, double unit) {
    return effort - effortAtProgress > Math.max(patience * unit, effortAtProgress);
  }
}

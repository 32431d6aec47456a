package dev.lariat.solve.workingset.rows;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/** How fast some error falls from step to step, by its lowest value so far. */
final class Pace {
  private final DoubleArrayList lowest = new DoubleArrayList();

  void clear() {
    lowest.clear();
  }

  void add(double error) {
    lowest.add(lowest.isEmpty() ? error : Math.min(error, lowest.topDouble()));
  }

  /**
   * The steps that it takes to shrink the error by this factor, at the pace of the last so many.
   * NaN if there have not been so many.
   */
  double stepsFor(double factor, int window) {
    return lowest.size() <= window
        ? Double.NaN
        : window
            * StrictMath.log(factor)
            / StrictMath.log(lowest.peekDouble(window) / lowest.topDouble());
  }
}

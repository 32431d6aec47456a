package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.Vectors;

/**
 * Minimises a quadratic over a face's box, by conjugate gradients that the face's factor
 * preconditions. A coefficient that meets an edge stays there and leaves the factor. Where the
 * factor is exact, this is the primal active-set method, whose work does not depend on the
 * conditioning.
 */
final class ActiveSetSearch {
  private static final int MOST_ITERATIONS = 400;

  private final Hessian.Face matrix;
  private final FaceFactor factor;
  private final boolean exact;
  private final double[] least;
  private final double[] most;
  private final double[] residual;
  private final double[] step;

  /**
   * A search from 0, where the negative gradient is the residual, which it overwrites.
   *
   * @param exact whether the factor is that of the matrix itself
   * @param least with {@code most}, the box in which the step must stay
   */
  ActiveSetSearch(
      Hessian.Face matrix,
      FaceFactor factor,
      boolean exact,
      double[] least,
      double[] most,
      double[] residual) {
    this.matrix = matrix;
    this.factor = factor;
    this.exact = exact;
    this.least = least;
    this.most = most;
    this.residual = residual;
    this.step = new double[residual.length];
  }

  /** Returns the step, once the residual on the last face has shrunk by the accuracy. */
  double[] run(double accuracy, Runnable heartbeat) {
    double[] direction = new double[step.length];
    double rho = Double.POSITIVE_INFINITY;
    double goal = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      heartbeat.run();
      double[] next = factor.solve(residual);
      double nextRho = Vectors.dot(residual, next);
      if (!(nextRho > goal)) {
        break;
      }
      goal = Double.isFinite(rho) ? goal : nextRho * accuracy * accuracy;
      Vectors.add(next, nextRho / rho, direction);
      direction = next;
      rho = nextRho;
      if (walk(direction, exact ? residual.clone() : matrix.times(direction))) {
        rho = Double.POSITIVE_INFINITY;
        goal = 0;
      } else if (exact) {
        break;
      }
    }
    return step;
  }

  /**
   * Goes to the first minimum along the direction's projection onto the box, given the matrix times
   * the direction. Returns whether it met an edge, in which case both arrays have changed.
   */
  private boolean walk(double[] direction, double[] product) {
    for (boolean blocked = false; ; blocked = true) {
      double slope = Vectors.dot(residual, direction);
      if (!(slope > 0)) {
        return blocked;
      }
      double length = slope / Math.max(Vectors.dot(direction, product), 1e-14 * slope);
      int blocker = -1;
      for (int k = 0; k < step.length; k++) {
        double room = (direction[k] > 0 ? most[k] : least[k]) - step[k];
        if (Math.abs(room) < length * Math.abs(direction[k])) {
          length = Math.max(0, room / direction[k]);
          blocker = k;
        }
      }
      Vectors.add(step, length, direction);
      Vectors.add(residual, -length, product);
      if (blocker < 0) {
        return blocked;
      }
      step[blocker] = direction[blocker] > 0 ? most[blocker] : least[blocker];
      double[] lost = new double[step.length];
      lost[blocker] = direction[blocker];
      direction[blocker] = 0;
      Vectors.add(product, -1, matrix.times(lost));
      factor.drop(blocker);
    }
  }
}

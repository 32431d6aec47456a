package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;

/**
 * Lowers slopes·d + d·block·d/2 + Ψ(x + d) over one group, without reading its columns. It only has
 * to tell whether the group and its members are 0: conjugate gradients on the face do the rest.
 */
final class GroupBlock {
  /** So many steps cost about as much as reading the columns of a few hundred rows. */
  private static final int STEPS = 4;

  private final Penalty penalty;
  private final Penalty.Group group;
  private final double[][] block;
  private final double[] start;
  private final double[] startSlopes;

  GroupBlock(
      Penalty penalty, Penalty.Group group, double[][] block, double[] start, double[] slopes) {
    this.penalty = penalty;
    this.group = group;
    this.block = block;
    this.start = start;
    this.startSlopes = slopes;
  }

  /**
   * Proximal steps on a multiple of the diagonal, which follows the curvature that each one meets.
   */
  double[] minimise() {
    double[] zero = new double[start.length];
    double[] curvature = new double[start.length];
    Arrays.setAll(curvature, k -> block[k][k]);
    if (Vectors.nonzeros(
            penalty.step(group, zero, Vectors.plus(startSlopes, -1, times(start)), curvature))
        == 0) {
      return zero;
    }
    double[] x = start;
    double[] slopes = startSlopes;
    double factor = 1;
    for (int taken = 0; taken < STEPS; ) {
      for (int k = 0; k < x.length; k++) {
        curvature[k] = factor * block[k][k];
      }
      double[] next = penalty.step(group, x, slopes, curvature);
      double[] change = Vectors.plus(next, -1, x);
      double[] image = times(change);
      double ratio = Vectors.dot(change, image) / Vectors.dot(change, curvature, change);
      if (!(ratio > 1.5) || factor >= x.length) {
        x = next;
        slopes = Vectors.plus(slopes, 1, image);
        taken++;
      }
      factor = ratio > 0 ? Math.max(0.1, Math.min(x.length, factor * ratio)) : factor;
    }
    return x;
  }

  /** The move to a point, as the block and the ridge terms measure it. */
  double squaredLength(double[] point) {
    double[] change = Vectors.plus(point, -1, start);
    double squares = Math.abs(Vectors.dot(change, times(change)));
    for (int k = 0; k < change.length; k++) {
      squares += penalty.l2(group.members()[k]) * change[k] * change[k];
    }
    return squares;
  }

  private double[] times(double[] vector) {
    double[] product = new double[vector.length];
    for (int k = 0; k < vector.length; k++) {
      if (vector[k] != 0) {
        Vectors.add(product, vector[k], block[k]);
      }
    }
    return product;
  }
}

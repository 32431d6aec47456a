package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.DenseProducts;
import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.Objects;

/**
 * Preconditions a face of groups that has more columns than rows. The groups' norms curve it by a
 * matrix P that is easy to invert, so by Woodbury's identity (P + BᵀB)⁻¹ needs only a {@link
 * RowSystem}. A norm is straight along its group's own direction, where P is given a little
 * curvature.
 */
final class WideFace {
  /** The share of its curvature that a group keeps along its own direction. */
  private static final double RADIAL = 0.02;

  /** A column that the penalty does not curve gets this share of the loss's curvature. */
  private static final double LEAST = 1e-4;

  private final DenseProducts products;
  private final RowSystem system;
  private final double[] roots;
  private final int[] groupOf;
  private final double[] inverses;

  /** P⁻¹ is the diagonal of inverses, plus for each group the outer product of its part of this. */
  private final double[] radial;

  private final int groups;

  /**
   * The penalty's curvature on a face: a diagonal, less for each group the outer product of its
   * part of the flat vector.
   *
   * @param groupOf for each place its group, or −1
   */
  record Curvature(double[] diagonal, double[] flat, int[] groupOf, int groups) {}

  WideFace(
      ColumnList columns,
      DenseProducts products,
      double[] rowCurvature,
      boolean centred,
      double[] lossDiagonal,
      Curvature penalty,
      Workers workers) {
    int rows = rowCurvature.length;
    this.products = products;
    this.groupOf = penalty.groupOf();
    this.groups = penalty.groups();
    this.roots = Arrays.stream(rowCurvature).map(Math::sqrt).toArray();
    this.inverses = new double[groupOf.length];
    this.radial = new double[groupOf.length];
    double[] shares = new double[groups];
    for (int k = 0; k < inverses.length; k++) {
      inverses[k] = 1 / Math.max(penalty.diagonal()[k], LEAST * lossDiagonal[k]);
      if (groupOf[k] >= 0) {
        shares[groupOf[k]] += penalty.flat()[k] * inverses[k] * penalty.flat()[k];
      }
    }
    double[][] images = new double[groups][];
    for (int k = 0; k < radial.length; k++) {
      int g = groupOf[k];
      if (g >= 0) {
        radial[k] =
            inverses[k]
                * penalty.flat()[k]
                * Math.sqrt((1 - RADIAL) / (1 - (1 - RADIAL) * shares[g]));
        images[g] = images[g] == null ? new double[rows] : images[g];
        columns.block(k).addTo(columns.position(k), radial[k], images[g]);
      }
    }
    double[] kernel = products.outerProducts(inverses);
    PanelProducts.addOuterProducts(
        Arrays.stream(images).filter(Objects::nonNull).toList(), kernel, workers);
    this.system = new RowSystem(centred);
    system.factor(kernel, 1, roots);
  }

  double[] solve(double[] vector) {
    double[] scores = products.image(invert(vector));
    Arrays.setAll(scores, i -> roots[i] * scores[i]);
    system.solve(system.centre(scores, roots));
    system.centre(scores, roots);
    Arrays.setAll(scores, i -> roots[i] * scores[i]);
    return invert(Vectors.plus(vector, -1, products.dots(scores)));
  }

  /** P⁻¹ times the vector. */
  private double[] invert(double[] vector) {
    double[] along = new double[groups];
    for (int k = 0; k < vector.length; k++) {
      if (groupOf[k] >= 0) {
        along[groupOf[k]] += radial[k] * vector[k];
      }
    }
    double[] result = new double[vector.length];
    Arrays.setAll(
        result,
        k -> inverses[k] * vector[k] + (groupOf[k] < 0 ? 0 : radial[k] * along[groupOf[k]]));
    return result;
  }
}

package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.FloatColumns;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;

/**
 * A point of {@link GroupSpaceModel}: the slopes c = g + Bᵀu and a multiplier η per group, with
 * what follows from them. With the scales s, the coefficients are
 *
 * <pre>tⱼ = −η · softThreshold(cⱼ, l1) / (sⱼ² + η·l2),</pre>
 *
 * and a group's pull is ‖s∘t‖/η, which at the optimum equals its weight unless η is 0.
 */
final class GroupPoint {
  /** A task of a sweep reads about so many numbers. */
  private static final int PART_NUMBERS = 1 << 18;

  private static final int MOST_PARTS = 8;

  final double[] slopes;
  final double[] multipliers;
  final double[] coefficients;
  final double[] pulls;

  private final FloatColumns[] columns;
  private final Penalty penalty;
  private final double[] start;
  private final int rows;
  private final int parts;
  private final Workers workers;

  /** The point u = 0, with the multipliers of the coefficients at the start. */
  GroupPoint(
      FloatColumns[] columns,
      Penalty penalty,
      double[] gradient,
      double[] start,
      int rows,
      Workers workers) {
    this.columns = columns;
    this.penalty = penalty;
    this.start = start;
    this.rows = rows;
    this.workers = workers;
    this.slopes = gradient.clone();
    this.coefficients = new double[start.length];
    this.pulls = new double[columns.length];
    this.multipliers = new double[columns.length];
    Arrays.setAll(multipliers, g -> penalty.norm(group(g), start) / group(g).weight());
    this.parts = (int) Math.min(MOST_PARTS, 1 + (long) rows * start.length / PART_NUMBERS);
  }

  private Penalty.Group group(int g) {
    return penalty.groups()[g];
  }

  /**
   * Adds Aᵀ times the vector to the slopes, sets the coefficients and pulls, and returns A·(t − x).
   * Each group is read from memory once for both products.
   */
  double[] sweep(double[] vector) {
    double unit = Vectors.largestSize(vector);
    float[] narrow = narrowed(vector, unit);
    double[][] images = new double[parts][rows];
    workers.run(
        parts,
        part -> {
          float[] scratch = new float[rows];
          for (int g = part; g < columns.length; g += parts) {
            addDots(g, narrow, unit, slopes);
            addProduct(g, settle(g), scratch, images[part]);
          }
        });
    for (int part = 1; part < parts; part++) {
      Vectors.add(images[0], 1, images[part]);
    }
    return images[0];
  }

  /** The slopes plus Aᵀ times the vector. */
  double[] slopesPlus(double[] vector) {
    double unit = Vectors.largestSize(vector);
    float[] narrow = narrowed(vector, unit);
    double[] sum = slopes.clone();
    workers.run(
        parts,
        part -> {
          for (int g = part; g < columns.length; g += parts) {
            addDots(g, narrow, unit, sum);
          }
        });
    return sum;
  }

  /** Sets a group's coefficients and pull, and returns its part of t − x. */
  private double[] settle(int g) {
    int[] members = group(g).members();
    double[] change = new double[members.length];
    double squares = 0;
    for (int k = 0; k < members.length; k++) {
      int j = members[k];
      double rate = Penalty.softThreshold(slopes[j], penalty.l1(j)) / stiffness(g, j);
      coefficients[j] = 0 - multipliers[g] * rate;
      change[k] = coefficients[j] - start[j];
      squares += rate * penalty.scale(j) * rate * penalty.scale(j);
    }
    pulls[g] = Math.sqrt(squares);
    return change;
  }

  private double stiffness(int g, int j) {
    return penalty.scale(j) * penalty.scale(j) + multipliers[g] * penalty.l2(j);
  }

  /** −∂tⱼ/∂cⱼ times the column's squared length, for the members of a group. */
  double[] weights(int g) {
    int[] members = group(g).members();
    double[] weights = new double[members.length];
    for (int k = 0; k < members.length; k++) {
      double length = columns[g].length(k);
      boolean held = Math.abs(slopes[members[k]]) < penalty.l1(members[k]);
      weights[k] = held ? 0 : multipliers[g] / stiffness(g, members[k]) * length * length;
    }
    return weights;
  }

  /** Adds −A·∂t/∂η of a group to the vector, and returns −∂(pull²/2)/∂η at fixed slopes. */
  double addDirection(int g, double[] vector) {
    int[] members = group(g).members();
    double[] rates = new double[members.length];
    double own = 0;
    for (int k = 0; k < members.length; k++) {
      int j = members[k];
      double rate = Penalty.softThreshold(slopes[j], penalty.l1(j)) / stiffness(g, j);
      rates[k] = rate * penalty.scale(j) * penalty.scale(j) / stiffness(g, j);
      own += rates[k] * rate * penalty.l2(j);
    }
    addProduct(g, rates, new float[rows], vector);
    return own;
  }

  /** The largest length of a group's columns together, over the scales and the group's weight. */
  double sensitivity() {
    double most = 0;
    for (int g = 0; g < columns.length; g++) {
      double squares = 0;
      for (int k = 0; k < columns[g].columns(); k++) {
        double length = columns[g].length(k) / penalty.scale(group(g).members()[k]);
        squares += length * length;
      }
      most = Math.max(most, Math.sqrt(squares) / group(g).weight());
    }
    return most;
  }

  private void addDots(int g, float[] vector, double unit, double[] sums) {
    if (unit > 0) {
      int[] members = group(g).members();
      float[] dots = new float[members.length];
      columns[g].dots(vector, dots);
      for (int k = 0; k < members.length; k++) {
        sums[members[k]] += unit * columns[g].length(k) * dots[k];
      }
    }
  }

  /** Adds the group's columns times the factors, which it overwrites, to the sum. */
  private void addProduct(int g, double[] factors, float[] scratch, double[] sum) {
    for (int k = 0; k < factors.length; k++) {
      factors[k] *= columns[g].length(k);
    }
    double unit = Vectors.largestSize(factors);
    if (unit > 0) {
      Arrays.fill(scratch, 0);
      columns[g].addProduct(narrowed(factors, unit), scratch);
      for (int i = 0; i < rows; i++) {
        sum[i] += unit * scratch[i];
      }
    }
  }

  private static float[] narrowed(double[] vector, double unit) {
    float[] narrow = new float[vector.length];
    for (int i = 0; i < vector.length && unit > 0; i++) {
      narrow[i] = (float) (vector[i] / unit);
    }
    return narrow;
  }
}

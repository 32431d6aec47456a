package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A Newton step by conjugate gradients on the coefficients at which the penalty is smooth: those
 * that are neither 0 nor at a bound.
 */
final class FaceStep {
  private static final int MOST_ITERATIONS = 500;

  private final QuadraticModel model;
  private final Penalty penalty;
  private final int[] positions;
  private final double[] least;
  private final double[] most;
  private final double[] radii;
  private final Hessian.Face face;

  FaceStep(QuadraticModel model) {
    this.model = model;
    this.penalty = model.penalty;
    double[] x = model.x;
    this.radii = new double[penalty.groups().length];
    Arrays.setAll(radii, g -> penalty.norm(penalty.groups()[g], x));
    int[] inside = new int[x.length];
    int count = 0;
    for (int j = 0; j < x.length; j++) {
      boolean inZeroGroup = weight(j) > 0 && radius(j) == 0;
      if (penalty.smoothAt(j, x[j]) && !inZeroGroup && model.hessian.diagonal(j) > 0) {
        inside[count++] = j;
      }
    }
    this.positions = Arrays.copyOf(inside, count);
    this.least = new double[count];
    this.most = new double[count];
    for (int k = 0; k < count; k++) {
      int j = positions[k];
      least[k] = penalty.edge(j, x[j], -1);
      most[k] = penalty.edge(j, x[j], 1);
    }
    this.face = model.hessian.face(positions);
  }

  private double weight(int j) {
    return penalty.groupOf(j) < 0 ? 0 : penalty.groups()[penalty.groupOf(j)].weight();
  }

  private double radius(int j) {
    return radii[penalty.groupOf(j)];
  }

  /** The curvature that the group's norm adds across its own direction. */
  private double groupCurvature(int j) {
    return weight(j) == 0 ? 0 : weight(j) * penalty.scale(j) * penalty.scale(j) / radius(j);
  }

  void take(double factor) {

    int size = positions.length;
    double[] start = Vectors.pick(model.x, positions);
    double[] slopes = new double[size];
    double[] residual = new double[size];
    double[] extra = new double[size];
    double[] diagonal = new double[size];
    for (int k = 0; k < size; k++) {
      int j = positions[k];
      slopes[k] = model.slope(j);
      residual[k] = -(slopes[k] + penalty.derivative(j, start[k]) + groupCurvature(j) * start[k]);
      extra[k] = penalty.l2(j) + groupCurvature(j);
      diagonal[k] = model.hessian.diagonal(j) + extra[k];
    }
    GramHessian gram = model.hessian.factored();
    if (gram != null && gram.cover(positions, extra)) {
      boolean exact = gram == model.hessian && gram.factor().exact() && radii.length == 0;
      ActiveSetSearch search =
          new ActiveSetSearch(
              this::times,
              gram.factor(),
              exact,
              Vectors.plus(least, -1, start),
              Vectors.plus(most, -1, start),
              residual);
      search(start, search.run(factor, model.heartbeat), slopes);
    } else {
      search(start, conjugateGradients(start, residual, diagonal, extra, factor), slopes);
    }
  }

  /** Stops early where the step leaves the face by more than it gains. */
  private double[] conjugateGradients(
      double[] start, double[] residual, double[] diagonal, double[] extra, double factor) {
    UnaryOperator<double[]> preconditioner = preconditioner(diagonal, extra);
    GramHessian gram = model.hessian.factored();
    double[] step = new double[start.length];
    double[] direction = preconditioner.apply(residual);
    double rho = Vectors.dot(residual, direction);
    double goal = rho * factor * factor;
    double gain = 0;
    for (int iteration = 0; iteration < MOST_ITERATIONS && rho > goal; iteration++) {
      model.heartbeat.run();
      if (gram != null) {
        gram.factor().missed(step.length);
      }
      double[] product = times(direction);
      double length = rho / Math.max(Vectors.dot(direction, product), 1e-14 * rho);
      Vectors.add(step, length, direction);
      Vectors.add(residual, -length, product);
      gain += length * rho / 2;
      if (overshoot(start, step, diagonal) > gain) {
        break;
      }
      double[] next = preconditioner.apply(residual);
      double nextRho = Vectors.dot(residual, next);
      Vectors.add(next, nextRho / rho, direction);
      direction = next;
      rho = nextRho;
    }
    return step;
  }

  private UnaryOperator<double[]> preconditioner(double[] diagonal, double[] extra) {
    if (radii.length > 0 && model.hessian instanceof ColumnHessian columns) {
      double[] flat = new double[positions.length];
      int[] groupOf = new int[positions.length];
      for (int k = 0; k < flat.length; k++) {
        int j = positions[k];
        groupOf[k] = weight(j) > 0 ? penalty.groupOf(j) : -1;
        flat[k] =
            groupOf[k] < 0 ? 0 : groupCurvature(j) * model.x[j] / Math.sqrt(weight(j) * radius(j));
      }
      WideFace wide =
          columns.wide(positions, new WideFace.Curvature(extra, flat, groupOf, radii.length));
      if (wide != null) {
        return wide::solve;
      }
    }
    return new Preconditioner(blocks(), penalty.size(), positions, diagonal, extra)::solve;
  }

  /** The clusters, and the groups that are not 0. */
  private List<Cluster> blocks() {
    List<Cluster> blocks = new ArrayList<>(List.of(model.clusters));
    for (int g = 0; g < radii.length; g++) {
      int[] members = penalty.groups()[g].members();
      double[][] block =
          radii[g] > 0 && members.length <= Preconditioner.MOST_MEMBERS
              ? model.hessian.block(members)
              : null;
      if (block != null) {
        blocks.add(new Cluster(members, block));
      }
    }
    return blocks;
  }

  /** Roughly what it would cost to cut the step off at the face's edges. */
  private double overshoot(double[] start, double[] step, double[] diagonal) {
    double cost = 0;
    for (int k = 0; k < step.length; k++) {
      double value = start[k] + step[k];
      double beyond = value < least[k] ? least[k] - value : value > most[k] ? value - most[k] : 0;
      cost += diagonal[k] * beyond * beyond / 2;
    }
    return cost;
  }

  private double[] times(double[] vector) {
    double[] product = face.times(vector);
    double[] along = new double[radii.length];
    for (int k = 0; k < product.length; k++) {
      int j = positions[k];
      product[k] += (penalty.l2(j) + groupCurvature(j)) * vector[k];
      if (weight(j) > 0) {
        along[penalty.groupOf(j)] += penalty.scale(j) * model.x[j] * penalty.scale(j) * vector[k];
      }
    }
    for (int k = 0; k < product.length && along.length > 0; k++) {
      int j = positions[k];
      if (weight(j) > 0) {
        product[k] -=
            groupCurvature(j) * model.x[j] * along[penalty.groupOf(j)] / (radius(j) * radius(j));
      }
    }
    return product;
  }

  /**
   * Moves to the point if the model is lower there. With a Gram matrix the slopes after a move cost
   * nothing, so a move that is likely to stand is made first, and spares a product.
   */
  private boolean falls(double[] next, double[] change, double[] slopes, boolean likely) {
    double firstOrder = Vectors.dot(slopes, change) + penalty.change(model.x, next);
    if (!likely || model.hessian.factored() == null) {
      boolean falls = firstOrder + Vectors.dot(change, face.times(change)) / 2 < 0;
      if (falls) {
        model.set(positions, next);
      }
      return falls;
    }
    double[] before = model.x.clone();
    model.set(positions, next);
    double curved = 0;
    for (int k = 0; k < change.length; k++) {
      curved += change[k] * (model.slope(positions[k]) - slopes[k]);
    }
    boolean falls = firstOrder + curved / 2 < 0;
    if (!falls) {
      model.set(positions, before);
    }
    return falls;
  }

  /** Halves the step, cut off at the face's edges, until the model falls. */
  private void search(double[] start, double[] step, double[] slopes) {
    double firstEdge = 1;
    for (int k = 0; k < step.length; k++) {
      if (step[k] != 0) {
        firstEdge = Math.min(firstEdge, ((step[k] > 0 ? most[k] : least[k]) - start[k]) / step[k]);
      }
    }
    double length = 1;
    for (int trial = 0; trial < 12; trial++) {
      model.heartbeat.run();
      double[] next = model.x.clone();
      double[] change = new double[step.length];
      for (int k = 0; k < step.length; k++) {
        next[positions[k]] = Math.max(least[k], Math.min(most[k], start[k] + length * step[k]));
        change[k] = next[positions[k]] - start[k];
      }
      if (falls(next, change, slopes, trial == 0)) {
        return;
      }
      length = length > firstEdge && trial >= 4 ? firstEdge : length / 2;
    }
  }
}

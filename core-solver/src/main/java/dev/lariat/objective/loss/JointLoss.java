package dev.lariat.objective.loss;

import dev.lariat.base.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A convex loss f ≥ 0 of all scores together, on given targets. Unlike a {@link MeanLoss} it may
 * couple a row's several scores, or the rows. Matrices are indexed by output and then by row, and
 * scores never include the offsets.
 */
public interface JointLoss {
  /** A family that is no {@link Loss}. */
  interface Source extends Family {
    JointLoss on(Targets targets, Workers workers);
  }

  /**
   * The loss and its gradient at some scores.
   *
   * @param sums of each output's slopes: the derivatives by the intercepts
   * @param extra whatever else the loss needs for its other methods
   */
  record Evaluation(
      double[][] scores, double value, double[][] slopes, double[] sums, double[] extra) {}

  static JointLoss of(Family family, Targets targets, Workers workers) {
    return family instanceof Source source
        ? source.on(targets, workers)
        : new SeparableLoss(new MeanLoss((Loss) family, targets, workers));
  }

  /** The number of scores per row. */
  int outputs();

  /** The rows' weights, which sum to 1. The caller must not change the array. */
  double[] weights();

  /** The intercepts of the best model that has nothing else. */
  double[] nullIntercepts();

  /** Keeps the scores' arrays, and may overwrite the slopes of a spare evaluation. */
  Evaluation evaluate(double[][] scores, @Nullable Evaluation spare);

  /**
   * A diagonal that stands in for one output's block of ∇²f.
   *
   * @param damping from 0 to 1: how far to raise it for rows on which the loss is nearly straight
   */
  double[] curvature(Evaluation at, int output, double damping);

  /** ∇²f times a direction. */
  double[][] hessianTimes(Evaluation at, double[][] direction);

  /** A point of the domain of f*, near the gradient, in which each output sums to 0. */
  double[][] balanced(Evaluation at);

  /** At least f(z) + f*(scale · dual) − scale · dual · z: the loss's share of a duality gap. */
  double fenchelGap(Evaluation at, double[][] dual, double scale);
}

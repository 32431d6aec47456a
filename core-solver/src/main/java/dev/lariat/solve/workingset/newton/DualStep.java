package dev.lariat.solve.workingset.newton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.quadratic.QuadraticModel;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A Newton step that only the dual point takes.
 *
 * <p>The gradient θ is infeasible by as much as x is off, while the objective errs by the square of
 * that. So half of all steps would serve the gap alone. But if d minimises a model whose Hessian is
 * AᵀDA, for whatever diagonal D, then θ + D·A·d has the model's own slopes as its products, and is
 * feasible on the working set. Where D holds one row in k, its gap is about k times the error of
 * the objective.
 */
record DualStep(MeanLoss loss, boolean hasIntercept, Workers workers) {
  /**
   * The new dual point, or null if its gap on the working set is above the goal.
   *
   * @param dual the loss's gradient by rows, which sums to 0 if there is an intercept
   * @param accuracy the factor by which the model's residual must shrink
   */
  double @Nullable [] take(
      HessianSupply.Sample sample,
      Penalty penalty,
      Finish.Point point,
      double[] dual,
      double[] gradient,
      double accuracy,
      double goal,
      SplittableRandom random) {
    QuadraticModel model =
        new QuadraticModel(sample.hessian(), sample.scale(), gradient, penalty, point.x(), random);
    model.minimise(accuracy, NewtonModels.MOST_CYCLES);
    ColumnList columns = sample.columns();
    double[] curvature = sample.curvature();
    double[] next =
        columns.product(Vectors.plus(model.point(), -1, point.x()), loss.rows(), workers);
    double mean = hasIntercept ? Vectors.dot(next, curvature) / Vectors.sum(curvature) : 0;
    for (int i = 0; i < next.length; i++) {
      next[i] = dual[i] + sample.scale() * curvature[i] * (next[i] - mean);
    }
    PenaltyGap gap = new PenaltyGap();
    gap.add(penalty, point.x(), model.slopes());
    return gap.gap() + loss.fenchelGap(point.loss().scores(), next, gap.scale()) <= goal
        ? next
        : null;
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;

/**
 * Coefficients whose gradient serves as the dual point, and an estimate of the gap that it gives on
 * the working set.
 */
record DualCandidate(double[] x, Evaluation loss, double gap) {
  /** The dual point of the solver's own coefficients. */
  static DualCandidate of(ForwardBackward model, Point point) {
    return at(model, point, point.x(), point.loss());
  }

  static DualCandidate at(ForwardBackward model, Point primal, double[] x, Evaluation loss) {
    PenaltyGap penalty = new PenaltyGap();
    penalty.add(model.penalty(), primal.u(), loss.gradient());
    // The loss's bracket comes from scaling θ, and from the way between x and the model.
    double shrink = 1 - penalty.scale();
    double away = 0;
    for (int j = 0; x != primal.x() && j < x.length; j++) {
      away += (x[j] - primal.x()[j]) * (loss.gradient()[j] - primal.loss().gradient()[j]);
    }
    double gap =
        penalty.gap()
            + shrink * shrink * loss.value()
            + Math.abs(away) / 2
            + model.lipschitz() * primal.residual();
    return new DualCandidate(x, loss, Double.isNaN(gap) ? Double.POSITIVE_INFINITY : gap);
  }
}

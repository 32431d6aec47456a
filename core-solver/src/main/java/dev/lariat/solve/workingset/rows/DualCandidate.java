package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;

/**
 * Coefficients whose gradient serves as the dual point, and an estimate of the gap that it gives on
 * the working set.
 *
 * <p>The gap is of first order in the largest violation of a dual constraint. An error that the
 * objective hardly notices violates a frequent column's constraint grossly, and a few rare columns
 * always lag. So a repair lets these coefficients leave the solver's own: the head takes a full
 * Newton step, and of the other columns only the worst move, which are too few to disturb each
 * other. On click logs, four repairs gain as much as thirty steps.
 */
record DualCandidate(double[] x, Evaluation loss, double gap) {
  /** A column moves if it misses by this share of the worst. */
  private static final double WORST_SHARE = 0.2;

  /** Its step is shortened by this factor, since some of them do share rows. */
  private static final double DAMPING = 1.5;

  /** The dual point of the solver's own coefficients. */
  static DualCandidate of(ForwardBackward model, Point point) {
    return at(model, point, point.x(), point.loss());
  }

  private static DualCandidate at(
      ForwardBackward model, Point primal, double[] x, Evaluation loss) {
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

  /** Takes one round. */
  DualCandidate repaired(ForwardBackward model, Point primal) {
    Penalty penalty = model.penalty();
    double[] diagonal = model.metric().diagonal();
    double[] moved = new double[x.length];
    double[] misses = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double slope = loss.gradient()[j];
      moved[j] = penalty.step(j, x[j], slope, DAMPING * diagonal[j]);
      if (penalty.l2(j) > 0 || (penalty.l1(j) > 0 && penalty.excess(j, slope) > 0)) {
        misses[j] = Math.abs(moved[j] - x[j]) * diagonal[j] / (penalty.l1(j) + penalty.l2(j));
      }
    }
    int[] head = model.metric().head().columns();
    double least =
        WORST_SHARE * Vectors.largestSize(BlockMetric.place(head, new double[head.length], misses));
    for (int j = 0; j < x.length; j++) {
      moved[j] = misses[j] > least ? moved[j] : x[j];
    }
    BlockMetric.place(head, model.newtonOnHead(x, loss), moved);
    return at(model, primal, moved, model.evaluate("repair", moved));
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;

/**
 * Improves the dual point alone, by moving the coefficients whose gradient it is.
 *
 * <p>The gap is of first order in the largest violation of a constraint |gⱼ| ≤ l1, but only in the
 * mean of their slacks, and a few frequent columns violate thirty times as much as the typical one.
 * So those are pushed inside and never drawn back, as in Motzkin and Schoenberg, "The relaxation
 * method for linear inequalities". Near-copies, which slow the solver's own steps, do no harm here:
 * they go inside together. On click logs, ten rounds of this gain as much as a hundred steps.
 */
final class DualRepair {
  /** Violations that cost this share of the goal are left to the scaling of θ. */
  private static final double TOLERATED = 0.75;

  /** The margins would cost this share of the goal, if every column were pushed. */
  private static final double MARGINS = 0.05;

  /** The other columns' pushes undo part of each, so it goes further. Beyond 2 they diverge. */
  private static final double OVERSHOOT = 1.7;

  /** The metric overstates the curvature by about this factor, through its floor. */
  private static final double HEAD_STRETCH = 1.25;

  private static final int HEAD_SWEEPS = 20;

  private final ForwardBackward model;
  private final Penalty penalty;
  private final Point primal;
  private final int[] head;

  /** The violation that is left alone, over l1. */
  private final double tolerated;

  /** A column's error grows with the root of its entries, and so does its margin. */
  private final double[] margins;

  private boolean begun;

  DualRepair(ForwardBackward model, Point primal, double[] entries, double goal) {
    this.model = model;
    this.penalty = model.penalty();
    this.primal = primal;
    this.head = model.metric().head().columns();
    this.margins = new double[entries.length];
    double value = 0;
    double cost = 0;
    for (int j = 0; j < margins.length; j++) {
      margins[j] = penalty.l1(j) * Math.sqrt(entries[j]);
      value += penalty.l1(j) * Math.abs(primal.u()[j]);
      cost += margins[j] * Math.abs(primal.u()[j]);
    }
    this.tolerated = value > 0 ? TOLERATED * goal / value : 0;
    for (int j = 0; j < margins.length; j++) {
      margins[j] = Math.min(penalty.l1(j), cost > 0 ? margins[j] * MARGINS * goal / cost : 0);
    }
  }

  /**
   * Takes one round. The first is a Newton step on the head, whose errors are the largest in both
   * directions. With a ridge term there are no constraints, and every round is such a step.
   */
  DualCandidate next(DualCandidate last) {
    double[] gradient = last.loss().gradient();
    double[] x = last.x().clone();
    double[] start = Vectors.pick(x, head);
    double[] headMove;
    if (begun && !model.hasRidge()) {
      double[] diagonal = model.metric().diagonal();
      for (int j = 0; j < x.length; j++) {
        x[j] += push(j, gradient[j]) / diagonal[j];
      }
      headMove = pushHead(Vectors.pick(gradient, head));
    } else {
      headMove = Vectors.plus(model.newtonOnHead(x, last.loss()), -1, start);
    }
    begun = true;
    BlockMetric.place(head, Vectors.plus(start, HEAD_STRETCH, headMove), x);
    return DualCandidate.at(model, primal, x, model.evaluate("repair", x));
  }

  /** Pushes one column after another, with the head's block for their effect on each other. */
  private double[] pushHead(double[] gradient) {
    double[][] gram = model.metric().head().gram();
    double[] move = new double[head.length];
    for (int sweep = 0; sweep < HEAD_SWEEPS; sweep++) {
      for (int a = 0; a < head.length; a++) {
        double step = push(head[a], gradient[a]) / gram[a][a];
        move[a] += step;
        for (int b = 0; step != 0 && b < head.length; b++) {
          gradient[b] += step * gram[Math.max(a, b)][Math.min(a, b)];
        }
      }
    }
    return move;
  }

  /** The change that the column's gradient should have. */
  private double push(int j, double gradient) {
    if (penalty.l1(j) == 0 && penalty.smoothAt(j, primal.u()[j])) {
      return -gradient;
    }
    double violation = penalty.excess(j, gradient) - tolerated * penalty.l1(j);
    return violation > 0 && !PenaltyGap.pressesOnBound(penalty, j, primal.u()[j], -gradient)
        ? -Math.signum(gradient) * (OVERSHOOT * violation + margins[j])
        : 0;
  }
}

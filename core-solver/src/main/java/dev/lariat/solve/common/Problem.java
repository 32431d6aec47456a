package dev.lariat.solve.common;

import dev.lariat.data.load.RowTargets;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;

/** The objective up to λ: the weighted mean loss plus λ times the penalty. */
public record Problem(Family family, RowTargets rows, PenaltyShape penalty, boolean intercept) {
  public Problem(Family family, Targets targets, PenaltyShape penalty, boolean intercept) {
    this(family, RowTargets.of(targets), penalty, intercept);
  }

  /** The targets of all rows, which this brings to the driver if they are not there. */
  public Targets targets() {
    return rows.all();
  }

  /** The loss of one row, for a method whose check has admitted no other family. */
  public Loss loss() {
    return (Loss) family;
  }
}

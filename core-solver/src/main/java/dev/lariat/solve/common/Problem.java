package dev.lariat.solve.common;

import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;

/** The objective up to λ: the weighted mean loss plus λ times the penalty. */
public record Problem(Family family, Targets targets, PenaltyShape penalty, boolean intercept) {
  /** The loss of one row, for a method whose check has admitted no other family. */
  public Loss loss() {
    return (Loss) family;
  }
}

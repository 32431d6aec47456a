package dev.lariat.solve.common;

import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.penalty.PenaltyShape;

/** A way to solve problems, with its own options already chosen. */
public interface Method {
  /** What is known of a problem before any data is read. */
  record Outline(
      Loss loss,
      double l1Ratio,
      boolean unpenalised,
      boolean intercept,
      boolean standardize,
      boolean factors,
      boolean bounds,
      boolean groups,
      double groupRatio) {

    public static Outline of(Problem problem, double lambda) {
      PenaltyShape shape = problem.penalty();
      return new Outline(
          problem.loss(),
          shape.l1Ratio(),
          lambda == 0,
          problem.intercept(),
          shape.standardize(),
          shape.hasFactors(),
          shape.hasBounds(),
          shape.hasGroups(),
          shape.groupRatio());
    }
  }

  /** The word after {@code --method}. */
  String name();

  /** Throws a {@code WrongCallException} that names what would work, unless this method does. */
  void check(Outline outline);

  Solver solver(Run run);
}

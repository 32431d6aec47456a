package dev.lariat.solve.common;

import dev.lariat.objective.loss.Family;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Optional;

/** A way to solve problems, with its own options already chosen. */
public interface Method {
  /**
   * What is known of a problem before any data is read.
   *
   * @param freeFeatures whether some penalty factor is 0, or may be while their file is unread
   */
  record Outline(
      Family loss,
      double l1Ratio,
      boolean unpenalised,
      boolean intercept,
      boolean standardize,
      boolean freeFeatures,
      boolean bounds,
      boolean groups,
      double groupRatio) {

    public static Outline of(Problem problem, double lambda) {
      PenaltyShape shape = problem.penalty();
      return new Outline(
          problem.family(),
          shape.l1Ratio(),
          lambda == 0,
          problem.intercept(),
          shape.standardize(),
          shape.factors().any(factor -> factor == 0),
          shape.hasBounds(),
          shape.hasGroups(),
          shape.groupRatio());
    }
  }

  /** The word after {@code --method}. */
  String name();

  /** Throws a {@code WrongCallException} that names what would work, unless this method does. */
  void check(Outline outline);

  /**
   * What makes the method hold every column in memory, as the subject of a sentence. Empty if it
   * can stream them.
   */
  default Optional<String> keepsAllColumns(Outline outline) {
    return Optional.of("--method " + name());
  }

  /** Whether it may finish on the driver, so that the gather limit matters. */
  default boolean gathers() {
    return false;
  }

  Solver solver(Run run);
}

package dev.lariat.solve.common;

import dev.lariat.base.WrongCallException;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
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
      double groupRatio,
      Variant variant) {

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
          shape.groupRatio(),
          shape.variant());
    }

    /** Refuses what only the default method offers. */
    public void requirePlainPenalty() {
      WrongCallException.require(variant.plain(), variant.flag() + " needs --method auto");
    }

    /** What makes a working set hold every column, as the subject of a sentence. */
    public Optional<String> denseWorkingSet() {
      if (unpenalised || (l1Ratio == 0 && groupRatio == 0)) {
        return Optional.of(unpenalised ? "lambda 0" : "ridge");
      }
      return Optional.empty();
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

  /**
   * Its solver stops at the limit on rounds once fewer than these are left, so a checkpoint must be
   * taken from there on.
   */
  default int reservedRounds(Outline outline) {
    return Reserve.DESCENT;
  }

  /** Whether it may finish on the driver, so that the gather limit matters. */
  default boolean gathers() {
    return false;
  }

  /** The smallest λ at which every penalised coefficient is 0. It empties the states. */
  default double lambdaMax(Run run) {
    return LambdaMax.of(run, this);
  }

  Solver solver(Run run);
}

package dev.lariat.solve.svm;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import java.util.Optional;

/** A method that solves the dual of a hinge loss, in the loop of {@link DualSolver}. */
public abstract class DualMethod implements Method {
  private final String name;

  DualMethod(String name) {
    this.name = name;
  }

  /** The method's work at one λ, from where the point stands. */
  abstract Ascent ascent(DualPoint point);

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final int reservedRounds(Outline outline) {
    return Reserve.STEP;
  }

  @Override
  public final Solver solver(Run run) {
    return new DualSolver(run, this);
  }

  @Override
  public final Optional<String> keepsAllColumns(Outline outline) {
    return Optional.of("the " + outline.loss().name() + " loss");
  }

  /** The dual is smooth only if every coefficient has a ridge term. */
  @Override
  public final void check(Outline outline) {
    outline.requirePlainPenalty();
    boolean hinge = !outline.loss().differentiable();
    require(
        outline.loss().hingeSmoothing().isPresent(),
        "--method "
            + name
            + " solves the dual of --loss hinge or smoothed-hinge: for --loss "
            + outline.loss().name()
            + " use --method auto or apcg");
    String subject = hinge ? "--loss hinge" : "--method " + name + " with --loss smoothed-hinge";
    String other = hinge ? "--loss smoothed-hinge with --method auto" : "--method auto";
    require(
        !outline.unpenalised(), subject + " needs a penalty: give a λ above 0, or use " + other);
    require(!outline.groups(), subject + " takes no --groups: use " + other);
    require(
        outline.l1Ratio() < 1,
        subject
            + " needs a ridge term: give --l1-ratio 0 for the usual SVM, or any ratio below 1;"
            + " for the lasso use "
            + other);
  }
}

package dev.lariat.solve.quasinewton;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import java.util.Optional;

/** The default method for the multinomial and Cox losses, and for MCP and SCAD. */
public record QuasiNewtonMethod() implements Method {
  @Override
  public String name() {
    return "auto";
  }

  @Override
  public void check(Outline outline) {
    Variant variant = outline.variant();
    boolean classes = outline.loss().labels() == Labels.CLASSES;
    require(classes || !variant.groupClasses(), "--group-classes needs --loss multinomial");
    require(
        !(classes && outline.groups()),
        "--groups does not combine with --loss multinomial: use --group-classes or --multiclass ovr");
    if (variant.concavity() != null) {
      require(
          outline.loss().differentiable(),
          variant.flag()
              + " needs a loss with a gradient, which "
              + outline.loss().name()
              + " lacks");
      require(
          !outline.groups() && !variant.groupClasses(),
          variant.flag() + " does not combine with --groups or --group-classes");
      require(
          outline.l1Ratio() > 0,
          variant.flag() + " replaces the L1 term, so it needs --l1-ratio above 0");
    }
  }

  @Override
  public Optional<String> keepsAllColumns(Outline outline) {
    return outline.denseWorkingSet();
  }

  @Override
  public double lambdaMax(Run run) {
    return JointLambdaMax.of(run);
  }

  @Override
  public Solver solver(Run run) {
    return new QuasiNewtonSolver(run);
  }
}

package dev.lariat.solve.workingset;

import dev.lariat.base.WrongCallException;
import dev.lariat.objective.loss.Loss;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import java.util.Optional;

/** The tuned algorithm for every loss that has a gradient: scan, descend, finish on one node. */
public record AutoMethod() implements Method {
  @Override
  public String name() {
    return "auto";
  }

  @Override
  public void check(Outline outline) {
    WrongCallException.require(
        outline.loss() instanceof Loss && outline.loss().differentiable(),
        "this problem needs a loss with a gradient: use --loss smoothed-hinge or squared-hinge");
  }

  /** Without an L1 term the working set is every column. */
  @Override
  public Optional<String> keepsAllColumns(Outline outline) {
    return outline.denseWorkingSet();
  }

  @Override
  public Solver solver(Run run) {
    return new AutoSolver(run);
  }
}

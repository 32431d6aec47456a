package dev.lariat.solve.workingset;

import dev.lariat.data.load.Layout;
import dev.lariat.data.load.ShardedPartitions;
import dev.lariat.objective.loss.Loss;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.workingset.rows.RowSolver;
import java.util.Optional;

/** {@link AutoMethod} on columns, and the solver by rows where the data is tall. */
public record LayoutMethod() implements Method {
  private static final Method BY_COLUMNS = new AutoMethod();

  /** Whether the solver by rows can take the problem. */
  public static boolean suitsRows(Outline outline) {
    return outline.loss() instanceof Loss
        && outline.loss().differentiable()
        && outline.variant().plain()
        && !outline.groups()
        && !outline.unpenalised();
  }

  @Override
  public String name() {
    return BY_COLUMNS.name();
  }

  @Override
  public void check(Outline outline) {
    BY_COLUMNS.check(outline);
  }

  @Override
  public Optional<String> keepsAllColumns(Outline outline) {
    return BY_COLUMNS.keepsAllColumns(outline);
  }

  @Override
  public int reservedRounds(Outline outline) {
    return Math.max(BY_COLUMNS.reservedRounds(outline), suitsRows(outline) ? RowSolver.RESERVE : 0);
  }

  @Override
  public Solver solver(Run run) {
    return run.settings().roundsBy() != Layout.COLUMNS && suitsRows(Outline.of(run.problem(), 1))
        ? new LayoutSolver(run)
        : BY_COLUMNS.solver(run);
  }

  @Override
  public double lambdaMax(Run run) {
    if (!(run.partitions() instanceof ShardedPartitions)) {
      return BY_COLUMNS.lambdaMax(run);
    }
    try (RowSession rows = new RowSession(run)) {
      return rows.solver().lambdaMax();
    }
  }
}

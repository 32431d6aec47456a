package dev.lariat.solve.nested;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.Solver;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves the penalised problem, copies the chosen columns to partitions of their own, and refits
 * there. The penalised solver keeps its state, so a path follows the penalised solutions.
 */
final class RelaxedSolver implements Solver {
  private final Run run;
  private final Solver selecting;
  private final Method refitting;
  private @Nullable Partitions chosen;

  /** The solver that holds the model: the refit, or the first if there was none. */
  private Solver holder;

  RelaxedSolver(Run run, Solver selecting, Method refitting) {
    this.run = run;
    this.selecting = selecting;
    this.refitting = refitting;
    this.holder = selecting;
  }

  @Override
  public Solution solve(double lambda) {
    dropRefit();
    Solution first = selecting.solve(lambda);
    boolean ranItsCourse = first.converged() || first.ending() == Ending.STALLED;
    if (!ranItsCourse || first.nonzeros() == 0 || lambda == 0) {
      return first;
    }
    Optional<Ending> limit = run.limit(4);
    if (limit.isPresent()) {
      return first.withEnding(limit.get());
    }
    List<Coefficients> x = Nested.coefficients(selecting);
    long[] ids = x.stream().map(Coefficients::ids).reduce(new long[0], SortedIds::union);
    Partitions copy;
    try (Shared<long[]> shared = run.partitions().share(ids)) {
      copy = run.redistribute("relax", new Keep(shared));
    }
    chosen = copy;
    run.log(lambda, first.objective(), Double.NaN, first.nonzeros(), ids.length);
    Problem problem = run.problem();
    PenaltyShape shape = problem.penalty();
    PenaltyShape ridge =
        shape.withL1Ratio(0).withGroups(FeatureGroups.NONE, 0).withVariant(Variant.PLAIN);
    Problem relaxed = new Problem(problem.family(), problem.targets(), ridge, problem.intercept());
    Nested nested = new Nested(run, copy, relaxed, lambda, run.settings().tolerance(), false);
    holder = refitting.solver(nested.run());
    holder.warmStart(x, first.intercepts());
    Solution refit = holder.solve(lambda * (1 - shape.l1Ratio()) * (1 - shape.groupRatio()));
    return nested.end(
        refit, refit.objective(), refit.gap(), refit.converged() ? first.ending() : refit.ending());
  }

  /** Each partition keeps its own chosen columns. */
  private record Keep(Shared<long[]> ids) implements Spread.Scatter<ColumnSource> {
    @Override
    public Iterator<Spread.Piece> pieces(int index, ColumnSource columns) {
      return List.of(new Spread.Piece(index, columns.select(ids.get()))).iterator();
    }
  }

  private void dropRefit() {
    if (holder != selecting) {
      holder.close();
      holder = selecting;
    }
    if (chosen != null) {
      chosen.close();
      chosen = null;
    }
  }

  @Override
  public void warmStart(Coefficients coefficients, double intercept) {
    selecting.warmStart(coefficients, intercept);
  }

  @Override
  public void warmStart(List<Coefficients> byOutput, List<Double> intercepts) {
    selecting.warmStart(byOutput, intercepts);
  }

  @Override
  public void resume(Coefficients variables, double[] scalars) {
    selecting.resume(variables, scalars);
  }

  @Override
  public int outputs() {
    return selecting.outputs();
  }

  @Override
  public void coefficients(Consumer<Coefficients> sink) {
    holder.coefficients(sink);
  }

  @Override
  public void coefficients(int output, Consumer<Coefficients> sink) {
    holder.coefficients(output, sink);
  }

  @Override
  public double[] scores() {
    return holder.scores();
  }

  @Override
  public double[] scores(int output) {
    return holder.scores(output);
  }

  @Override
  public void close() {
    dropRefit();
    selecting.close();
  }
}

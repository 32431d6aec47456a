package dev.lariat.solve.nested;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.engine.Partitions;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.Solver;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves the penalised problem, copies the chosen columns to partitions of their own, and refits
 * there. The penalised solver keeps its state, so a path follows the penalised solutions.
 */
final class RelaxedSolver implements Solver {
  /** A gap takes about one round of conjugate gradients per coefficient, and often far fewer. */
  private static final long MOST_PROVING_ROUNDS = 2000;

  /** A solve that starts at its solution: the start, the scale of the tolerance, and the scan. */
  private static final int REPEAT_ROUNDS = 2 + Reserve.SCAN;

  private final Run run;
  private final Solver selecting;
  private final Method refitting;
  private @Nullable Partitions chosen;

  /** The solver that holds the model: the refit, or the first if there was none. */
  private Solver holder;

  private record Model(List<Coefficients> x, List<Double> intercepts) {}

  /** A problem on the chosen columns, and the most rounds that it may take. */
  private record Attempt(PenaltyShape shape, double lambda, long rounds) {}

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
    Optional<Ending> limit = run.limit(RelaxedMethod.RESERVE);
    if (limit.isPresent()) {
      return first.withEnding(limit.get());
    }
    List<Coefficients> x = Nested.coefficients(selecting);
    long[] ids = x.stream().map(Coefficients::ids).reduce(new long[0], SortedIds::union);
    ChosenColumns columns = ChosenColumns.copy(run, ids);
    chosen = columns.partitions();
    Model start = new Model(x, first.intercepts());
    if (!columns.local()) {
      run.log(lambda, first.objective(), Double.NaN, first.nonzeros(), ids.length);
    }
    Solution refit = refit(columns, lambda, start);
    if (columns.local()) {
      run.log(lambda, refit.objective(), refit.gap(), refit.nonzeros(), ids.length);
    }
    return refit.converged() ? refit.withEnding(first.ending()) : refit;
  }

  /**
   * Without a ridge term the refit ends when its gradient has vanished, which it also does where
   * the chosen features separate the classes. A second solve, with every column free, then seeks a
   * gap. If it finds none, the first model stands.
   */
  private Solution refit(ChosenColumns columns, double lambda, Model start) {
    PenaltyShape shape = run.problem().penalty();
    PenaltyShape ridge =
        shape.withL1Ratio(0).withGroups(FeatureGroups.NONE, 0).withVariant(Variant.PLAIN);
    double weight = lambda * (1 - shape.l1Ratio()) * (1 - shape.groupRatio());
    Solution plain = solve(columns, lambda, new Attempt(ridge, weight, Long.MAX_VALUE), start);
    // Completely separated classes have the infimum 0, to which no relative gap closes.
    if (!plain.converged()
        || plain.separation().filter(Separation::complete).isPresent()
        || !Double.isNaN(plain.gap())
        || run.limit(2 * REPEAT_ROUNDS).isPresent()) {
      return plain;
    }
    Model found = new Model(Nested.coefficients(holder), plain.intercepts());
    PenaltyShape free = ridge.withL1Ratio(1).withFactors(FeatureValues.all(0));
    long left =
        columns.local()
            ? Long.MAX_VALUE
            : run.settings().maxRounds() - run.rounds() - REPEAT_ROUNDS;
    long rounds = Math.min(left, Math.min(MOST_PROVING_ROUNDS, 100 + 4 * plain.nonzeros()));
    Solution proved = solve(columns, lambda, new Attempt(free, 1, rounds), found);
    return proved.relativeGap() <= run.settings().tolerance()
        ? proved.withEnding(Ending.CONVERGED)
        : solve(columns, lambda, new Attempt(ridge, 0, Long.MAX_VALUE), found);
  }

  private Solution solve(ChosenColumns columns, double lambda, Attempt attempt, Model start) {
    if (holder != selecting) {
      holder.close();
    }
    Problem outer = run.problem();
    Problem problem =
        new Problem(outer.family(), outer.targets(), attempt.shape(), outer.intercept());
    Nested nested =
        Nested.aside(
            run, columns.partitions(), problem, lambda, attempt.rounds(), !columns.local());
    holder = refitting.solver(nested.run());
    holder.warmStart(start.x(), start.intercepts());
    Solution solution = holder.solve(attempt.lambda());
    return nested.end(solution, solution.objective(), solution.gap(), solution.ending());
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

package dev.lariat.app;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.StateLostException;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.workingset.GroupPlacement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Solves one problem on loaded data, at one λ or at several in turn, each from the one before. The
 * partitions serve one fitter at a time, and stay open after it. The settings' limits hold for all
 * its solves together.
 *
 * <p>If every copy of a partition's state is lost, the fitter repeats its calls on a new solver.
 * They are deterministic, so the model is the same to the bit. A solve that has a checkpoint goes
 * on from that instead.
 */
public final class Fitter implements AutoCloseable {
  private static final int MOST_RESTARTS = 4;

  private final Run run;
  private final Method method;
  private final boolean regrouped;
  private final List<Consumer<Solver>> history = new ArrayList<>();
  private Solver solver;

  public Fitter(
      Partitions partitions, Problem problem, Settings settings, Method method, Monitor monitor) {
    partitions.reset();
    Optional<Partitions> placed = GroupPlacement.forOneFit(partitions, problem.penalty().groups());
    this.regrouped = placed.isPresent();
    this.run = new Run(placed.orElse(partitions), problem, settings, monitor);
    this.method = method;
    this.solver = method.solver(run);
  }

  /** The smallest λ at which every penalised coefficient is 0. Ask before the first solve. */
  public double lambdaMax() {
    return surviving(() -> Methods.auto().lambdaMax(run));
  }

  /** Starts from an earlier model. */
  public void warmStart(Coefficients coefficients, double intercept) {
    warmStart(List.of(coefficients), List.of(intercept));
  }

  /** The same with coefficients and an intercept for each output. */
  public void warmStart(List<Coefficients> byOutput, List<Double> intercepts) {
    solver.warmStart(byOutput, intercepts);
    history.add(again -> again.warmStart(byOutput, intercepts));
  }

  /** Continues from what a snapshot held. */
  public void resume(long round, Coefficients variables, double[] scalars) {
    run.continueFrom(round);
    solver.resume(variables, scalars);
    history.add(again -> again.resume(variables, scalars));
  }

  public Solution solve(double lambda) {
    return solve(lambda, () -> false);
  }

  /**
   * As above. After a loss of state, {@code restore} may give this fitter a start, by {@link
   * #resume} or {@link #warmStart}, and tells whether it has.
   */
  Solution solve(double lambda, BooleanSupplier restore) {
    WrongCallException.require(
        lambda >= 0 && Double.isFinite(lambda), "lambda must be finite and not negative");
    method.check(Method.Outline.of(run.problem(), lambda));
    Solution solution = surviving(() -> solver.solve(lambda), restore);
    history.add(again -> again.solve(lambda));
    boolean separated = lambda == 0 && solution.separation().isEmpty() && fallsForEver();
    return separated
        ? solution.withSeparation(Optional.of(new Separation(List.of(), 0, true)))
        : solution;
  }

  /** Whether every multiple of the model has a lower loss than the last. */
  private boolean fallsForEver() {
    if (run.problem().family().link() != Link.LOGIT
        || !run.problem().family().classifies()
        || run.problem().penalty().hasBounds()) {
      return false;
    }
    Targets targets = run.problem().targets();
    double[] scores = scores();
    return IntStream.range(0, scores.length)
        .allMatch(i -> targets.weight(i) == 0 || targets.labels()[i] * scores[i] > 0);
  }

  /** Streams the non-zero coefficients of the last solve, in parts that share no id. */
  public void coefficients(Consumer<Coefficients> sink) {
    coefficients(0, sink);
  }

  public void coefficients(int output, Consumer<Coefficients> sink) {
    int[] delivered = new int[1];
    surviving(
        () -> {
          int[] seen = new int[1];
          solver.coefficients(
              output,
              part -> {
                if (seen[0]++ == delivered[0]) {
                  sink.accept(part);
                  delivered[0]++;
                }
              });
          return seen;
        });
  }

  /** a·x + b for every row, those of weight 0 included, without offsets. */
  public double[] scores() {
    return surviving(() -> solver.scores());
  }

  /** The same by output. */
  public double[][] allScores() {
    return surviving(() -> solver.allScores());
  }

  /** What follows a solve must find the very same solution, so only a repetition will do. */
  private <T> T surviving(Supplier<T> call) {
    return surviving(call, () -> false);
  }

  private <T> T surviving(Supplier<T> call, BooleanSupplier restore) {
    for (int restarts = 0; ; restarts++) {
      try {
        if (restarts > 0) {
          solver.close();
          run.partitions().reset();
          solver = method.solver(run);
          int superseded = history.size();
          if (restore.getAsBoolean()) {
            history.subList(0, superseded).clear();
          } else {
            history.forEach(earlier -> earlier.accept(solver));
          }
        }
        return call.get();
      } catch (StateLostException loss) {
        if (restarts == MOST_RESTARTS) {
          throw loss;
        }
        run.monitor().note(loss.getMessage() + "; the solver starts again");
      }
    }
  }

  @Override
  public void close() {
    solver.close();
    if (regrouped) {
      run.partitions().close();
    }
  }
}

package dev.lariat.solve.common;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What all methods on the columns share: the start, the certificate, snapshots and the result. The
 * partitions' states hold the coefficients, and the driver the intercept and the scores. Both refer
 * to the columns of a {@link WorkingSet}, some of which are centred.
 */
public abstract class PrimalSolver implements Solver {
  protected final Run run;
  protected final MeanLoss loss;
  protected final ColumnRules rules;
  protected final Workers workers;

  protected final double nullIntercept;
  protected final double nullObjective;

  /** Ax + b. A subclass keeps it in step with the states and the intercept. */
  protected double[] scores;

  protected double intercept;

  private final FreeProjection projection;
  private final boolean allColumns;

  private Coefficients first = Coefficients.NONE;
  private boolean firstIsCentred = true;
  private boolean started;
  private boolean searched;
  private Optional<Separation> separation = Optional.empty();

  /** The loss at the null model, until the first solve. */
  private @Nullable Expansion nullModel;

  /** With {@code allColumns} the working set is every column, from the start. */
  protected PrimalSolver(Run run, boolean allColumns) {
    Problem problem = run.problem();
    this.run = run;
    this.allColumns = allColumns;
    this.workers = new Workers(run.settings().threads());
    this.loss = new MeanLoss(problem.loss(), problem.targets(), workers);
    this.nullIntercept = problem.intercept() ? loss.nullIntercept() : 0;
    this.rules = ColumnRules.of(run, loss);
    this.projection = new FreeProjection(run, rules);
    this.intercept = nullIntercept;
    this.scores = constantScores(nullIntercept);
    this.nullModel = loss.expand(scores);
    this.nullObjective = nullModel.value();
  }

  /**
   * Improves the model at λ until a certificate says that it has converged or the run must stop,
   * and ends with {@link #solution}. The last certificate must be that of the final model.
   */
  protected abstract Solution iterate(double lambda, Certifier certifier);

  /** Called once the states have been set anew: whatever was derived from them is void. */
  protected void restarted() {}

  @Override
  public final void warmStart(Coefficients coefficients, double newIntercept) {
    first = coefficients;
    intercept = run.problem().intercept() ? newIntercept : 0;
    firstIsCentred = false;
    started = false;
  }

  @Override
  public final void resume(Coefficients variables, double[] scalars) {
    warmStart(variables, scalars[0]);
    firstIsCentred = true;
  }

  @Override
  public final Solution solve(double lambda) {
    Certifier certifier = new Certifier(run, loss, rules, projection, lambda, nullObjective);
    if (lambda == 0 && (started || first.size() > 0 || !firstIsCentred)) {
      double[] dual = certifier.dualPoint(loss.expand(constantScores(nullIntercept)));
      certifier.stopping().firstDerivative(LambdaMax.largestDerivative(run, rules, dual));
    }
    if (!started) {
      start();
    }
    Solution solution = iterate(lambda, certifier);
    if (!Separation.possible(rules.shape(), lambda)) {
      return solution;
    }
    // Above λ = 0 the free columns are the same at every λ.
    if (!searched || lambda == 0 || (separation.isEmpty() && projection.separates())) {
      separation = Separation.find(run, rules, lambda, scores, projection.separates());
      searched = lambda > 0 && solution.converged();
    }
    return solution.withSeparation(separation);
  }

  private void start() {
    run.partitions().reset();
    double[] product = new double[loss.rows()];
    if (allColumns || first.size() > 0 || Start.needed(rules.shape())) {
      try (Shared<Coefficients> given = run.partitions().share(first)) {
        Exchange<Reply.Scalar> exchange =
            run.exchange("start", new Start(rules, given, allColumns));
        product = exchange.sums().get(0);
        intercept += firstIsCentred ? 0 : exchange.total(Reply.Scalar::value);
      }
    }
    Vectors.shift(product, intercept);
    scores = Arrays.equals(product, scores) ? scores : product;
    nullModel = null;
    if (first.size() > 0 && !Double.isFinite(loss.value(scores))) {
      run.monitor().note("the earlier model overflows on this data, so the fit starts from 0");
      resume(Coefficients.NONE, new double[] {nullIntercept});
      start();
      return;
    }
    first = Coefficients.NONE;
    started = true;
    restarted();
  }

  /** The loss at the scores. */
  protected final Expansion expandScores() {
    return nullModel == null ? loss.expand(scores) : nullModel;
  }

  /** Moves the intercept, if there is one, to its best value. */
  protected final void fitIntercept() {
    if (run.problem().intercept()) {
      double shift = loss.bestShift(scores);
      double[] moved = scores.clone();
      Vectors.shift(moved, shift);
      if (shift != 0 && loss.value(moved) < loss.value(scores)) {
        scores = moved;
        intercept += shift;
      }
    }
  }

  /** Offers the monitor the states' coefficients and the intercept for a checkpoint. */
  protected final void safePoint() {
    safePoint(run.partitions(), intercept);
  }

  protected final void safePoint(Partitions holders, double currentIntercept) {
    safePoint(sink -> stream(holders, sink), currentIntercept);
  }

  /** The same for coefficients that the caller streams. */
  protected final void safePoint(Consumer<Consumer<Coefficients>> source, double currentIntercept) {
    run.monitor()
        .safePoint(
            new Snapshot() {
              @Override
              public long round() {
                return run.rounds();
              }

              @Override
              public double[] scalars() {
                return new double[] {currentIntercept};
              }

              @Override
              public void variables(Consumer<Coefficients> sink) {
                source.accept(sink);
              }
            });
  }

  /** The result, given the certificate of the current model. */
  protected final Solution solution(
      double lambda, Certificate certificate, Solution.Ending ending) {
    if (ending != Solution.Ending.CONVERGED) {
      safePoint();
    }
    return new Solution(
        lambda,
        intercept - certificate.centreProduct(),
        certificate.objective(),
        certificate.gap(),
        certificate.nonzeros(),
        run.rounds(),
        run.scans(),
        ending);
  }

  @Override
  public final void coefficients(Consumer<Coefficients> sink) {
    stream(run.partitions(), sink);
  }

  private static void stream(Partitions holders, Consumer<Coefficients> sink) {
    for (int k = 0; k < holders.count(); k++) {
      sink.accept(holders.read("coefficients", k, new Nonzeros()).coefficients());
    }
  }

  @Override
  public final double[] scores() {
    return scores.clone();
  }

  @Override
  public void close() {
    rules.close();
  }

  private double[] constantScores(double value) {
    double[] constant = new double[loss.rows()];
    Vectors.shift(constant, value);
    return constant;
  }

  private record Nonzeros() implements Step<Reply.Variables> {
    @Override
    public Outcome<Reply.Variables> apply(Partition partition, PartitionState state) {
      return new Outcome<>(state, new Reply.Variables(state.coefficients().withoutZeros()));
    }
  }
}

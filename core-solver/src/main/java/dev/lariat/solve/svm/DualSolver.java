package dev.lariat.solve.svm;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.common.StoppingRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The driver's loop of every dual method: certify, stop if done, let the method ascend. */
final class DualSolver implements Solver {
  /** Certificates follow every step at first, and later every tenth. */
  private static final int MOST_STEPS = 10;

  /** The steps without progress that even a short run may take. */
  private static final int PATIENCE = 300;

  /** What a step that calls for a certificate counts for, in ordinary steps. */
  private static final int LONG_STEP = 50;

  /** A stall at a smaller relative gap is only the end of the arithmetic. */
  private static final double STALL_WORTH_ADVICE = 1e-9;

  private final Run run;
  private final DualMethod method;
  private final PenaltyShape shape;
  private final MeanLoss loss;
  private final double emptyIntercept;
  private final double emptyLoss;
  private @Nullable DualData data;
  private @Nullable DualPoint point;
  private @Nullable Start start;
  private DualCertificate best;

  /** Where the next solve begins: a model, or with {@code dual} the variables by row. */
  private record Start(Coefficients values, double intercept, boolean dual) {}

  private record Saved(long round, DualPoint point) implements Snapshot {
    @Override
    public double[] scalars() {
      return new double[] {point.dual().centre()};
    }

    @Override
    public void variables(Consumer<Coefficients> sink) {
      point.variables(sink);
    }
  }

  DualSolver(Run run, DualMethod method) {
    this.run = run;

    this.method = method;
    this.shape = run.problem().penalty();
    this.loss =
        new MeanLoss(
            run.problem().loss(), run.problem().targets(), new Workers(run.settings().threads()));
    this.emptyIntercept = run.problem().intercept() ? loss.nullIntercept() : 0;
    double[] scores = new double[loss.rows()];
    Arrays.fill(scores, emptyIntercept);
    this.emptyLoss = loss.value(scores);
    double penalty = shape.excludesZero() ? Double.POSITIVE_INFINITY : 0;
    this.best = DualCertificate.trivial(new double[] {emptyIntercept}, emptyLoss, penalty, 1);
  }

  @Override
  public void warmStart(Coefficients coefficients, double intercept) {
    start = new Start(coefficients, run.problem().intercept() ? intercept : 0, false);
  }

  @Override
  public void resume(Coefficients variables, double[] scalars) {
    start = new Start(variables, scalars[0], true);
  }

  @Override
  public Solution solve(double lambda) {
    require(
        !shape.factors().any(factor -> factor == 0),
        "the dual needs every penalty factor above 0: give a small factor, or use"
            + " --loss smoothed-hinge with --method auto");
    double ridge = lambda * (1 - shape.l1Ratio());
    best = DualCertificate.trivial(best.model(), best.loss(), best.penalty(), ridge);
    // Bounds that exclude 0 leave no model to fall back on, so the first certificate is a must.
    boolean standing = Double.isFinite(best.objective());
    Optional<Ending> limit =
        run.limit(
            (data == null ? DualData.ROUNDS : 0) + (start == null ? Reserve.SCAN : Reserve.STEP));
    if (standing && (limit.isPresent() || best.gap() == 0)) {
      return solution(lambda, best.gap() == 0 ? Ending.CONVERGED : limit.get());
    }
    if (data == null) {
      data = DualData.of(run, loss, method.gathers());
    }
    return solution(lambda, ascend(pointAt(data, ridge), lambda));
  }

  private Ending ascend(DualPoint point, double lambda) {
    Ascent ascent = method.ascent(point);
    StallWatch watch = new StallWatch(PATIENCE, 0.01);
    StoppingRule stopping = new StoppingRule(run.settings(), lambda, emptyLoss);
    for (long effort = 0; ; ) {
      DualCertificate latest = DualCertificate.of(point, point.dual().model(point.shared()));
      best = best.or(latest);
      boolean met = stopping.met(best.gap(), best.objective());
      DualCertificate shown = met ? best : latest;
      run.log(lambda, shown.objective(), shown.gap(), shown.nonzeros(), latest.supports());
      Optional<Ending> limit = run.limit(Reserve.STEP);
      run.monitor().safePoint(new Saved(run.rounds(), point));
      if (met || limit.isPresent()) {
        return met ? Ending.CONVERGED : limit.get();
      }
      // The dual methods raise the lower bound steadily, while their objective jumps about.
      double resolution = Math.max(1e-3 * best.gap(), 1e-14 * best.objective());
      watch.observe(-best.lowerBound(), resolution, best.gap(), (double) effort);
      if (watch.idleForHalf((double) effort, 1)) {
        if (best.gap() > STALL_WORTH_ADVICE * best.objective()) {
          run.monitor()
              .note("the dual makes no more progress: try --standardize, or a larger lambda");
        }
        return Ending.STALLED;
      }
      ascent.review(latest);
      long due = effort + Math.min(MOST_STEPS, 1 + effort / 10);
      do {
        effort += ascent.step() ? LONG_STEP : 1;
      } while (effort < due && point.mayTake(1));
    }
  }

  /** The point of the last solve, unless a start has been given since. */
  private DualPoint pointAt(DualData data, double ridge) {
    if (point != null && start == null) {
      point.aimAt(ridge);
      return point;
    }
    DualPoint fresh = new DualPoint(run, data, emptyIntercept);
    fresh.aimAt(ridge);
    if (start != null && start.dual()) {
      fresh.restore(start.values());
      fresh.setCentre(start.intercept());
    } else if (start != null) {
      Regulariser regulariser = data.regulariser().get();
      double[] model = data.features().model(start.values(), start.intercept(), regulariser);
      fresh.guess(model);
      if (fresh.mayTake(1)) {
        best = best.or(DualCertificate.of(fresh, model));
      }
    }
    start = null;
    point = fresh;
    return fresh;
  }

  private double intercept() {
    return data == null ? emptyIntercept : data.features().intercept(best.model());
  }

  private Solution solution(double lambda, Ending ending) {
    return new Solution(
        lambda,
        intercept(),
        best.objective(),
        best.gap(),
        best.nonzeros(),
        run.rounds(),
        run.scans(),
        ending);
  }

  @Override
  public void coefficients(Consumer<Coefficients> sink) {
    for (int k = 0; data != null && best.model().length > 1 && k < run.partitions().count(); k++) {
      sink.accept(data.features().coefficients(best.model(), k, shape));
    }
  }

  @Override
  public double[] scores() {
    List<Coefficients> parts = new ArrayList<>();
    coefficients(parts::add);
    double[] scores;
    try (Shared<Coefficients> sent = run.partitions().share(Coefficients.join(parts))) {
      scores = run.partitions().run("scores", new Scores(sent)).sums().get(0);
    }
    double intercept = intercept();
    Arrays.setAll(scores, i -> scores[i] + intercept);
    return scores;
  }

  @Override
  public void close() {
    if (data != null) {
      data.close();
    }
  }

  /** Runs on the columns of features, which alone hold the rows of weight 0. */
  private record Scores(Shared<Coefficients> coefficients) implements Step<Reply.None> {
    @Override
    public Outcome<Reply.None> apply(Partition partition, PartitionState state) {
      double[] scores = new double[partition.rows()];
      Coefficients model = coefficients.get();
      partition.columns().forEach(block -> block.addProduct(model.at(block.ids()), scores));
      return new Outcome<>(state, Reply.NONE, RowVector.of(scores));
    }
  }
}

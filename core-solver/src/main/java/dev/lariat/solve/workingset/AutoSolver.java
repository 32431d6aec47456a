package dev.lariat.solve.workingset;

import dev.lariat.base.Heap;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.Certifier;
import dev.lariat.solve.common.PrimalSolver;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Scan;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.workingset.newton.Finish;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The driver's loop: scan all columns for the gap and the worst violators, then improve the working
 * set, on this node if it fits and else in rounds.
 */
final class AutoSolver extends PrimalSolver {
  /** The scans in a row without progress after which a fit has stalled. */
  private static final int PATIENCE = 4;

  /** How often a long finish looks at the limits, shows progress and offers a checkpoint. */
  private static final double HEARTBEAT_SECONDS = 1;

  private final Handover handover;
  private final Gathered gathered;
  private final Finish finish;
  private final PathFinish pathFinish;
  private final RidgePath ridgePath;
  private final Descent.Memory memory;
  private final WorkingSetSchedule schedule;
  private final @Nullable SharpCorner corner;

  /** Coefficients that the finish found, until the next scan takes them to the partitions. */
  private @Nullable Coefficients update;

  /** The loss at the scores. */
  private Expansion current;

  /** Where the next scan takes its dual point. */
  private Expansion dualAt;

  /** A dual point that the finish found, to be taken in its stead. */
  private double @Nullable [] dual;

  private @Nullable Solved solved;
  private double largestScores;
  private int finishes;
  private boolean begun;

  /** The last solution, and whether its scan left shortlists in the partitions. */
  private record Solved(double lambda, Certificate certificate, boolean shortlisted) {}

  AutoSolver(Run run) {
    this(run, Handover.NEVER);
  }

  /** A solve ends as stalled, at a model that is certified, once the handover is due. */
  AutoSolver(Run run, Handover handover) {
    super(run, false);
    this.handover = handover;
    this.gathered = new Gathered(run, rules);
    this.finish =
        new Finish(loss, run.problem(), workers, run.settings().seed(), HEARTBEAT_SECONDS);
    finish.allowSparseGram(run.settings().gatherLimit());
    this.schedule = new WorkingSetSchedule(run);
    this.pathFinish = new PathFinish(loss, rules, schedule, finish, workers);
    this.ridgePath = new RidgePath(run, loss, rules, finish.ridge());
    this.memory = new Descent.Memory(loss, run.partitions().count());
    this.current = expandScores();
    this.dualAt = current;
    this.corner = SharpCorner.of(run, loss, rules, nullIntercept, nullObjective);
  }

  @Override
  protected Solution iterate(double lambda, Certifier certifier) {
    StallWatch watch = new StallWatch(PATIENCE);
    boolean nullModel = !begun && scores == current.scores();
    begun = true;
    finish.allowPasses(Long.MAX_VALUE);
    if (solved == null && !nullModel) {
      fitIntercept();
    }
    setScores(scores);
    Certificate followed = followPath(lambda, certifier);
    if (followed != null && followed.converged()) {
      solved = new Solved(lambda, followed, false);
      return solution(lambda, followed, Ending.CONVERGED);
    }
    double afterInterior = Double.POSITIVE_INFINITY;
    boolean interior = true;
    while (true) {
      Certificate certificate =
          certifier.certify(current, dualAt, dual, update, schedule.candidates(lambda));
      update = null;
      if (certificate.converged()) {
        solved = new Solved(lambda, certificate, true);
        return solution(lambda, certificate, Ending.CONVERGED);
      }
      Admission admission = schedule.admit(certificate, lambda);
      boolean fits = admission.bytes() <= run.settings().gatherLimit();
      Optional<Ending> limit = run.limit(fits ? Reserve.STEP : Reserve.DESCENT);
      if (limit.isPresent()
          || handover.due(certificate.scan(), admission, finish.gaveUp())
          || watch.stalled(certificate.objective(), certificate.distance())) {
        return solution(lambda, certificate, limit.orElse(Ending.STALLED));
      }
      safePoint();
      double goal = schedule.goal(certificate, admission);
      if (interior && corner != null && corner.suits(admission, lambda)) {
        // It starts afresh each time, so it is repeated only while new columns lower the objective.
        interior =
            solveInterior(corner, lambda, certificate, admission)
                && certificate.objective() < afterInterior;
        afterInterior = certificate.objective();
      } else if (fits) {
        double stage = schedule.stage(certificate, admission, lambda);
        watch = stage > lambda ? new StallWatch(PATIENCE) : watch;
        finishOnDriver(
            certifier,
            Double.NaN,
            lambda,
            stage,
            admission,
            certificate,
            goal(
                lambda,
                goal,
                stage > lambda ? WorkingSetSchedule.ROUGH : schedule.share(certificate, admission),
                certificate));
      } else {
        descend(lambda, certificate, admission, goal);
      }
    }
  }

  @Override
  protected void restarted() {
    solved = null;
    update = null;
  }

  /** Moves on from the solution at a larger λ. Returns a certificate if the way gave one. */
  private @Nullable Certificate followPath(double lambda, Certifier certifier) {
    Solved last = solved;
    solved = null;
    schedule.startAfresh();
    if (last == null || lambda >= last.lambda() || run.limit(Reserve.STEP).isPresent()) {
      return null;
    }
    RidgePath.Reached reached =
        ridgePath.solve(last.lambda(), lambda, current, last.certificate(), certifier);
    if (reached == null) {
      finishNearViolators(last, lambda, certifier);
      return null;
    }
    intercept = reached.intercept();
    current = reached.loss();
    setScores(current.scores());
    return reached.certificate();
  }

  /** A little below the last λ, the last scan's near-violators will do in place of a first scan. */
  private void finishNearViolators(Solved last, double lambda, Certifier certifier) {
    if (last.shortlisted() && lambda > Scan.NEARLY * last.lambda()) {
      Admission admission = schedule.admitNearViolators(last.certificate());
      if (corner != null && corner.suits(admission, lambda)) {
        schedule.widen(SharpCorner.COLUMNS_PER_ROW * (long) loss.rows());
      } else if (admission.bytes() <= run.settings().gatherLimit()) {
        schedule.follow(last.certificate(), lambda / last.lambda());
        finishOnDriver(
            certifier,
            last.lambda(),
            lambda,
            lambda,
            admission,
            last.certificate(),
            goal(
                lambda,
                0.7 * certifier.stopping().goal(last.certificate().objective()),
                0,
                last.certificate()));
      }
    }
  }

  private Finish.Goal goal(double lambda, double distance, double share, Certificate certificate) {
    double last = Math.min(distance, 0.9 * certificate.goal());
    return new Finish.Goal(distance, lambda == 0, share, last);
  }

  /**
   * Goes on from the last scan's certificate. On a path, {@code from} is the λ at which the present
   * model is the solution; else it is NaN.
   */
  private void finishOnDriver(
      Certifier certifier,
      double from,
      double lambda,
      double stage,
      Admission admission,
      Certificate last,
      Finish.Goal goal) {
    Heap.requireOnDriver(
        2 * admission.bytes() + 96L * loss.rows(),
        "finishing " + admission.columns() + " columns on the driver, as --gather-limit allows,");
    if (!gathered.hasRoomFor(admission.newBytes())) {
      forget();
    }
    Gathered.Set set = gathered.fetch(admission);
    Penalty penalty = gathered.penalty(set, stage);
    ridgePath.finishing(set.columns(), penalty, stage, last.scan());
    largestScores = Math.max(largestScores, Vectors.dot(scores, scores));
    Finish.Point start =
        new Finish.Point(set.x(), intercept, current, current.value() + penalty.value(set.x()));
    double[] gradient = last.atGradient() ? set.gradient() : null;
    finish.allowPasses(handover.patience(last.scan(), admission));
    Finish.Result result =
        Double.isNaN(from)
            ? finish.solve(
                set.columns(),
                penalty,
                start,
                gradient,
                goal,
                watcher(lambda, stage, set.columns().ids(), penalty))
            : pathFinish.solve(
                set.columns(),
                penalty,
                from,
                lambda,
                start,
                set.gradient(),
                last,
                goal,
                (ids, own) -> watcher(lambda, stage, ids, own));
    Finish.Point point = result.point();
    update = new Coefficients(set.columns().ids(), point.x()).withoutZeros();
    intercept = point.intercept();
    current = point.loss();
    setScores(current.scores());
    // Scores that were once far larger than now carry the rounding of that size.
    double size = Vectors.dot(scores, scores);
    if (largestScores > 4 * size || ++finishes % 16 == 0) {
      double[] afresh = set.columns().product(point.x(), loss.rows(), workers);
      Vectors.shift(afresh, intercept);
      setScores(afresh);
      largestScores = size;
    }
    dual = result.dual();
    if (stage == lambda && goal.share() == 0 && goal.distance() <= goal.last()) {
      dual = certifier.projected(set.columns(), penalty, point.x(), current, dual);
    }
    run.log(
        lambda,
        objective(point, penalty, lambda, stage),
        Double.NaN,
        update.size(),
        admission.columns());
  }

  /** The objective at λ of a point that was found with the penalty of a stage. */
  private static double objective(
      Finish.Point point, Penalty penalty, double lambda, double stage) {
    return point.objective()
        - (stage > lambda ? (1 - lambda / stage) * penalty.value(point.x()) : 0);
  }

  private Finish.Watcher watcher(double lambda, double stage, long[] ids, Penalty penalty) {
    return new Finish.Watcher() {
      @Override
      public boolean mustStop() {
        return run.limit(Reserve.NONE).isPresent();
      }

      @Override
      public void reached(Finish.Point point) {
        run.monitor()
            .working(lambda, objective(point, penalty, lambda, stage), Vectors.nonzeros(point.x()));
        safePoint(
            sink -> sink.accept(new Coefficients(ids, point.x()).withoutZeros()),
            point.intercept());
      }
    };
  }

  /** Returns whether some columns were left out. */
  private boolean solveInterior(
      SharpCorner method, double lambda, Certificate certificate, Admission admission) {
    long wide = SharpCorner.COLUMNS_PER_ROW * (long) loss.rows();
    boolean all =
        certificate.scan().columns() <= wide && 4 * certificate.scan().violators() > loss.rows();
    schedule.widen(wide);
    SharpCorner.Result result =
        method.solve(lambda, all ? null : admission, run.settings().tolerance());
    intercept = result.intercept();
    setScores(result.scores());
    dual = result.dual();
    return !all;
  }

  private void descend(double lambda, Certificate certificate, Admission admission, double goal) {
    forget();
    long first = run.rounds();
    Descent.Iterate start = new Descent.Iterate(scores, intercept, certificate.objective());
    try (Descent descent = new Descent(run, loss, rules, memory, lambda, admission, start)) {
      while (descent.round(goal, schedule.shareAfter(run.rounds() - first, certificate, admission))
          && run.limit(Reserve.DESCENT).isEmpty()) {
        if (descent.steady()) {
          safePoint(descent.partitions(), descent.intercept());
        }
      }
      Descent.Result result = descent.end();
      intercept = descent.intercept();
      setScores(result.scores());
      dualAt = result.dualScores() == scores ? current : loss.expand(result.dualScores());
      update = result.update();
    }
  }

  private void setScores(double[] newScores) {
    scores = newScores;
    current = current.scores() == scores ? current : loss.expand(scores);
    dualAt = current;
    dual = null;
  }

  private void forget() {
    gathered.clear();
    finish.forget();
    ridgePath.forget();
  }
}

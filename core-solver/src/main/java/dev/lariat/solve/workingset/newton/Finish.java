package dev.lariat.solve.workingset.newton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.workingset.newton.NewtonModels.Target;
import dev.lariat.solve.workingset.quadratic.KernelRidge;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves the problem on a working set in one process, by proximal Newton steps with a line search.
 * The intercept is eliminated from each Newton model by centring.
 */
public final class Finish {

  /** A step on a quadratic loss leaves about this share of what it gains. */
  private static final double LEFT = 0.1;

  private final MeanLoss loss;
  private final boolean hasIntercept;
  private final Workers workers;
  private final Heartbeat heartbeat;

  private final Targets targets;
  private final NewtonModels models;
  private final Damping damping;
  private @Nullable DualEstimate estimate;

  /** The change of the scores in the present step. */
  private double[] moved = new double[0];

  /** A spare buffer: the loss at a rejected or superseded point, reused to avoid an allocation. */
  private @Nullable Expansion spare;

  /** A model on a working set, with the loss at its scores Ax + b. */
  public record Point(double[] x, double intercept, Expansion loss, double objective) {}

  /**
   * When a point is good enough.
   *
   * @param distance the gap on the working set, or with {@code byDerivative} the largest derivative
   * @param share it is also enough if what is left seems less than this share of the objective's
   *     fall
   * @param last the gap that would end the whole fit
   */
  public record Goal(double distance, boolean byDerivative, double share, double last) {}

  /** Follows a finish that takes long. */
  public interface Watcher {
    /** May be asked on any thread. */
    boolean mustStop();

    /** Called on the solver's thread with the latest point, about once per interval. */
    default void reached(Point point) {}
  }

  /**
   * The point reached, and a better dual point than the loss's gradient there, if one was found.
   */
  public record Result(Point point, double @Nullable [] dual) {}

  /** The loss's first two derivatives by row, and the Newton step of the intercept alone. */
  private record Rows(double[] slopes, double[] curvature, double total, double interceptStep) {}

  /** A watcher hears from a finish that has run for {@code intervalSeconds}, and so on. */
  public Finish(
      MeanLoss loss, Problem problem, Workers workers, long seed, double intervalSeconds) {
    this.loss = loss;
    this.hasIntercept = problem.intercept();
    this.targets = problem.targets();
    this.heartbeat = new Heartbeat(intervalSeconds);
    this.workers = workers;
    this.models = new NewtonModels(loss, hasIntercept, workers, heartbeat, seed);
    this.damping = new Damping(loss);
  }

  /** Lets go of the columns of earlier working sets, and of the buffers. */
  public void forget() {
    models.forget();
    moved = new double[0];
    spare = null;
  }

  /**
   * Takes at least one step, unless the watcher stops a long one. The loss's gradient at the start
   * is computed unless it is given.
   */
  public Result solve(
      ColumnList columns,
      Penalty penalty,
      Point start,
      double @Nullable [] startGradient,
      Goal goal,
      Watcher watcher) {
    return solve(columns, penalty, start, startGradient, null, goal, watcher);
  }

  /** The same with a guess at the optimum's dual point. */
  public Result solve(
      ColumnList columns,
      Penalty penalty,
      Point start,
      double @Nullable [] startGradient,
      double @Nullable [] expectedDual,
      Goal goal,
      Watcher watcher) {
    Steps steps = new Steps(columns, penalty, goal, start, startGradient);
    if (estimate == null) {
      estimate = DualEstimate.ifNeeded(loss, targets, start.loss());
    }
    try {
      return steps.run(expectedDual, watcher);
    } catch (Heartbeat.Abandoned abandoned) {
      forget();
      return new Result(steps.point, null);
    } finally {
      heartbeat.end();
    }
  }

  /** Lets a crawl on sparse columns switch to a Gram matrix of up to so many bytes. */
  public void allowSparseGram(long bytes) {
    models.gramBytes = bytes;
  }

  /**
   * From here on, all finishes together end early after so many passes without a Gram matrix. A
   * product with the Hessian counts as a pass.
   */
  public void allowPasses(long passes) {
    models.passesLeft = passes;
  }

  /** Whether the passes have run out. */
  public boolean gaveUp() {
    return models.passesLeft < 0;
  }

  /** The solver for pure ridge that shares the steps' kernel. */
  public KernelRidge ridge() {
    return models.ridge();
  }

  /** The Newton steps on one working set. */
  private final class Steps {
    private final ColumnList columns;
    private final Penalty penalty;
    private final Goal goal;
    private final Point start;
    private final NewtonProgress progress = new NewtonProgress();
    private final NewtonModels.OnSet own;
    private Point point;
    private double @Nullable [] knownGradient;

    /** About how far the objective can still fall. */
    private double left = Double.POSITIVE_INFINITY;

    Steps(
        ColumnList columns, Penalty penalty, Goal goal, Point start, double @Nullable [] gradient) {
      this.columns = columns;
      this.penalty = penalty;
      this.goal = goal;
      this.start = start;
      this.own = models.new OnSet(columns, penalty, goal);
      this.point = start;
      this.knownGradient = gradient;
    }

    Result run(double @Nullable [] expectedDual, Watcher watcher) {
      while (true) {
        heartbeat.watch(watcher, point);
        Rows rows = rows(point);
        double[] balanced = balanced(rows);
        double[] gradient = knownGradient == null ? columns.dots(balanced, workers) : knownGradient;
        double distance = distance(penalty, point, gradient, goal);
        if (progress.begun() && (distance <= goal.distance() || watcher.mustStop() || gaveUp())) {
          return new Result(point, null);
        }
        double[] dual = dualStep(balanced, gradient, distance);
        if (progress.blamesHessian(distance)) {
          models.hessians.distrust();
        }
        if (dual != null || progress.exhausted()) {
          return new Result(point, dual);
        }
        double[] guess =
            expectedDual == null || progress.begun()
                ? null
                : Vectors.plus(expectedDual, -1, balanced);
        Target target =
            own.minimum(
                new NewtonModels.Request(
                    point, rows.curvature(), gradient, distance, progress.forcing(), left, guess));
        boolean whole = step(rows, gradient, target);
        if (whole && target.dual() != null) {
          dual =
              target
                  .dual()
                  .within(
                      goal.last(), penalty, point, balanced, moved, hasIntercept, loss.quadratic());
          if (dual != null) {
            return new Result(point, dual);
          }
        }
        if (whole
            && goal.share() > 0
            && left < goal.share() * (start.objective() - point.objective())) {
          return new Result(point, null);
        }
      }
    }

    /** A dual point that ends the fit without a further step, if there is one. */
    private double @Nullable [] dualStep(double[] balanced, double[] gradient, double distance) {
      HessianSupply.Sample sample =
          progress.begun() && loss.quadratic() ? models.hessians.sample() : null;
      if (sample == null || goal.byDerivative() || sample.scale() * left > goal.last()) {
        return null;
      }
      return new DualStep(loss, hasIntercept, workers)
          .take(
              sample,
              penalty,
              point,
              balanced,
              gradient,
              0.05 * goal.last() / distance,
              goal.last(),
              models.random());
    }

    /** Moves towards the target, and returns whether it went all the way. */
    private boolean step(Rows rows, double[] gradient, Target target) {
      Point next = search(columns, penalty, point, target.x(), rows, gradient);
      boolean whole = next.x() == target.x();
      double fall = point.objective() - next.objective();

      progress.took(target.exactHessian(), whole, fall, next.objective());
      knownGradient = whole ? target.gradient() : null;
      double[] before = point.loss().scores();
      if (before != start.loss().scores() && before != next.loss().scores()) {
        spare = point.loss();
      }
      point = next;
      left = loss.quadratic() ? LEFT * fall : fall;
      return whole;
    }
  }

  /** The gradient by rows, with the intercept following to first order. */
  private double[] balanced(Rows rows) {
    return hasIntercept
        ? Vectors.plus(rows.slopes(), rows.interceptStep(), rows.curvature())
        : rows.slopes();
  }

  private Rows rows(Point point) {
    double[] slopes = point.loss().slopes();
    double[] curvature = damping.curvature(point.loss());
    if (estimate != null) {
      estimate.raise(curvature, point.loss());
    }
    double total = hasIntercept ? Vectors.sum(curvature) : 0;
    return new Rows(slopes, curvature, total, hasIntercept ? -Vectors.sum(slopes) / total : 0);
  }

  /** Shortens the step towards the model's minimum until the objective falls as promised. */
  private Point search(
      ColumnList columns,
      Penalty penalty,
      Point from,
      double[] target,
      Rows rows,
      double[] gradient) {
    double[] change = Vectors.plus(target, -1, from.x());
    if (moved.length == 0) {
      moved = new double[loss.rows()];
    } else {
      Arrays.fill(moved, 0);
    }
    columns.addProduct(change, moved, workers);
    double shift = 0;
    if (hasIntercept) {
      shift = rows.interceptStep() - Vectors.dot(moved, rows.curvature()) / rows.total();
      Vectors.shift(moved, shift);
    }
    double penaltyChange = penalty.change(from.x(), target);
    double promised = Vectors.dot(gradient, change) + penaltyChange;
    for (double length = 1;
        length > 1e-18;
        length = length == 1 ? bestLength(from, penaltyChange) : length / 2) {
      double[] x = length == 1 ? target : penalty.clipped(Vectors.plus(from.x(), length, change));
      Expansion trial = loss.expandOver(spare, from.loss().scores(), length, moved);
      spare = trial;
      double objective = trial.value() + penalty.value(x);
      if (objective <= from.objective() * (1 + 4e-15) + 1e-3 * length * promised) {
        spare = null;
        damping.adapt(length);
        if (estimate != null) {
          estimate.update(from.loss(), rows.curvature(), moved, length);
        }
        return new Point(x, from.intercept() + length * shift, trial, objective);
      }
    }
    damping.adapt(1e-3);
    return from;
  }

  /**
   * Just past the minimum of the loss plus the penalty's chord, by bisection on its slope. Halving
   * would stop short of the row whose corner spoils the step, and the next model would miss it too.
   */
  private double bestLength(Point from, double penaltyChange) {
    double below = 0;
    double above = 1;
    // Under the log and logit links there is no corner to find.
    double precision = ModelDual.suits(loss) ? 0.1 : 1e-4;
    for (int turn = 0; turn < 60 && above - below > precision * above; turn++) {
      double middle = (below + above) / 2;
      double slope =
          Vectors.dot(loss.gradient(Vectors.plus(from.loss().scores(), middle, moved)), moved)
              + penaltyChange;
      below = slope < 0 ? middle : below;
      above = slope < 0 ? above : middle;
    }
    return Math.min(above, 0.99);
  }

  /**
   * About the gap of the working set's own problem, with a first-order charge for free columns. The
   * loss's share is taken as that of the squared loss, unless it decides whether the goal is met.
   */
  private double distance(Penalty penalty, Point point, double[] gradient, Goal goal) {
    PenaltyGap gap = new PenaltyGap();
    gap.add(penalty, point.x(), gradient);
    if (goal.byDerivative()) {
      return gap.largestFree();
    }
    double own = gap.gap() + PenaltyGap.freeCharge(penalty, point.x(), gradient);
    double cut = 1 - gap.scale();
    // The loss's share is convex in the cut, and so at most the cut times the loss.
    double most = cut * point.loss().value();
    boolean decides =
        !loss.quadratic() && own + cut * most <= goal.distance() && own + most > goal.distance();
    own += decides ? loss.fenchelGap(point.loss(), point.loss().slopes(), gap.scale()) : cut * most;
    return own <= point.objective() ? own : point.objective();
  }
}

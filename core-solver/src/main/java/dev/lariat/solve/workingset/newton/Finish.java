package dev.lariat.solve.workingset.newton;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.workingset.quadratic.QuadraticModel;
import dev.lariat.solve.workingset.quadratic.RowSpaceModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves the problem on a working set in one process, by proximal Newton steps with a line search.
 * The intercept is eliminated from each Newton model by centring.
 */
public final class Finish {
  static final int MOST_CYCLES = 200;

  /** A model that only approximates the loss is solved to this share of its first residual. */
  private static final double FORCE = 0.05;

  /** A step on a quadratic loss leaves about this share of what it gains. */
  private static final double LEFT = 0.1;

  private final MeanLoss loss;
  private final boolean hasIntercept;
  private final Workers workers;
  private final Heartbeat heartbeat;

  /** The workers for a Newton model, which the heartbeat can interrupt. */
  private final Workers interruptible;

  private final Targets targets;
  private final RowSpaceModel rowSpace;
  private final long seed;
  private final Damping damping;
  private final HessianSupply hessians;
  private @Nullable DualEstimate estimate;
  private long models;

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

  /** Where a Newton model has its minimum, and the loss's gradient there if the model is exact. */
  private record Target(double[] x, double @Nullable [] gradient, boolean exactHessian) {}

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
    this.interruptible = workers.withHeartbeat(heartbeat);
    this.rowSpace = new RowSpaceModel(hasIntercept, interruptible);
    this.workers = workers;
    this.seed = seed;
    this.hessians = new HessianSupply(hasIntercept, interruptible);
    this.damping = new Damping(loss);
  }

  /** Lets go of the columns of earlier working sets, and of the buffers. */
  public void forget() {
    hessians.forget();
    rowSpace.forget();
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
    Steps steps = new Steps(columns, penalty, goal, start, startGradient);
    if (estimate == null) {
      estimate = DualEstimate.ifNeeded(loss, targets, start.loss());
    }
    try {
      return steps.run(watcher);
    } catch (Heartbeat.Abandoned abandoned) {
      forget();
      return new Result(steps.point, null);
    } finally {
      heartbeat.end();
    }
  }

  /** The Newton steps on one working set. */
  private final class Steps {
    private final ColumnList columns;
    private final Penalty penalty;
    private final Goal goal;
    private final Point start;
    private final NewtonProgress progress = new NewtonProgress();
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
      this.point = start;
      this.knownGradient = gradient;
    }

    Result run(Watcher watcher) {
      while (true) {
        heartbeat.watch(watcher, point);
        Rows rows = rows(point);
        double[] gradient =
            knownGradient == null ? columns.dots(balanced(rows), workers) : knownGradient;
        double distance = distance(penalty, point, gradient, goal);
        if (progress.begun() && (distance <= goal.distance() || watcher.mustStop())) {
          return new Result(point, null);
        }
        double[] dual = dualStep(rows, gradient, distance);
        if (progress.blamesHessian(distance)) {
          hessians.distrust();
        }
        if (dual != null || progress.exhausted()) {
          return new Result(point, dual);
        }
        boolean whole = step(rows, gradient, target(rows, gradient, distance));
        if (whole
            && goal.share() > 0
            && left < goal.share() * (start.objective() - point.objective())) {
          return new Result(point, null);
        }
      }
    }

    /** A dual point that ends the fit without a further step, if there is one. */
    private double @Nullable [] dualStep(Rows rows, double[] gradient, double distance) {
      HessianSupply.Sample sample = progress.begun() && loss.quadratic() ? hessians.sample() : null;
      if (sample == null || goal.byDerivative() || sample.scale() * left > goal.last()) {
        return null;
      }
      return new DualStep(loss, hasIntercept, workers)
          .take(
              sample,
              penalty,
              point,
              balanced(rows),
              gradient,
              0.05 * goal.last() / distance,
              goal.last(),
              Seeds.stream(seed, models++, -1));
    }

    private Target target(Rows rows, double[] gradient, double distance) {
      double wanted = Math.min(0.1, 0.3 * goal.distance() / distance);
      if (RowSpaceModel.suits(columns, penalty, point.x(), loss.rows())) {
        double accuracy = progress.forcing() * Math.max(wanted, FORCE / 10);
        double[] x =
            rowSpace.minimise(columns, rows.curvature(), gradient, penalty, point.x(), accuracy);
        if (x != null) {
          return new Target(x, null, true);
        }
      }
      HessianSupply.Supplied supplied =
          hessians.get(columns, point.x(), gradient, rows.curvature());
      boolean faithful = loss.quadratic() && supplied.exact();
      QuadraticModel model =
          new QuadraticModel(
              supplied.hessian(),
              supplied.scale(),
              gradient,
              penalty,
              point.x(),
              Seeds.stream(seed, models++, -1));
      model.onHeartbeat(heartbeat);
      try {
        model.minimise(progress.forcing() * Math.max(wanted, faithful ? 1e-6 : FORCE), MOST_CYCLES);
      } catch (Heartbeat.Abandoned abandoned) {
        // What the model has gained so far is still a direction of descent.
        return new Target(model.point(), null, supplied.exact());
      }
      return new Target(model.point(), faithful ? model.slopes() : null, supplied.exact());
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
      Expansion trial =
          spare == null
              ? loss.expand(Vectors.plus(from.loss().scores(), length, moved))
              : loss.expandOver(spare, from.loss().scores(), length, moved);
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
    for (int turn = 0; turn < 60 && above - below > 1e-4 * above; turn++) {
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
    own +=
        decides
            ? loss.fenchelGap(point.loss().scores(), point.loss().slopes(), gap.scale())
            : cut * most;
    return own <= point.objective() ? own : point.objective();
  }
}

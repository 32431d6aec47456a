package dev.lariat.solve.quasinewton;

import dev.lariat.base.Clock;
import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.quasinewton.JointFit.Point;
import dev.lariat.solve.workingset.newton.Damping;
import dev.lariat.solve.workingset.quadratic.Hessian;
import dev.lariat.solve.workingset.quadratic.Hessians;
import dev.lariat.solve.workingset.quadratic.QuadraticModel;
import dev.lariat.solve.workingset.quadratic.SecantHessian;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Solves the problem on a working set in one process, by proximal quasi-Newton steps with a line
 * search. The first matrix is the {@link BlockModel}, and each step corrects it by a BFGS update. A
 * concave penalty is replaced by its tangent at every step.
 */
final class SecantFinish {
  private static final int MOST_STEPS = 300;
  private static final int MOST_CYCLES = 50;
  private static final int PATIENCE = 12;

  /** Each correction adds to the cost of a coordinate update, and old ones grow stale. */
  private static final int MOST_CORRECTIONS = 30;

  /** The model is a rough one, so it is solved only to this share of its first residual. */
  private static final double FORCE = 0.1;

  /** The share by which the curvatures may change before a Gram matrix is made anew. */
  private static final double DRIFT = 0.2;

  /** A step that gains this share of the objective has changed the curvatures. */
  private static final double FAR = 1e-3;

  /** A step that gains at most so many times the goal may be the last. */
  private static final double NEAR = 30;

  private static final int MOST_TURNS = 4;

  /** The relative rounding of a sum over all rows. */
  private static final double ROUNDING = 1e-14;

  private final JointFit fit;
  private final Hessians[] makers;
  private final double[][] curvature;
  private final Clock sinceReport = new Clock();
  private double damping = 0.05;
  private long models;
  private long finishes;

  /** A buffer: the loss at a rejected or superseded point, reused to avoid an allocation. */
  private @Nullable Evaluation spare;

  /** A model on the working set. */
  record Iterate(double[] x, Point point, double objective) {}

  /** The gradient by the coefficients and by the intercepts. */
  private record Gradient(double[] coefficients, double[] intercepts) {}

  /** The working set's problem. */
  private record Task(
      StackedColumns columns,
      Criterion criterion,
      Penalty lasso,
      ClassShift classShift,
      double goal) {
    double penalty(double[] x) {
      return criterion.value(lasso, x);
    }
  }

  /** A step in the model's coordinates, and a dual point that ends the finish, if it gave one. */
  private record Taken(Iterate reached, double length, double[] step, double @Nullable [][] dual) {}

  private record Found(Iterate reached, double length) {}

  /** The model reached, and a better dual point than the gradient there, if one was found. */
  record Result(Iterate reached, double @Nullable [][] dual) {}

  SecantFinish(JointFit fit) {
    this.fit = fit;
    this.curvature = new double[fit.outputs()][0];
    this.makers = new Hessians[fit.outputs()];
    Workers own = makers.length == 1 ? fit.workers() : Workers.SERIAL;
    Arrays.setAll(
        makers, k -> new Hessians(fit.centred(), makers.length == 1 && !fit.hasIntercepts(), own));
  }

  /** Lets go of the columns of earlier working sets, and of the buffers. */
  void forget() {
    Arrays.stream(makers).forEach(Hessians::forget);
    Arrays.fill(curvature, new double[0]);
    spare = null;
  }

  /**
   * Takes at least one step from the columns' own coefficients, whose point it may overwrite.
   *
   * @param guess other coefficients and intercepts to start from, if they are better
   */
  Result solve(
      StackedColumns columns,
      Criterion criterion,
      Point start,
      @Nullable Guess guess,
      double goal) {
    Penalty lasso = columns.penalty(fit.rules(), criterion.lambda());
    Task task = new Task(columns, criterion, lasso, new ClassShift(columns.variables()), goal);
    double[] first = columns.variables().values();
    Iterate current = new Iterate(first, start, start.loss().value() + task.penalty(first));
    Result result = iterate(task, guess == null ? current : tryGuess(task, current, guess));
    return ++finishes % 16 == 0
        ? new Result(afresh(task, result.reached()), result.dual())
        : result;
  }

  private Result iterate(Task task, Iterate start) {
    sinceReport.restart();
    Iterate current = start;
    Gradient gradient = gradient(task.columns(), current);
    BlockModel model = model(task.columns(), current, DRIFT);
    Hessian hessian = model.hessian();
    StallWatch watch = new StallWatch(PATIENCE);
    for (int steps = 0, corrections = 0; steps < MOST_STEPS; steps++) {
      double[] slopes = model.gradient(gradient.coefficients(), gradient.intercepts());
      Taken taken = step(task, current, model, hessian, slopes);
      boolean far = current.objective() - taken.reached().objective() > FAR * current.objective();
      current = taken.reached();
      if (taken.dual() != null) {
        return new Result(current, taken.dual());
      }
      gradient = gradient(task.columns(), current);
      double[] newSlopes = model.gradient(gradient.coefficients(), gradient.intercepts());
      double distance = distance(task, current, gradient, newSlopes);
      report(task, current);
      if (distance <= task.goal()
          || watch.stalled(current.objective(), distance)
          || fit.run().limit(Reserve.NONE).isPresent()) {
        break;
      }
      if (far || taken.length() < 0.3 || ++corrections > MOST_CORRECTIONS) {
        model = model(task.columns(), current, far && taken.length() == 1 ? DRIFT : 0);
        hessian = model.hessian();
        corrections = 0;
      } else {
        hessian = SecantHessian.of(hessian, taken.step(), Vectors.plus(newSlopes, -1, slopes));
      }
    }
    return new Result(current, null);
  }

  /** Shows progress about once a second. The clock changes nothing else. */
  private void report(Task task, Iterate at) {
    if (sinceReport.seconds() >= 1) {
      fit.run()
          .monitor()
          .working(task.criterion().lambda(), at.objective(), Vectors.nonzeros(at.x()));
      sinceReport.restart();
    }
  }

  private Taken step(Task task, Iterate from, BlockModel model, Hessian hessian, double[] slopes) {
    Penalty tangent = task.criterion().tangent(task.lasso(), from.x());
    Penalty penalty = tangent.withIntercepts(model.intercepts());
    double[] origin = Arrays.copyOf(from.x(), slopes.length);
    SplittableRandom random = Seeds.stream(fit.run().settings().seed(), models++, -1);
    QuadraticModel local = new QuadraticModel(hessian, 1, slopes, penalty, origin, random);
    local.minimise(FORCE, MOST_CYCLES);
    double gain =
        -Vectors.dot(slopes, Vectors.plus(local.point(), -1, origin))
            - penalty.change(origin, local.point());
    boolean last = hessian == model.hessian() && gain <= NEAR * task.goal() && offersDual(task);
    Optimality left = last ? solveOut(task, local, from) : null;
    double[] step = Vectors.plus(local.point(), -1, origin);
    double[] x = task.classShift().applied(tangent, Arrays.copyOf(local.point(), from.x().length));
    double promised = Vectors.dot(slopes, step) + tangent.change(from.x(), x);
    Found taken = search(task, from, x, model.shifts(step), promised);
    double[][] dual =
        left != null && taken.length() == 1 ? dual(task, from, taken.reached(), left) : null;
    return new Taken(
        taken.reached(),
        taken.length(),
        Vectors.plus(new double[step.length], taken.length(), step),
        dual);
  }

  /** Whether the only constraint that the loss puts on a dual point near it is a sum of 0. */
  private boolean offersDual(Task task) {
    Problem problem = fit.run().problem();
    return task.criterion().hasGap()
        && problem.family().survival()
        && problem.targets().strata() == null;
  }

  /** Minimises the model until the penalty's share of its own gap is well within the goal. */
  private static Optimality solveOut(Task task, QuadraticModel local, Iterate from) {
    for (int turn = 0; ; turn++) {
      Optimality left = new Optimality();
      left.add(task.criterion(), task.lasso(), local.point(), local.slopes());
      double excess =
          left.distance(task.criterion(), from.objective(), new double[0]) / task.goal();
      if (excess <= 0.7 || turn == MOST_TURNS) {
        return left;
      }
      local.minimise(Math.min(0.5, 0.5 / excess), MOST_CYCLES);
    }
  }

  /**
   * The gap at the gradient is of first order in the distance from the optimum, and the objective's
   * error of second order. After a step d on the matrix AᵀDA, the model's own gradient θ + D·A·d is
   * feasible, and its gap is of second order too. That saves most steps at each λ of a path.
   * Returns that point if it meets the goal.
   */
  private double @Nullable [][] dual(Task task, Iterate from, Iterate to, Optimality left) {
    Evaluation before = from.point().loss();
    double[] moved = Vectors.plus(to.point().loss().scores()[0], -1, before.scores()[0]);
    double[] weights = curvature[0];
    double mean = Vectors.dot(moved, weights) / Vectors.sum(weights);
    double[][] dual = new double[1][moved.length];
    Arrays.setAll(dual[0], i -> before.slopes()[0][i] + weights[i] * (moved[i] - mean));
    double gap = fit.loss().fenchelGap(to.point().loss(), dual, left.gap().scale());
    return gap + left.distance(task.criterion(), 0, new double[0]) <= task.goal() ? dual : null;
  }

  /** A model that may be better than the start. */
  record Guess(double[] x, double[] intercepts) {}

  private Iterate tryGuess(Task task, Iterate from, Guess guess) {
    double[] shifts = Vectors.plus(guess.intercepts(), -1, from.point().intercepts());
    Iterate trial = moved(task, from, task.lasso().clipped(guess.x()), shifts);
    boolean better = trial.objective() < from.objective();
    spare = (better ? from : trial).point().loss();
    return better ? trial : from;
  }

  private Gradient gradient(StackedColumns columns, Iterate at) {
    Evaluation loss = at.point().loss();
    return new Gradient(columns.dots(loss.slopes(), fit.workers()), fit.interceptGradient(loss));
  }

  /** A Gram matrix is dear and grows with the working set, so it is kept within the drift. */
  private BlockModel model(StackedColumns columns, Iterate at, double drift) {
    boolean shared = fit.grouped() && SharedHessian.suits(columns);
    fit.byOutput()
        .run(
            makers.length,
            k -> {
              ColumnList own = columns.byOutput().get(k);
              double[] fresh = fit.loss().curvature(at.point().loss(), k, damping);
              boolean keep =
                  curvature[k].length > 0
                      && !shared
                      && Hessians.suitsGram(own)
                      && Math.abs(Vectors.sum(curvature[k]) / Vectors.sum(fresh) - 1) <= drift
                      && Damping.drift(curvature[k], fresh) <= drift;
              curvature[k] = keep ? curvature[k] : fresh;
            });
    return BlockModel.of(
        fit.strata().get().centred(columns, curvature),
        curvature,
        makers,
        fit.hasIntercepts(),
        fit.grouped(),
        fit.workers());
  }

  /** Shortens the step until the objective falls by a part of what its slope promises. */
  private Found search(Task task, Iterate from, double[] target, double[] shifts, double promised) {
    double[] change = Vectors.plus(target, -1, from.x());
    for (double length = 1; length > 1e-18; ) {
      double[] x =
          length == 1 ? target : task.lasso().clipped(Vectors.plus(from.x(), length, change));
      Iterate trial = moved(task, from, x, Vectors.plus(new double[shifts.length], length, shifts));
      double rise = trial.objective() - from.objective();
      if (rise <= ROUNDING * from.objective() + 0.01 * length * promised) {
        spare = from.point().loss();
        damping = length == 1 ? Math.max(1e-12, damping / 2) : Math.min(1, damping / length);
        return new Found(trial, length);
      }
      spare = trial.point().loss();
      double parabola = -promised * length / (2 * (rise - length * promised));
      length *= parabola > 0.1 ? Math.min(0.5, parabola) : 0.1;
    }
    damping = 1;
    return new Found(from, 0);
  }

  private Iterate moved(Task task, Iterate from, double[] x, double[] shifts) {
    double[][] scores = spare == null ? new double[fit.outputs()][fit.rows()] : spare.scores();
    double[] change = Vectors.plus(x, -1, from.x());
    task.columns().move(from.point().loss().scores(), change, shifts, scores, fit.workers());
    Evaluation loss = fit.loss().evaluate(scores, spare);
    spare = null;
    Point point = new Point(Vectors.plus(from.point().intercepts(), 1, shifts), loss);
    return new Iterate(x, point, loss.value() + task.penalty(x));
  }

  /** The same model without the rounding that its scores have gathered from many moves. */
  private Iterate afresh(Task task, Iterate at) {
    double[][] scores = at.point().loss().scores();
    Arrays.stream(scores).forEach(own -> Arrays.fill(own, 0));
    task.columns().move(scores, at.x(), at.point().intercepts(), scores, fit.workers());
    Evaluation loss = fit.loss().evaluate(scores, at.point().loss());
    return new Iterate(
        at.x(), new Point(at.point().intercepts(), loss), loss.value() + task.penalty(at.x()));
  }

  /** The scan's dual point lies between the gradient and the one that follows the intercepts. */
  private double distance(Task task, Iterate at, Gradient gradient, double[] centred) {
    double distance = 0;
    for (double[] slopes : new double[][] {gradient.coefficients(), centred}) {
      Optimality optimality = new Optimality();
      optimality.add(task.criterion(), task.lasso(), at.x(), slopes);
      double loss = at.point().loss().value();
      distance =
          Math.max(distance, optimality.distance(task.criterion(), loss, gradient.intercepts()));
    }
    return distance;
  }
}

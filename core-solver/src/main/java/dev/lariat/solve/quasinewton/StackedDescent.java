package dev.lariat.solve.quasinewton;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.quasinewton.JointFit.Point;
import dev.lariat.solve.quasinewton.StackedStep.Moved;
import dev.lariat.solve.quasinewton.StackedStep.RowCurvature;
import dev.lariat.solve.workingset.newton.Damping;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The driver's side of the rounds on a working set that stays in the partitions. It sums their
 * changes, moves the intercepts, and adds Nesterov's momentum. The factor σ follows the loss's true
 * curvature along the sum, over that of the partitions' models. A round that raises the objective
 * is undone.
 */
final class StackedDescent {
  private static final int PATIENCE = 150;
  private static final double ROUNDING = 4e-15;

  /** The partitions make new models when the curvatures have changed by this share. */
  private static final double DRIFT = 0.1;

  private final JointFit fit;
  private final Run run;
  private double sigma;
  private double damping = 0.05;
  private long rounds;

  // Of the present working set.
  private @Nullable RowCurvature curvature;
  private boolean undo;
  private int streak;

  private record Reached(Point point, double objective) {}

  private record Trial(Reached reached, Optimality optimality, double distance, double ratio) {}

  StackedDescent(JointFit fit) {
    this.fit = fit;
    this.run = fit.run();
    this.sigma = Math.min(run.partitions().count(), 4);
  }

  /**
   * Runs rounds until the working set's distance meets the goal.
   *
   * @param steady gets the intercepts whenever the states hold the current model
   */
  Point descend(
      Criterion criterion,
      JointCertifier.Verdict scan,
      Point start,
      double goal,
      Consumer<double[]> steady) {
    Reached current = new Reached(start, scan.objective());
    Point earlier = start;
    StallWatch watch = new StallWatch(PATIENCE);
    undo = false;
    streak = 0;
    try {
      for (boolean more = true; more; ) {
        Point ahead = extrapolate(current.point(), earlier);
        Trial trial = round(criterion, ahead);
        boolean fell = trial.reached().objective() <= current.objective() * (1 + ROUNDING);
        adapt(fell, trial.ratio());
        if (fell) {
          streak =
              opposesMomentum(current.point(), ahead, trial.reached().point()) ? 0 : streak + 1;
          earlier = current.point();
          current = trial.reached();
        }
        long nonzeros = trial.optimality().nonzeros();
        run.log(
            criterion.lambda(), current.objective(), Double.NaN, nonzeros, scan.size().variables());
        double distance = fell ? trial.distance() : Double.POSITIVE_INFINITY;
        more =
            !(distance <= goal)
                && !watch.stalled(current.objective(), distance)
                && run.limit(Reserve.DESCENT).isEmpty();
        if (more && fell) {
          steady.accept(current.point().intercepts());
        }
      }
    } finally {
      dropCurvature();
    }
    StackedStep.Settle settle = new StackedStep.Settle(fit.rules(), fit.outputs(), undo);
    double[][] products = run.exchange("settle", settle).sums().toArray(new double[0][]);
    return fit.at(products, current.point().intercepts());
  }

  private double momentum() {
    return streak / (streak + 3.0);
  }

  private Point extrapolate(Point current, Point earlier) {
    if (streak == 0) {
      return current;
    }
    double[][] scores = new double[fit.outputs()][];
    Arrays.setAll(
        scores,
        k ->
            Vectors.extrapolate(
                current.loss().scores()[k], momentum(), earlier.loss().scores()[k]));
    return new Point(
        Vectors.extrapolate(current.intercepts(), momentum(), earlier.intercepts()),
        fit.loss().evaluate(scores, null));
  }

  private Trial round(Criterion criterion, Point ahead) {
    Evaluation base = ahead.loss();
    double[] interceptGradient = fit.interceptGradient(base);
    RowCurvature rows = curvature(base);
    long seed = Seeds.mix(run.settings().seed()) + rounds++;
    Exchange<Moved> exchange;
    // A copy, since a task may be run again after the finish has reused the evaluation.
    double[][] copy = Arrays.stream(base.slopes()).map(double[]::clone).toArray(double[][]::new);
    try (Shared<double[][]> slopes = run.partitions().share(copy)) {
      exchange =
          run.exchange(
              "descend",
              new StackedStep(
                  fit.rules(),
                  criterion,
                  undo,
                  momentum(),
                  sigma,
                  slopes,
                  interceptGradient,
                  rows,
                  seed));
    }
    Optimality optimality = new Optimality();
    exchange.replies().forEach(reply -> optimality.add(reply.optimality()));
    double modelled = exchange.total(Moved::squaredLength);
    double[][] change = exchange.sums().toArray(new double[0][]);
    double[][] scores = new double[change.length][];
    double[] intercepts = ahead.intercepts().clone();
    for (int k = 0; k < change.length; k++) {
      int output = k;
      double own = -interceptGradient[k] / (sigma * Vectors.sum(rows.rows().get()[k]));
      double shift = own + exchange.total(reply -> reply.shifts()[output]);
      modelled -= own * interceptGradient[k] / sigma;
      intercepts[k] += shift;
      Vectors.shift(change[k], shift);
      scores[k] = Vectors.plus(base.scores()[k], 1, change[k]);
    }
    Evaluation loss = fit.loss().evaluate(scores, null);
    return new Trial(
        new Reached(new Point(intercepts, loss), loss.value() + optimality.penalty()),
        optimality,
        optimality.distance(criterion, loss.value(), interceptGradient),
        JointFit.dot(change, fit.loss().hessianTimes(base, change)) / modelled);
  }

  /** O'Donoghue and Candès's restart, which still works where the objective is all rounding. */
  private static boolean opposesMomentum(Point current, Point ahead, Point next) {
    double sum = 0;
    for (int k = 0; k < next.intercepts().length; k++) {
      double[] slopes = Vectors.plus(next.loss().slopes()[k], -1, ahead.loss().slopes()[k]);
      sum +=
          Vectors.dot(
              slopes, Vectors.plus(next.loss().scores()[k], -1, current.loss().scores()[k]));
    }
    return sum < 0;
  }

  private void adapt(boolean fell, double ratio) {
    double observed = ratio > 1 ? Math.min(ratio, 2.0 * run.partitions().count()) : 1;
    if (fell) {
      sigma = Math.max(0.9 * sigma, ratio > 1 ? 1.1 * observed : 1);
    } else {
      sigma = Math.min(1e12, Math.max(streak == 0 ? 2 * sigma : sigma, observed));
    }
    damping = fell || streak > 0 ? Math.max(1e-12, damping / 2) : Math.min(1, 8 * damping);
    undo = !fell;
    streak = fell ? streak : 0;
  }

  private RowCurvature curvature(Evaluation at) {
    double[][] fresh = fit.curvature(at, damping);
    RowCurvature known = curvature;
    if (known != null && !undo && rounds % 32 != 0) {
      double[][] old = known.rows().get();
      if (IntStream.range(0, old.length).allMatch(k -> Damping.drift(old[k], fresh[k]) <= DRIFT)) {
        return known;
      }
    }
    dropCurvature();
    known =
        new RowCurvature(
            run.partitions().share(fresh),
            fit.strata(),
            fit.centred(),
            fit.hasIntercepts(),
            rounds);
    curvature = known;
    return known;
  }

  private void dropCurvature() {
    if (curvature != null) {
      curvature.rows().close();
      curvature = null;
    }
  }
}

package dev.lariat.solve.workingset;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.workingset.newton.Finish;
import dev.lariat.solve.workingset.newton.Finish.Point;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The finish for the next λ of a path. It starts where the last two solutions point to, and leaves
 * out the columns that the strong rule of Tibshirani et al. expects to stay 0, unless they object.
 */
final class PathFinish {
  /** The caution falls by this factor per λ, so columns object at about one λ in fourteen. */
  private static final double CALMING = 0.95;

  private static final double MOST_CAUTION = 32;

  private final MeanLoss loss;
  private final Finish finish;
  private final ColumnRules rules;
  private final WorkingSetSchedule schedule;
  private final Workers workers;
  private @Nullable Step last;

  /** The dual points of the last two solutions with groups, the later one last. */
  private final Deque<DualAt> duals = new ArrayDeque<>();

  /**
   * The factor on the strong rule's slack. It grows where columns object, as correlated ones do.
   */
  private double caution = 1;

  private record DualAt(double lambda, double[] dual) {}

  /** A step of the path between two λ, with the solution at the first. */
  private record Step(double from, double to, Coefficients x, double intercept) {}

  /** Makes the watcher of a finish on some columns. */
  interface Watchers {
    Finish.Watcher of(long[] ids, Penalty penalty);
  }

  PathFinish(
      MeanLoss loss,
      ColumnRules rules,
      WorkingSetSchedule schedule,
      Finish finish,
      Workers workers) {
    this.schedule = schedule;
    this.loss = loss;
    this.finish = finish;
    this.rules = rules;
    this.workers = workers;
  }

  /**
   * Goes from the solution at one λ to that at the next. The products are those with the dual point
   * of its certificate.
   */
  Finish.Result solve(
      ColumnList columns,
      Penalty penalty,
      double from,
      double to,
      Point solved,
      double[] products,
      Certificate certificate,
      Finish.Goal goal,
      Watchers watchers) {

    Point point = predict(columns, penalty, from, to, solved);
    last = new Step(from, to, new Coefficients(columns.ids(), solved.x()), solved.intercept());
    double[] gradient = point.x() == solved.x() && certificate.atGradient() ? products : null;
    if (penalty.groups().length > 0) {
      Finish.Watcher watcher = watchers.of(columns.ids(), penalty);
      Finish.Result result =
          finish.solve(columns, penalty, point, gradient, predictDual(from, to), goal, watcher);
      duals.addLast(new DualAt(to, dualOf(result)));
      return result;
    }
    boolean[] taken = new boolean[penalty.size()];
    caution = Math.max(1, CALMING * caution);
    if (schedule.takesAll(certificate.scan())
        || take(penalty, solved.x(), products, caution * (from / to - 1), taken) == taken.length) {
      return finish.solve(
          columns, penalty, point, gradient, goal, watchers.of(columns.ids(), penalty));
    }
    while (true) {
      int[] chosen = where(taken, true);
      ColumnList part = columns.pick(chosen);
      Penalty own =
          rules.penalty(
              to, part.ids(), Arrays.stream(chosen).mapToDouble(penalty::scale).toArray());
      Finish.Watcher watcher = watchers.of(part.ids(), own);
      Finish.Result result =
          finish.solve(
              part,
              own,
              withX(point, Vectors.pick(point.x(), chosen)),
              gradient == null ? null : Vectors.pick(gradient, chosen),
              goal,
              watcher);
      point =
          withX(result.point(), new Coefficients(part.ids(), result.point().x()).at(columns.ids()));
      gradient = null;
      int[] others = where(taken, false);
      ColumnList rest = columns.pick(others);
      double[] pulls =
          new Coefficients(rest.ids(), rest.dots(dualOf(result), workers)).at(columns.ids());
      if (take(penalty, point.x(), pulls, 0, taken) == 0 || watcher.mustStop() || finish.gaveUp()) {
        return new Finish.Result(point, result.dual());
      }
      caution = Math.min(2 * caution, MOST_CAUTION);
    }
  }

  private static double[] dualOf(Finish.Result result) {
    return result.dual() == null ? result.point().loss().slopes() : result.dual();
  }

  /** Extrapolates in λ, in which a lasso's dual point is piecewise linear. */
  private double @Nullable [] predictDual(double from, double to) {
    DualAt before = duals.size() < 2 ? null : duals.removeFirst();
    if (before == null || duals.getLast().lambda() != from || before.lambda() <= from) {
      return null;
    }
    double ahead = (to - from) / (from - before.lambda());
    return Vectors.extrapolate(duals.getLast().dual(), ahead, before.dual());
  }

  /**
   * Marks the columns that are non-zero or come within this share of their l1, and counts the new
   * ones.
   */
  private static int take(
      Penalty penalty, double[] x, double[] gradient, double slack, boolean[] taken) {
    int count = 0;
    for (int j = 0; j < taken.length; j++) {
      if (!taken[j] && (x[j] != 0 || penalty.excess(j, gradient[j]) >= -slack * penalty.l1(j))) {
        taken[j] = true;
        count++;
      }
    }
    return count;
  }

  private static int[] where(boolean[] marks, boolean wanted) {
    int[] positions = new int[marks.length];
    int count = 0;
    for (int j = 0; j < marks.length; j++) {
      positions[count] = j;
      count += marks[j] == wanted ? 1 : 0;
    }
    return Arrays.copyOf(positions, count);
  }

  private static Point withX(Point point, double[] x) {
    return new Point(x, point.intercept(), point.loss(), point.objective());
  }

  /**
   * Extrapolates, unless that is no better or the problem is quadratic on its face, so that one
   * step solves it.
   */
  private Point predict(ColumnList columns, Penalty penalty, double from, double to, Point solved) {
    if (last == null || last.to() != from || (loss.quadratic() && penalty.groups().length == 0)) {
      return solved;
    }
    // Scores that separate classes grow with log λ. Other paths are nearer to lines in λ.
    double ahead =
        loss.loss().classifies()
            ? Math.log(to / from) / Math.log(from / last.from())
            : (to - from) / (from - last.from());
    double[] x = Vectors.extrapolate(solved.x(), ahead, last.x().at(columns.ids()));
    for (int j = 0; j < x.length; j++) {
      boolean crosses = solved.x()[j] == 0 || (penalty.l1(j) > 0 && x[j] * solved.x()[j] < 0);
      x[j] = penalty.clip(j, crosses ? 0 : x[j]);
      if (penalty.free(j) && !loss.quadratic()) {
        // A free coefficient may be on its way to infinity, which needs no help.
        return solved;
      }
    }
    double shift = ahead * (solved.intercept() - last.intercept());
    double[] scores = columns.product(Vectors.plus(x, -1, solved.x()), loss.rows(), workers);
    Vectors.shift(scores, shift);
    Vectors.add(scores, 1, solved.loss().scores());
    Expansion expansion = loss.expand(scores);
    double objective = expansion.value() + penalty.value(x);
    return objective < solved.objective()
        ? new Point(x, solved.intercept() + shift, expansion, objective)
        : solved;
  }
}

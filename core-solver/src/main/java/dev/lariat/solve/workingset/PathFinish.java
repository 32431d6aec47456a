package dev.lariat.solve.workingset;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.workingset.newton.Finish;
import dev.lariat.solve.workingset.newton.Finish.Point;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The finish for the next λ of a path. It starts where the last two solutions point to, and leaves
 * out the columns that the strong rule of Tibshirani et al. expects to stay 0, unless they object.
 */
final class PathFinish {
  private final MeanLoss loss;
  private final Finish finish;
  private final ColumnRules rules;
  private final Workers workers;
  private @Nullable Step last;

  /** A step of the path between two λ, with the solution at the first. */
  private record Step(double from, double to, Coefficients x, double intercept) {}

  /** Makes the watcher of a finish on some columns. */
  interface Watchers {
    Finish.Watcher of(long[] ids, Penalty penalty);
  }

  PathFinish(MeanLoss loss, ColumnRules rules, Finish finish, Workers workers) {
    this.loss = loss;
    this.finish = finish;
    this.rules = rules;
    this.workers = workers;
  }

  /**
   * Goes from the solution at one λ to that at the next. The products are those with its dual
   * point, which may be the loss's gradient.
   */
  Finish.Result solve(
      ColumnList columns,
      Penalty penalty,
      double from,
      double to,
      Point solved,
      double[] products,
      boolean atGradient,
      Finish.Goal goal,
      Watchers watchers) {

    Finish.Result ridge = finish.solveRidge(columns, penalty, solved, goal);
    if (ridge != null) {
      return ridge;
    }
    Point point = predict(columns, penalty, from, to, solved);
    last = new Step(from, to, new Coefficients(columns.ids(), solved.x()), solved.intercept());
    double[] gradient = point.x() == solved.x() && atGradient ? products : null;
    boolean[] taken = new boolean[penalty.size()];
    if (penalty.groups().length > 0
        || take(penalty, solved.x(), products, from / to - 1, taken) == taken.length) {
      return finish.solve(
          columns, penalty, point, gradient, goal, watchers.of(columns.ids(), penalty));
    }
    while (true) {
      int[] chosen = IntStream.range(0, taken.length).filter(j -> taken[j]).toArray();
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
      int[] others = IntStream.range(0, taken.length).filter(j -> !taken[j]).toArray();
      ColumnList rest = columns.pick(others);
      double[] dual = result.dual() == null ? point.loss().slopes() : result.dual();
      double[] pulls = new Coefficients(rest.ids(), rest.dots(dual, workers)).at(columns.ids());
      if (take(penalty, point.x(), pulls, 0, taken) == 0 || watcher.mustStop()) {
        return new Finish.Result(point, result.dual());
      }
    }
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
    double ahead = Math.log(to / from) / Math.log(from / last.from());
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

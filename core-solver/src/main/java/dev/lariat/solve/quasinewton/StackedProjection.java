package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import java.util.Arrays;

/**
 * Makes a dual point orthogonal to the free columns and the intercepts, U. It takes θ − H·U·v,
 * where H is the loss's Hessian and v solves UᵀH·U·v = Uᵀθ. That is the gradient after a Newton
 * step on those variables, to first order, so it stays in the conjugate's domain. Conjugate
 * gradients find it in the space of scores, at one round per iteration.
 *
 * <p>Where the free columns separate some rows, every feasible θ lies on the edge of the domain,
 * and the step crosses it. The gradient far along that step is then projected instead.
 */
final class StackedProjection {
  /** A product Σ aᵢθᵢ this small beside Σ |aᵢθᵢ| is rounding, and counts as 0. */
  static final double ROUNDING = 1e-13;

  private static final int PATIENCE = 30;

  /** A Newton step on a vanishing exponential moves its score by 1. So many leave only rounding. */
  private static final double PUSH = 40;

  private static final double LONG_STEP = 0.3;
  private static final int MOST_PUSHES = 3;

  /** A dual point, and the move −U·v of the scores that it belongs to. */
  private record Projected(double[][] dual, double[][] move) {}

  private StackedProjection() {}

  /** The largest sum of an output, beside the size of its terms. */
  static double imbalance(double[][] dual) {
    double worst = 0;
    for (double[] own : dual) {
      double sum = Math.abs(Vectors.sum(own));
      worst = sum == 0 ? worst : Math.max(worst, sum / (Vectors.meanSize(own) * own.length));
    }
    return worst;
  }

  /** Returns the projected point, or the last iterate if the rounds or the progress ran out. */
  static double[][] project(JointFit fit, double lambda, Evaluation at, double[][] start) {
    Projected found = step(fit, lambda, at, start);
    double[][] scores = at.scores();
    for (int push = 0; push < MOST_PUSHES && separates(fit, at, found); push++) {
      scores = plus(scores, PUSH, found.move());
      Evaluation far = fit.loss().evaluate(scores, null);
      found = step(fit, lambda, far, fit.hasIntercepts() ? fit.loss().balanced(far) : far.slopes());
    }
    return found.dual();
  }

  /** Whether a step that is long, though the gap seemed closed, has left the domain. */
  private static boolean separates(JointFit fit, Evaluation at, Projected found) {
    return Arrays.stream(found.move()).anyMatch(move -> Vectors.largestSize(move) > LONG_STEP)
        && !Double.isFinite(fit.loss().fenchelGap(at, found.dual(), 1));
  }

  private static Projected step(JointFit fit, double lambda, Evaluation at, double[][] start) {
    double[][] move = new double[fit.outputs()][fit.rows()];
    Run run = fit.run();
    double[][] curvature = fit.curvature(at, 0);
    double[][] dual = start;
    double[][] direction = new double[fit.outputs()][fit.rows()];
    double previous = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    try (Shared<double[][]> weights = run.partitions().share(curvature)) {
      for (long idle = 0; idle < PATIENCE && run.limit(Reserve.STEP).isEmpty(); idle++) {
        Exchange<Residuals> exchange;
        try (Shared<StackedDual> point =
            run.partitions().share(StackedDual.of(dual, false, fit.workers()))) {
          exchange = run.exchange("project", new Precondition(fit.rules(), lambda, point, weights));
        }
        double imbalance = fit.hasIntercepts() ? imbalance(dual) : 0;
        if (Math.max(exchange.max(Residuals::worst), imbalance) <= ROUNDING / 4) {
          break;
        }
        double[][] scaled = exchange.sums().toArray(new double[0][]);
        double residual = exchange.total(Residuals::squares);
        for (int k = 0; k < dual.length && fit.hasIntercepts(); k++) {
          double sum = Vectors.sum(dual[k]);
          Vectors.shift(scaled[k], sum / Vectors.sum(curvature[k]));
          residual += sum * sum / Vectors.sum(curvature[k]);
        }
        idle = residual < least / 2 ? -exchange.count(Residuals::free) : idle;
        least = Math.min(least, residual);
        direction = plus(scaled, residual / previous, direction);
        previous = residual;
        double[][] product = fit.loss().hessianTimes(at, direction);
        double length = residual / JointFit.dot(direction, product);
        if (!(length > 0 && length < 1e12)) {
          break;
        }
        dual = plus(dual, -length, product);
        move = plus(move, -length, direction);
      }
    }
    return new Projected(dual, move);
  }

  private static double[][] plus(double[][] matrix, double scale, double[][] other) {
    double[][] sum = new double[matrix.length][];
    Arrays.setAll(sum, k -> Vectors.plus(matrix[k], scale, other[k]));
    return sum;
  }

  /** h·Uᵀθ, the worst product beside its terms, and the number of free variables. */
  private record Residuals(double squares, double worst, long free) implements Reply {
    @Override
    public long bytes() {
      return 24;
    }
  }

  /** Returns U·h, where h is Uᵀθ over the diagonal of UᵀDU. */
  private record Precondition(
      ColumnRules rules, double lambda, Shared<StackedDual> dual, Shared<double[][]> curvature)
      implements Step<Residuals> {
    @Override
    public Outcome<Residuals> apply(Partition partition, PartitionState state) {
      Stacked x = Stacked.of(state, dual.get().outputs());
      double[] ones = new double[x.size()];
      Arrays.fill(ones, 1);
      Penalty penalty = x.penalty(rules.shape(), lambda, ones);
      for (int j = 0; j < ones.length; j++) {
        double value = x.values()[j];
        ones[j] = penalty.free(j) && value > penalty.lower(j) && value < penalty.upper(j) ? 1 : 0;
      }
      StackedColumns free = StackedColumns.of(partition, rules, x.with(ones).withoutZeros());
      double[] step = new double[free.variables().size()];
      double typical = Vectors.meanSize(dual.get().byRow());
      double squares = 0;
      double worst = 0;
      for (int k = 0; k < x.outputs(); k++) {
        ColumnList columns = free.byOutput().get(k);
        for (int c = 0; c < columns.columns(); c++) {
          ColumnBlock block = columns.block(c);
          int j = columns.position(c);
          double product = dual.get().dot(block, j, k);
          double diagonal = block.squaredNorm(j, curvature.get()[k]);
          if (product != 0 && diagonal > 0) {
            step[free.start(k) + c] = product / diagonal;
            squares += product * product / diagonal;
            worst = Math.max(worst, Math.abs(product) / dual.get().magnitude(block, j, k, typical));
          }
        }
      }
      return new Outcome<>(
          state, new Residuals(squares, worst, step.length), free.products(step, partition.rows()));
    }
  }
}

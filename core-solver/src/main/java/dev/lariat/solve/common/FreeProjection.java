package dev.lariat.solve.common;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Makes a dual point orthogonal to what is not penalised, which no scaling can do. It takes θ −
 * D·U·v, where U holds the free columns and the intercept, D is the loss's curvature, and v solves
 * UᵀDU·v = Uᵀθ. That is the θ a Newton step on those coefficients would give, so it stays in the
 * conjugate's domain. Conjugate gradients find it in the space of rows, a round an iteration.
 */
final class FreeProjection {
  /** A product Σ aᵢθᵢ this small beside Σ |aᵢθᵢ| is rounding, and counts as 0. */
  static final double ROUNDING = 1e-13;

  private static final int PATIENCE = 30;

  private FreeProjection() {}

  /**
   * Σᵢ |aᵢⱼ| · max(|θᵢ|, typical), where typical is the mean |θᵢ|: a lone entry's θᵢ is itself 0.
   */
  static double magnitude(ColumnBlock block, int j, double[] dual, double typical) {
    double sum = 0;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      sum += Math.abs(block.value(e)) * Math.max(Math.abs(dual[block.row(e)]), typical);
    }
    return sum;
  }

  /** Makes the dual point sum to 0, as an intercept demands. */
  static void balance(double[] dual, double[] curvature) {
    double total = Vectors.sum(curvature);
    if (total > 0) {
      Vectors.add(dual, -Vectors.sum(dual) / total, curvature);
    }
  }

  /** Returns the projected point, or the last iterate if the rounds or the progress ran out. */
  static double[] project(
      Run run, ColumnRules rules, double lambda, double[] start, double[] curvature) {
    double[] dual = start;
    double[] direction = new double[dual.length];
    double previous = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    try (Shared<double[]> weights = run.partitions().share(curvature)) {
      for (int idle = 0; idle < PATIENCE && run.limit(2).isEmpty(); idle++) {
        Exchange<Residual> exchange;
        try (Shared<double[]> point = run.partitions().share(dual)) {
          exchange = run.exchange("project", new Measure(rules, lambda, point, weights));
        }
        if (exchange.max(Residual::worst) <= ROUNDING / 4) {
          break;
        }
        double residual = exchange.total(Residual::squaredNorm);
        idle = residual < least / 2 ? -(int) exchange.count(Residual::columns) : idle;
        least = Math.min(least, residual);
        direction = Vectors.plus(exchange.sums().get(0), residual / previous, direction);
        previous = residual;
        if (run.problem().intercept()) {
          Vectors.shift(direction, -Vectors.dot(direction, curvature) / Vectors.sum(curvature));
        }
        double length = Vectors.dot(dual, direction) / Vectors.dot(direction, curvature, direction);
        if (!Double.isFinite(length)) {
          break;
        }
        dual = dual.clone();
        for (int i = 0; i < dual.length; i++) {
          dual[i] -= length * curvature[i] * direction[i];
          // What should cancel to 0 must not cross it by rounding, out of the conjugate's domain.
          dual[i] = Math.abs(dual[i]) < ROUNDING * Math.abs(start[i]) ? 0 : dual[i];
        }
      }
    }
    return dual;
  }

  /**
   * How far θ is from orthogonal to a partition's free columns U.
   *
   * @param squaredNorm h·Uᵀθ, with h = Uᵀθ / diag(UᵀDU)
   * @param worst the largest product, relative to the size of its terms
   */
  private record Residual(double squaredNorm, double worst, long columns) implements Reply {
    @Override
    public long bytes() {
      return 3 * Double.BYTES;
    }
  }

  /** Returns U·h beside the residual. */
  private record Measure(
      ColumnRules rules, double lambda, Shared<double[]> dual, Shared<double[]> curvature)
      implements Step<Residual> {

    @Override
    public Outcome<Residual> apply(Partition partition, PartitionState state) {
      double[] ones = new double[state.ids().length];
      Arrays.fill(ones, 1);
      Penalty penalty = rules.penalty(lambda, state.ids(), ones);
      long[] free =
          IntStream.range(0, ones.length)
              .filter(k -> penalty.free(k))
              .filter(k -> state.x()[k] > penalty.lower(k) && state.x()[k] < penalty.upper(k))
              .mapToLong(k -> state.ids()[k])
              .toArray();
      WorkingSet set = WorkingSet.of(partition, rules, free);
      double[] step = new double[free.length];
      double residual = 0;
      double worst = 0;
      double typical = Vectors.meanSize(dual.get());
      for (int j = 0; j < free.length; j++) {
        double product = set.columns().dot(j, dual.get());
        double diagonal = set.columns().squaredNorm(j, curvature.get());
        if (product != 0 && diagonal > 0) {
          step[j] = product / diagonal;
          residual += product * step[j];
          worst =
              Math.max(worst, Math.abs(product) / magnitude(set.columns(), j, dual.get(), typical));
        }
      }
      return new Outcome<>(
          state, new Residual(residual, worst, free.length), set.product(step, partition.rows()));
    }
  }
}

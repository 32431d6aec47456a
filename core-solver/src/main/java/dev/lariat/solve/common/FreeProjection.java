package dev.lariat.solve.common;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * Makes a dual point orthogonal to what is not penalised, which no scaling can do. It takes θ −
 * D·U·v, where U holds the free columns and the intercept, D is the loss's curvature, and v solves
 * UᵀDU·v = Uᵀθ. That is the θ a Newton step on those coefficients would give, so it stays in the
 * conjugate's domain. Conjugate gradients find it in the space of rows. An iteration takes a round,
 * unless the driver holds the free columns.
 *
 * <p>Where the free columns separate some rows ({@link Separation}), every feasible θ is 0 on
 * those, at the very edge of the domain. The step shows which they are, by taking their θ to about
 * 0 or beyond. They then drop out of the dual, and the gap is that to the infimum.
 */
public final class FreeProjection {
  /** A product Σ aᵢθᵢ this small beside Σ |aᵢθᵢ| is rounding, and counts as 0. */
  public static final double ROUNDING = 1e-13;

  private static final int PATIENCE = 30;

  /**
   * A row drops out if the step leaves less than this share of its θ, and that was less than this
   * share of the mean.
   */
  private static final double VANISHED = 0.01;

  /** Rows that a column's smaller entries separate show only once the others have dropped out. */
  private static final int MOST_ATTEMPTS = 12;

  private final Run run;
  private final ColumnRules rules;
  private final BitSet dropped = new BitSet();
  private boolean separates;

  /** Measures a dual point against the free columns. */
  private interface Products {
    Optional<Measured> at(double[] dual);
  }

  /** A residual with its vector U·h. */
  private record Measured(Residual residual, double[] image) {}

  FreeProjection(Run run, ColumnRules rules) {
    this.run = run;
    this.rules = rules;
  }

  /** Whether a step has shown a direction that separates some rows. */
  boolean separates() {
    return separates;
  }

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
  double[] inRounds(double lambda, double[] start, double[] curvature) {
    return dropping(
        start,
        curvature,
        (dual, weights) -> {
          try (Shared<double[]> sent = run.partitions().share(weights)) {
            return project(
                dual,
                weights,
                point ->
                    run.limit(Reserve.STEP).isPresent()
                        ? Optional.empty()
                        : Optional.of(round(lambda, point, sent)));
          }
        });
  }

  private Measured round(double lambda, double[] dual, Shared<double[]> weights) {
    try (Shared<double[]> point = run.partitions().share(dual)) {
      Exchange<Residual> exchange =
          run.exchange("project", new Measure(rules, lambda, point, weights));
      return new Measured(
          new Residual(
              exchange.total(Residual::squaredNorm),
              exchange.max(Residual::worst),
              exchange.count(Residual::columns)),
          exchange.sums().get(0));
    }
  }

  /** The same for free columns that the driver holds. */
  double[] onDriver(ColumnList free, double[] start, double[] curvature) {
    return dropping(
        start,
        curvature,
        (dual, weights) ->
            project(
                dual,
                weights,
                point ->
                    run.limit(Reserve.NONE).isPresent()
                        ? Optional.empty()
                        : Optional.of(measure(free, point, weights))));
  }

  /** Projects again without the rows that the last projection took to 0, until there are none. */
  private double[] dropping(
      double[] start, double[] curvature, BinaryOperator<double[]> projection) {
    double small = VANISHED * Vectors.meanSize(start);
    dropped.stream()
        .filter(i -> Math.abs(start[i]) > small)
        .boxed()
        .toList()
        .forEach(dropped::clear);
    double[] projected = start;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      double[] dual = start.clone();
      double[] weights = curvature.clone();
      dropped.stream()
          .forEach(
              i -> {
                dual[i] = 0;
                weights[i] = 0;
              });
      if (run.problem().intercept()) {
        balance(dual, weights);
      }
      projected = projection.apply(dual, weights);
      int before = dropped.cardinality();
      boolean raisesALoss = false;
      for (int i = 0; i < dual.length; i++) {
        if (dual[i] != 0 && Math.abs(dual[i]) <= small) {
          raisesALoss |= projected[i] / dual[i] > 1.5;
          if (projected[i] / dual[i] < VANISHED
              && Separation.direction(run.problem().loss(), run.problem().targets().labels()[i])
                  != 0) {
            dropped.set(i);
          }
        }
      }
      if (dropped.cardinality() == before) {
        break;
      }
      separates |= before == 0 && !raisesALoss;
    }
    return projected;
  }

  private double[] project(double[] start, double[] curvature, Products products) {
    double[] dual = start;
    double[] direction = new double[dual.length];
    double previous = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    for (int idle = 0; idle < PATIENCE; idle++) {
      Measured measured = products.at(dual).orElse(null);
      if (measured == null || measured.residual().worst() <= ROUNDING / 4) {
        break;
      }
      double residual = measured.residual().squaredNorm();
      idle = residual < least / 2 ? -(int) measured.residual().columns() : idle;
      least = Math.min(least, residual);
      direction = Vectors.plus(measured.image(), residual / previous, direction);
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
    return dual;
  }

  /** The positions of the coefficients that neither a penalty nor a bound holds. */
  static int[] free(Penalty penalty, double[] x) {
    return IntStream.range(0, x.length)
        .filter(k -> penalty.free(k) && x[k] > penalty.lower(k) && x[k] < penalty.upper(k))
        .toArray();
  }

  private static Measured measure(ColumnList free, double[] dual, double[] curvature) {
    double[] step = free.dots(dual, Workers.SERIAL);
    double squaredNorm = 0;
    double worst = 0;
    double typical = Vectors.meanSize(dual);
    for (int j = 0; j < step.length; j++) {
      double product = step[j];
      double diagonal = free.block(j).squaredNorm(free.position(j), curvature);
      step[j] = product != 0 && diagonal > 0 ? product / diagonal : 0;
      if (step[j] != 0) {
        squaredNorm += product * step[j];
        worst =
            Math.max(
                worst,
                Math.abs(product) / magnitude(free.block(j), free.position(j), dual, typical));
      }
    }
    return new Measured(
        new Residual(squaredNorm, worst, step.length),
        free.product(step, dual.length, Workers.SERIAL));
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
      WorkingSet set =
          WorkingSet.of(partition, rules, SortedIds.pick(state.ids(), free(penalty, state.x())));
      Measured measured = measure(ColumnList.of(set.columns()), dual.get(), curvature.get());
      return new Outcome<>(state, measured.residual(), RowVector.of(measured.image()));
    }
  }
}

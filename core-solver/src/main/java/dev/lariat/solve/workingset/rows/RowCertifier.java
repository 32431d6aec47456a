package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.FreeProjection;
import dev.lariat.solve.common.LowerBound;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.workingset.rows.ShardPass.GapSums;
import dev.lariat.solve.workingset.rows.ShardPass.LossSums;
import java.util.stream.IntStream;

/**
 * Bounds the distance from the optimum at one λ, by the inequality that {@code Certifier} states. A
 * scan gives the penalty's bracket and the scale of θ, and one more round the loss's bracket.
 */
final class RowCertifier {
  /** The rounds that a certificate takes, unless there are free columns. */
  static final int ROUNDS = 2;

  /** Conjugate gradients get so many rounds more than there are free columns. */
  private static final int SPARE_ROUNDS = 30;

  /**
   * A model, and what is proved of it.
   *
   * @param intercept that of the centred columns
   * @param distance the gap of this scan alone, as if the free columns were in order
   */
  record Proof(
      Coefficients coefficients,
      double intercept,
      double objective,
      double gap,
      double distance,
      Candidates candidates) {}

  private final Run run;
  private final RowRounds rounds;
  private final PenaltyShape shape;
  private final double lambda;
  private final LowerBound bound = new LowerBound();

  RowCertifier(Run run, RowRounds rounds, double lambda) {
    this.run = run;
    this.rounds = rounds;
    this.shape = run.problem().penalty();
    this.lambda = lambda;
  }

  /**
   * With {@code project}, spends further rounds on free columns, without which nothing is proved.
   */
  Proof certify(RowDescent descent, DualCandidate point, long wanted, boolean project) {
    Coefficients model = descent.coefficients();
    DualRecipe dual = project ? projected(descent, point) : balanced(point);
    RowScan.Result scan = rounds.scan(dual, shape, lambda, model, wanted);
    GapSums sums = rounds.gap(descent.model(), dual, scan.penalty().scale());
    double objective = sums.value() + scan.penalty().value();
    double own = LowerBound.distance(sums.gap() + scan.penalty().gap(), objective);
    double typical = sums.dualSize() / (double) rounds.census().rows();
    boolean feasible =
        scan.freeProduct() <= FreeProjection.ROUNDING * typical
            && (!run.problem().intercept()
                || Math.abs(sums.dual()) <= FreeProjection.ROUNDING * sums.dualSize());
    double gap = bound.gap(objective, own, () -> feasible);
    run.log(lambda, objective, gap, model.size(), descent.columns().size());
    return new Proof(model, descent.intercept(), objective, gap, own, scan.candidates());
  }

  /** What the best dual point so far proves of a model with this objective. */
  double gap(double objective) {
    return bound.gap(objective);
  }

  /** The gradient, with the sign that outweighs the other shrunk if there is an intercept. */
  DualRecipe balanced(DualCandidate point) {
    LossSums sums = point.loss().sums();
    if (!run.problem().intercept() || sums.slope() == 0) {
      return new DualRecipe(point.x(), null, 1, 1);
    }
    double excess = Math.abs(sums.slope());
    double share = Math.max(0, sums.slopeSize() - excess) / (sums.slopeSize() + excess);
    return new DualRecipe(
        point.x(), null, sums.slope() > 0 ? share : 1, sums.slope() > 0 ? 1 : share);
  }

  /**
   * The gradient after a Newton step on the free columns and the intercept, to first order, which
   * is orthogonal to them. Conjugate gradients find the step, a round per iteration.
   */
  private DualRecipe projected(RowDescent descent, DualCandidate point) {
    Penalty penalty = descent.penalty(lambda);
    double[] model = descent.model();
    int[] free =
        IntStream.range(0, model.length)
            .filter(j -> penalty.free(j) && penalty.smoothAt(j, model[j]))
            .toArray();
    BlockMetric metric = descent.metric().orElse(null);
    if (metric == null || free.length == 0 || free[0] == descent.columns().size()) {
      return balanced(point);
    }
    BlockMetric preconditioner = metric.restricted(free);
    double[] sizes = descent.extended(descent.columns().sizes(), (double) rounds.census().rows());
    double enough =
        FreeProjection.ROUNDING
            / 100
            * point.loss().sums().slopeSize()
            / (double) rounds.census().rows();
    double[] residual = Vectors.pick(point.loss().gradient(), free);
    double[] step = new double[model.length];
    double[] direction = new double[free.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int left = free.length + SPARE_ROUNDS;
        left > 0
            && run.rounds() + ROUNDS < run.settings().maxRounds()
            && (left > free.length || run.limit(0).isEmpty());
        left--) {
      if (IntStream.range(0, free.length)
          .allMatch(k -> Math.abs(residual[k]) <= enough * sizes[free[k]])) {
        break;
      }
      double[] solved = preconditioner.solve(residual);
      double size = Vectors.dot(residual, solved);
      direction = Vectors.plus(solved, size / previous, direction);
      previous = size;
      double[] whole = new double[model.length];
      for (int k = 0; k < free.length; k++) {
        whole[free[k]] = direction[k];
      }
      double[] product = Vectors.pick(rounds.hessianProduct(point.x(), whole), free);
      double length = size / Vectors.dot(direction, product);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      Vectors.add(step, -length, whole);
      Vectors.add(residual, -length, product);
    }
    return new DualRecipe(point.x(), step, 1, 1);
  }
}

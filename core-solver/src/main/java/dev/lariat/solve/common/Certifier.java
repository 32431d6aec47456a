package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.PenaltyGap;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the distance from the optimum at one λ, by weak duality over all columns. For any θ that
 * is orthogonal to the intercept and the free columns,
 *
 * <pre>
 * P(x, b) − P* ≤ [f(z) + f*(θ) − θ·z] + [Ψ(x) + Ψ*(−Aᵀθ) + x·Aᵀθ],  z = Ax + b.
 * </pre>
 *
 * θ is the loss's gradient at the best intercept, scaled into the domain of Ψ*. Both brackets are
 * summed from small terms, and the best lower bound on P* so far is kept; 0 is always one.
 */
public final class Certifier {
  /** The share of the null model's objective below which a gap is rounding. */
  private static final double NEGLIGIBLE = 1e-15;

  private static final double ROUNDING = 5e-16;

  private final Run run;
  private final MeanLoss loss;
  private final ColumnRules rules;
  private final double lambda;
  private final double nullObjective;
  private double lowerBound;
  private double firstDerivative = Double.NaN;

  private record Bound(double gap, double distance) {}

  Certifier(Run run, MeanLoss loss, ColumnRules rules, double lambda, double nullObjective) {
    this.run = run;
    this.loss = loss;
    this.rules = rules;
    this.lambda = lambda;
    this.nullObjective = nullObjective;
  }

  /** Certifies the states' coefficients, whose scores Ax + b these are, and logs the rounds. */
  public Certificate certify(double[] scores) {
    Expansion here = loss.expand(scores);
    return certify(here, here, null, null, Scan.Quota.NONE);
  }

  /**
   * The same with the dual point taken at other scores or given, with new coefficients from the
   * driver, and with a shortlist in each partition.
   */
  public Certificate certify(
      Expansion here,
      Expansion dualAt,
      double @Nullable [] given,
      @Nullable Coefficients update,
      Scan.Quota quota) {
    double[] dual = given == null ? dualPoint(dualAt) : balanced(given, dualAt);
    boolean atGradient = given == null && dualAt.scores() == here.scores() && nullObjective > 0;
    Certificate first = scan(here, dual, atGradient, update, quota);
    boolean heldBack = lambda > 0 && !first.converged() && first.distance() <= first.goal();
    if (!heldBack || run.limit(2).isPresent()) {
      return first;
    }
    double[] projected = FreeProjection.project(run, rules, lambda, dual, dualAt.curvature());
    return scan(here, projected, false, null, quota);
  }

  /** At λ = 0, sets the derivative from which the tolerance counts: that of the null model. */
  void startFrom(double largestDerivative) {
    firstDerivative = largestDerivative;
  }

  /** The distance at which a model of this objective meets the tolerance. */
  public double goal(double objective) {
    double tolerance = run.settings().tolerance();
    return lambda == 0
        ? tolerance * firstDerivative
        : Math.max(tolerance * objective, NEGLIGIBLE * nullObjective);
  }

  /** The best lower bound on the optimum that a scan has proved. */
  public double lowerBound() {
    return lowerBound;
  }

  double[] dualPoint(Expansion at) {
    if (nullObjective == 0 && !rules.shape().excludesZero()) {
      return new double[loss.rows()];
    }
    if (!run.problem().intercept()) {
      return at.slopes();
    }
    Expansion best = loss.atBestShift(at);
    return balanced(best.slopes(), best);
  }

  private double[] balanced(double[] slopes, Expansion at) {
    if (!run.problem().intercept()) {
      return slopes;
    }
    double[] dual = slopes.clone();
    FreeProjection.balance(dual, at.curvature());
    return dual;
  }

  private Certificate scan(
      Expansion here,
      double[] dual,
      boolean atGradient,
      @Nullable Coefficients update,
      Scan.Quota quota) {
    Exchange exchange;
    try (Shared<double[]> point = run.partitions().share(dual);
        Shared<Coefficients> found = update == null ? null : run.partitions().share(update)) {
      exchange = run.exchange("scan", new Scan(rules, lambda, point, found, quota));
    }
    run.countScan();
    PenaltyGap penalty = new PenaltyGap();
    for (Reply reply : exchange.replies()) {
      penalty.add(reply.numbers());
    }
    double objective = here.value() + penalty.value();
    Bound bound =
        lambda == 0
            ? new Bound(Double.NaN, largestDerivative(objective, here, penalty))
            : gap(objective, here.scores(), dual, penalty, exchange);
    boolean converged =
        (lambda == 0 ? bound.distance() : bound.gap()) <= goal(objective)
            && Double.isFinite(objective);
    Certificate certificate =
        new Certificate(
            objective,
            bound.gap(),
            bound.distance(),
            goal(objective),
            penalty.scale(),
            converged,
            atGradient,
            exchange);
    run.log(
        lambda,
        objective,
        certificate.gap(),
        certificate.nonzeros(),
        (long) exchange.total(Scan.KEPT_COLUMNS));
    return certificate;
  }

  private Bound gap(
      double objective, double[] scores, double[] dual, PenaltyGap penalty, Exchange exchange) {
    double own = loss.fenchelGap(scores, dual, penalty.scale()) + penalty.gap();
    own = own <= objective ? own + ROUNDING * objective : objective;
    double gap = Math.max(0, objective - lowerBound) + ROUNDING * lowerBound;
    if (exchange.max(Scan.FREE_EXCESS) <= FreeProjection.ROUNDING
        && sumsToZero(dual)
        && own < gap) {
      gap = own;
      lowerBound = objective - own;
    }
    return new Bound(gap, own);
  }

  private boolean sumsToZero(double[] dual) {
    return !run.problem().intercept()
        || Math.abs(Vectors.sum(dual))
            <= FreeProjection.ROUNDING * Vectors.meanSize(dual) * dual.length;
  }

  private double largestDerivative(double objective, Expansion here, PenaltyGap penalty) {
    double largest = penalty.largestFree();
    if (Double.isNaN(firstDerivative)) {
      firstDerivative = largest;
    }
    if (run.problem().intercept() && firstDerivative > 0) {
      // The scan's derivatives are those at the best intercept, so this one must be as good.
      double loses = objective - loss.atBestShift(here).value();
      largest =
          loses <= 1e-14 * objective
              ? largest
              : Math.max(largest, Math.abs(Vectors.sum(here.slopes())));
    }
    return largest;
  }
}

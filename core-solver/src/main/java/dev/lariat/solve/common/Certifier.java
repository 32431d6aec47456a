package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.Link;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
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

  /**
   * Under a smooth link, a shift of the intercept is taken to first order up to this size. The dual
   * point then stays in the conjugate's domain.
   */
  private static final double SMALL_SHIFT = 0.02;

  /** The same at λ = 0, where the derivatives themselves count: they are then exact to 1e-12. */
  private static final double TINY_SHIFT = 1e-6;

  private final Run run;
  private final MeanLoss loss;
  private final ColumnRules rules;
  private final FreeProjection projection;
  private final double lambda;
  private final double nullObjective;
  private final StoppingRule stopping;
  private final LowerBound bound = new LowerBound();

  private record Bound(double gap, double distance) {}

  Certifier(
      Run run,
      MeanLoss loss,
      ColumnRules rules,
      FreeProjection projection,
      double lambda,
      double nullObjective) {
    this.projection = projection;
    this.run = run;
    this.loss = loss;
    this.rules = rules;
    this.lambda = lambda;
    this.nullObjective = nullObjective;
    this.stopping = new StoppingRule(run.settings(), lambda, nullObjective);
  }

  /** Certifies the states' coefficients, whose scores Ax + b these are, and logs the rounds. */
  public Certificate certify(double[] scores) {
    Expansion current = loss.expand(scores);
    return certify(current, current, null, null, Scan.Quota.NONE);
  }

  /**
   * The same with the dual point taken at other scores or given, with new coefficients from the
   * driver, and with a shortlist in each partition.
   */
  public Certificate certify(
      Expansion current,
      Expansion dualAt,
      double @Nullable [] given,
      @Nullable Coefficients update,
      Scan.Quota quota) {
    double[] dual =
        given == null ? dualPoint(dualAt) : sumsToZero(given) ? given : balanced(given, dualAt);
    boolean atGradient = given == null && dualAt.scores() == current.scores() && nullObjective > 0;
    Certificate first = scan(current, dual, atGradient, update, quota);
    boolean heldBack = lambda > 0 && !first.converged() && first.distance() <= first.goal();
    if (!heldBack || run.limit(Reserve.STEP).isPresent()) {
      return first;
    }
    double[] projected = projection.inRounds(lambda, dual, dualAt.curvature());
    return scan(current, projected, false, null, quota);
  }

  /**
   * A dual point that is orthogonal to a working set's free columns, which spares the next
   * certificate its rounds of projection. It is the given one, which may be null, if no column is
   * free.
   */
  public double @Nullable [] projected(
      ColumnList columns, Penalty penalty, double[] x, Expansion at, double @Nullable [] given) {
    int[] free = lambda > 0 ? FreeProjection.free(penalty, x) : new int[0];
    return free.length == 0
        ? given
        : projection.onDriver(
            columns.pick(free), given == null ? dualPoint(at) : given, at.curvature());
  }

  /** The rule by which the certificates say that they have converged. */
  public StoppingRule stopping() {
    return stopping;
  }

  double[] dualPoint(Expansion at) {
    if (nullObjective == 0 && !rules.shape().excludesZero()) {
      return new double[loss.rows()];
    }
    if (!run.problem().intercept()) {
      return at.slopes();
    }
    Link link = loss.loss().link();
    double most = lambda > 0 ? SMALL_SHIFT : TINY_SHIFT;
    boolean near =
        (link == Link.LOG || link == Link.LOGIT)
            && Math.abs(Vectors.sum(at.slopes())) < most * Vectors.sum(at.curvature());
    Expansion best = near ? at : loss.atBestShift(at);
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
      Expansion current,
      double[] dual,
      boolean atGradient,
      @Nullable Coefficients update,
      Scan.Quota quota) {
    Exchange<ScanSummary> scan;
    try (Shared<double[]> point = run.partitions().share(dual);
        Shared<Coefficients> found = update == null ? null : run.partitions().share(update)) {
      scan = run.exchange("scan", new Scan(rules, lambda, point, found, quota));
    }
    return judge(current, dual, atGradient, scan);
  }

  /** The certificate from a round that took the dual point's products with all columns. */
  public Certificate judge(
      Expansion current, double[] dual, boolean atGradient, Exchange<ScanSummary> scan) {
    ScanSummary summary = ScanSummary.of(scan);
    run.countScan();
    PenaltyGap penalty = summary.penalty();
    double objective = current.value() + penalty.value();
    Bound bound =
        lambda == 0
            ? new Bound(Double.NaN, largestDerivative(objective, current, penalty))
            : gap(objective, current, dual, summary);
    boolean converged = stopping.met(lambda == 0 ? bound.distance() : bound.gap(), objective);
    Certificate certificate =
        new Certificate(
            objective,
            bound.gap(),
            bound.distance(),
            stopping.goal(objective),
            penalty.scale(),
            converged,
            atGradient,
            summary);
    run.log(lambda, objective, certificate.gap(), certificate.nonzeros(), summary.keptColumns());
    return certificate;
  }

  private Bound gap(double objective, Expansion current, double[] dual, ScanSummary summary) {
    PenaltyGap penalty = summary.penalty();
    double own = loss.fenchelGap(current, dual, penalty.scale()) + penalty.gap();
    own = LowerBound.distance(own, objective);
    boolean free = summary.freeExcess() <= FreeProjection.ROUNDING;
    return new Bound(bound.gap(objective, own, () -> free && sumsToZero(dual)), own);
  }

  /** Whether a dual point is as orthogonal to the intercept as a bound needs. */
  public boolean sumsToZero(double[] dual) {
    return !run.problem().intercept()
        || Math.abs(Vectors.sum(dual))
            <= FreeProjection.ROUNDING * Vectors.meanSize(dual) * dual.length;
  }

  private double largestDerivative(double objective, Expansion current, PenaltyGap penalty) {
    double largest = penalty.largestFree();
    if (stopping.firstDerivative(largest) > 0 && run.problem().intercept()) {
      // The scan's derivatives are those at the best intercept, so this one must be as good.
      double loses = objective - loss.atBestShift(current).value();
      largest =
          loses <= 1e-14 * objective
              ? largest
              : Math.max(largest, Math.abs(Vectors.sum(current.slopes())));
    }
    return largest;
  }
}

package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import dev.lariat.solve.common.LowerBound;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.StoppingRule;
import dev.lariat.solve.quasinewton.StackedScan.Findings;
import org.jspecify.annotations.Nullable;

/**
 * Judges models at one λ by a scan of all columns. Where there is a gap, it is that of {@link
 * dev.lariat.solve.common.Certifier} with Aᵀθ taken for every output. Otherwise the measure is the
 * largest violation of the optimality conditions.
 */
final class JointCertifier {
  private final JointFit fit;
  private final Run run;
  private final Criterion criterion;
  private final StoppingRule stopping;
  private final double unit;
  private final LowerBound bound = new LowerBound();

  /**
   * What a scan proves of the current model.
   *
   * @param gap a bound on objective − optimum, or NaN
   * @param distance a guide to progress: the gap but for the free columns, or the violation
   * @param goal the distance at which the tolerance is met
   * @param size that of the next working set
   */
  record Verdict(
      double objective,
      double gap,
      double distance,
      double goal,
      boolean converged,
      long nonzeros,
      double[] centreProducts,
      Selection.Size size) {}

  /** Where there is no gap, the violation must fall to the tolerance times the unit. */
  JointCertifier(JointFit fit, Criterion criterion, double nullObjective, double unit) {
    this.fit = fit;
    this.run = fit.run();
    this.criterion = criterion;
    this.stopping = new StoppingRule(run.settings(), criterion.lambda(), nullObjective);
    this.unit = unit;
  }

  double goal(double objective) {
    return criterion.hasGap() ? stopping.goal(objective) : run.settings().tolerance() * unit;
  }

  /**
   * Certifies the states' coefficients, or the update, at whose scores the loss was taken. The dual
   * point is the gradient unless one is given.
   */
  Verdict certify(
      Evaluation current, double @Nullable [][] given, @Nullable Stacked update, int quota) {
    boolean balance = criterion.hasGap() && fit.hasIntercepts();
    double[][] dual =
        given != null ? given : balance ? fit.loss().balanced(current) : current.slopes();
    Verdict first = scan(current, dual, update, quota);
    boolean heldBack = criterion.hasGap() && !first.converged() && first.distance() <= first.goal();
    return heldBack && run.limit(Reserve.STEP).isEmpty()
        ? scan(
            current, StackedProjection.project(fit, criterion.lambda(), current, dual), null, quota)
        : first;
  }

  private Verdict scan(Evaluation current, double[][] dual, @Nullable Stacked update, int quota) {
    boolean together = fit.rules().shape().variant().groupClasses();
    Exchange<Findings> exchange;
    try (Shared<StackedDual> point =
            run.partitions().share(StackedDual.of(dual, together, fit.workers()));
        Shared<Stacked> found = update == null ? null : run.partitions().share(update)) {
      exchange = run.exchange("scan", new StackedScan(fit.rules(), criterion, point, found, quota));
    }
    run.countScan();
    Optimality optimality = new Optimality();
    double[] centreProducts = new double[fit.outputs()];
    Selection.Size size = Selection.Size.NONE;
    for (Findings findings : exchange.replies()) {
      optimality.add(findings.optimality());
      Vectors.add(centreProducts, 1, findings.centreProducts());
      size = size.plus(findings.size());
    }
    double objective = current.value() + optimality.penalty();
    double gap = Double.NaN;
    double distance;
    if (criterion.hasGap()) {
      distance =
          fit.loss().fenchelGap(current, dual, optimality.gap().scale()) + optimality.gap().gap();
      distance = LowerBound.distance(distance, objective);
      gap = bound.gap(objective, distance, () -> feasible(dual, exchange));
    } else {
      distance = optimality.violation(fit.interceptGradient(current));
    }
    double goal = goal(objective);
    boolean converged = (criterion.hasGap() ? gap : distance) <= goal && Double.isFinite(objective);
    // The gap of the lasso fit that a concave one starts from says nothing of the latter.
    double shown = fit.rules().shape().variant().concavity() == null ? gap : Double.NaN;
    run.log(criterion.lambda(), objective, shown, optimality.nonzeros(), size.variables());
    return new Verdict(
        objective, gap, distance, goal, converged, optimality.nonzeros(), centreProducts, size);
  }

  private boolean feasible(double[][] dual, Exchange<Findings> exchange) {
    return exchange.max(Findings::freeExcess) <= StackedProjection.ROUNDING
        && (!fit.hasIntercepts()
            || StackedProjection.imbalance(dual) <= StackedProjection.ROUNDING);
  }
}

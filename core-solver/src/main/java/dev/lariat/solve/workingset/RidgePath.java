package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.Certifier;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Scan;
import dev.lariat.solve.common.ScanSummary;
import dev.lariat.solve.workingset.quadratic.KernelRidge;
import org.jspecify.annotations.Nullable;

/**
 * Follows a wide ridge path in one round per λ. The driver finds the dual optimum from the kernel
 * of a finish's columns, and a {@link RidgeScan} turns it into the model and its certificate.
 */
final class RidgePath {
  /** The kernel must hold this share of all entries: a column without a gradient never enters. */
  private static final double LEAST_SHARE = 0.9;

  /** The scan keeps about 130 bytes a column. Shorter columns are cheaper to read again. */
  private static final double LEAST_ENTRIES = 12;

  private final Run run;
  private final MeanLoss loss;
  private final ColumnRules rules;
  private final KernelRidge ridge;
  private final boolean pureRidge;
  private final DualBasis basis = new DualBasis();

  /** The last finish's working set, until the kernel has taken it. */
  private @Nullable Offer offer;

  /** The λ of the offer or else of the kernel; NaN if neither is of use. */
  private double kernelLambda = Double.NaN;

  private @Nullable Earlier earlier;

  private record Offer(ColumnList columns, Penalty penalty) {}

  /** The scores at the λ before the last. */
  private record Earlier(double lambda, double[] scores) {}

  /** The model that the partitions now hold. */
  record Reached(Expansion loss, double intercept, Certificate certificate) {}

  RidgePath(Run run, MeanLoss loss, ColumnRules rules, KernelRidge ridge) {
    PenaltyShape shape = run.problem().penalty();
    this.run = run;
    this.loss = loss;
    this.rules = rules;
    this.ridge = ridge;
    this.pureRidge =
        shape.l1Ratio() == 0
            && shape.groupRatio() == 0
            && !shape.hasGroups()
            && !shape.hasBounds()
            && !shape.factors().any(factor -> factor == 0);
  }

  /** Notes the working set of a finish, which may change the kernel. The penalty is that at λ. */
  void finishing(ColumnList columns, Penalty penalty, double lambda, ScanSummary scan) {
    forget();
    if (pureRidge
        && columns.entries() >= LEAST_SHARE * (double) scan.entries()
        && columns.entries() >= LEAST_ENTRIES * penalty.size()
        && KernelRidge.suits(columns, penalty, loss.rows())) {
      offer = new Offer(columns, penalty);
      kernelLambda = lambda;
    }
  }

  /**
   * Goes from the solution at one λ to that at a smaller one. It is null, and has changed nothing
   * in the partitions, if the kernel does not lead there.
   */
  @Nullable Reached solve(
      double from, double to, Expansion solved, Certificate last, Certifier certifier) {
    if (Double.isNaN(kernelLambda) || to == 0) {
      return null;
    }
    if (offer != null) {
      ridge.take(offer.columns(), offer.penalty(), loss.rows());
      offer = null;
    }
    ridge.scalePenalty(to / kernelLambda);
    kernelLambda = to;
    double objective = solved.value() + last.scan().penalty().value() * (to / from);
    double goal = certifier.stopping().goal(objective);
    KernelRidge.Optimum found = ridge.solve(loss, predict(from, to, solved), objective, goal / 10);
    earlier = new Earlier(from, solved.scores());
    if (found == null) {
      return null;
    }
    DualBasis.Combination point =
        basis.express(
            found.dual(),
            dual ->
                certifier.sumsToZero(dual) && ridge.gap(loss, dual, found.intercept()) <= goal / 2,
            dual -> Math.sqrt(to) * ridge.length(dual));
    Exchange<ScanSummary> scan;
    try (Shared<double[]> vectors = run.partitions().share(point.basis())) {
      scan = run.exchange("scan", new RidgeScan(rules, to, vectors, point.weights()));
    }
    double[] scores = scan.sums().get(0);
    Vectors.shift(scores, found.intercept());
    Expansion at = loss.expand(scores);
    return new Reached(at, found.intercept(), certifier.judge(at, point.dual(), false, scan));
  }

  /** Extrapolates the scores in log λ, where the steps are short. */
  private Expansion predict(double from, double to, Expansion solved) {
    if (earlier == null || loss.quadratic() || to < Scan.NEARLY * from) {
      return solved;
    }
    double ahead = Math.log(to / from) / Math.log(from / earlier.lambda());
    return ahead > 0 && ahead < 2
        ? loss.expand(Vectors.extrapolate(solved.scores(), ahead, earlier.scores()))
        : solved;
  }

  /** Called when the kernel is void. */
  void forget() {
    offer = null;
    earlier = null;
    basis.clear();
    kernelLambda = Double.NaN;
  }
}

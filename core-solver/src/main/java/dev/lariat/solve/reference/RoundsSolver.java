package dev.lariat.solve.reference;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.Certifier;
import dev.lariat.solve.common.PrimalSolver;
import dev.lariat.solve.common.Reserve;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.reference.LocalRound.Updated;
import java.util.Arrays;
import java.util.Optional;

/**
 * The driver's loop for the published primal methods. In a round every partition runs the algorithm
 * on its {@link LocalProblem}; the driver adds their moves and fits the intercept. Scans for the
 * gap become rarer as the run goes on.
 */
final class RoundsSolver extends PrimalSolver {
  /** A run goes past the tolerance by at most this share of its rounds before a scan notices. */
  private static final int SCAN_SPACING = 8;

  private final PrimalMethod method;
  private final Shared<Rows> rows;
  private long stream;

  RoundsSolver(Run run, PrimalMethod method) {
    super(run, true);
    this.method = method;
    this.rows = run.partitions().share(Rows.of(run.problem().targets().labels(), loss.weights()));
  }

  @Override
  protected Solution iterate(double lambda, Certifier certifier) {
    boolean centred = run.problem().intercept() && loss.quadratic();
    Subproblems subproblems =
        new Subproblems(rules, lambda, loss.loss(), rows, centred, run.partitions().count());
    bestIntercept();
    if (method.checksIsotonicity()) {
      try (Shared<double[]> sent = shareScores()) {
        run.monitor().note(IsotonicityCheck.verdict(run.partitions(), subproblems, sent));
      }
    }
    Certificate certificate = certifier.certify(scores);
    Restarts restarts = new Restarts(method.schedule());
    PassStallWatch patience = new PassStallWatch();
    long round = 0;
    while (!certificate.converged()) {
      Optional<Ending> limit = run.limit(Reserve.STEP);
      if (limit.isPresent()) {
        return solution(lambda, certificate, limit.get());
      }
      if (!restarts.active() && patience.exhausted(certificate)) {
        run.monitor().note(patience.advice(method.algorithm()));
        return solution(lambda, certificate, Ending.STALLED);
      }
      long untilScan = Math.max(1, round / SCAN_SPACING);
      do {
        Exchange<Updated> exchange = update(subproblems, round++);
        double objective = adopt(exchange, lambda);
        patience.count(exchange);
        if (restarts.runIsOver(exchange.max(Updated::passes))
            && run.limit(Reserve.STEP).isEmpty()) {
          adopt(run.exchange("restart", restarts.next(subproblems, objective)), lambda);
          round = restarts.active() ? 0 : round;
        }
        safePoint();
      } while (--untilScan > 0 && run.limit(Reserve.STEP).isEmpty());
      certificate = certifier.certify(scores);
    }
    return solution(lambda, certificate, Ending.CONVERGED);
  }

  private Exchange<Updated> update(Subproblems subproblems, long round) {
    try (Shared<double[]> sent = shareScores()) {
      return run.exchange(
          "update",
          new LocalRound(
              method.algorithm(),
              method.schedule(),
              subproblems,
              sent,
              round,
              run.settings().seed(),
              stream++));
    }
  }

  /** Takes the scores from the partitions' sum, logs the round, and returns the objective. */
  private double adopt(Exchange<Updated> exchange, double lambda) {
    scores = exchange.sums().get(0);
    Vectors.shift(scores, intercept);
    bestIntercept();
    double objective = loss.value(scores) + exchange.total(Updated::penalty);
    run.log(
        lambda,
        objective,
        Double.NaN,
        exchange.count(Updated::nonzeros),
        exchange.count(Updated::columns));
    return objective;
  }

  /** Also takes moves too small to lower the objective, since the gap still feels them. */
  private void bestIntercept() {
    if (run.problem().intercept()) {
      double shift = loss.bestShift(scores);
      scores = scores.clone();
      Vectors.shift(scores, shift);
      intercept += shift;
    }
  }

  private Shared<double[]> shareScores() {
    Targets targets = run.problem().targets();
    if (targets.offsets() == null) {
      return run.partitions().share(scores);
    }
    double[] whole = new double[scores.length];
    Arrays.setAll(whole, row -> scores[row] + targets.offset(row));
    return run.partitions().share(whole);
  }

  @Override
  public void close() {
    rows.close();
    super.close();
  }
}

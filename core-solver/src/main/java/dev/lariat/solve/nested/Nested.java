package dev.lariat.solve.nested;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.engine.Partitions;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The run of an inner problem. Its rounds, scans and seconds count as the outer run's. Its gaps say
 * nothing of the outer problem, so only the last line of its trace gets one.
 */
final class Nested implements Monitor {
  private final Run outer;
  private final Run inner;
  private final double lambda;
  private final double began;
  private final boolean counted;
  private @Nullable Progress last;

  private Nested(
      Run outer,
      Partitions partitions,
      Problem problem,
      double lambda,
      Settings settings,
      boolean counted) {
    this.outer = outer;
    this.lambda = lambda;
    this.began = outer.seconds();
    this.counted = counted;
    double left = Math.max(Double.MIN_NORMAL, settings.maxSeconds() - began);
    this.inner = new Run(partitions, problem, settings.withMaxSeconds(left), this);
    inner.continueFrom(outer.rounds());
  }

  /** A run on the outer one's partitions. Its solver's snapshots are the outer solver's. */
  static Nested within(Run outer, Problem problem, double lambda, double tolerance) {
    Settings settings = outer.settings().withTolerance(tolerance);
    return new Nested(outer, outer.partitions(), problem, lambda, settings, true);
  }

  /**
   * A run of at most so many rounds on other partitions.
   *
   * @param counted false if they lie on the driver, where a round is no exchange
   */
  static Nested aside(
      Run outer,
      Partitions partitions,
      Problem problem,
      double lambda,
      long rounds,
      boolean counted) {
    long most = counted ? outer.settings().maxRounds() : Long.MAX_VALUE;
    long last = outer.rounds() + Math.min(rounds, most - outer.rounds());
    Settings settings = outer.settings().withMaxRounds(last);
    return new Nested(
        outer,
        partitions,
        problem,
        lambda,
        counted ? settings : settings.withGatherLimit(Long.MAX_VALUE),
        counted);
  }

  /** A solver's coefficients, by output. */
  static List<Coefficients> coefficients(Solver solver) {
    return IntStream.range(0, solver.outputs())
        .mapToObj(
            output -> {
              List<Coefficients> parts = new ArrayList<>();
              solver.coefficients(output, parts::add);
              return Coefficients.join(parts);
            })
        .toList();
  }

  Run run() {
    return inner;
  }

  /** The outer problem's solution, given the inner one and what it proves. */
  Solution end(Solution solution, double objective, double gap, Solution.Ending ending) {
    forward(objective, gap);
    outer.continueFrom(counted ? inner.rounds() : outer.rounds());
    for (long scan = 0; scan < inner.scans() && inner.partitions() == outer.partitions(); scan++) {
      outer.countScan();
    }
    return new Solution(
        lambda,
        solution.intercepts(),
        objective,
        gap,
        solution.nonzeros(),
        outer.rounds(),
        outer.scans(),
        ending,
        Double.NaN,
        solution.separation());
  }

  @Override
  public void round(Progress progress) {
    forward(last == null ? Double.NaN : last.objective(), Double.NaN);
    last = progress;
  }

  private void forward(double objective, double gap) {
    if (last != null && counted) {
      outer
          .monitor()
          .round(
              new Progress(
                  last.round(),
                  last.phase(),
                  began + last.seconds(),
                  lambda,
                  objective,
                  gap,
                  last.nonzeros(),
                  last.workingSet(),
                  last.bytesSent(),
                  last.bytesReceived(),
                  last.slowestSeconds(),
                  last.driverSeconds()));
    }
    last = null;
  }

  @Override
  public void working(double stage, double objective, long nonzeros) {
    outer.monitor().working(lambda, objective, nonzeros);
  }

  @Override
  public void note(String message) {
    outer.monitor().note(message);
  }

  @Override
  public void safePoint(Snapshot snapshot) {
    if (inner.partitions() == outer.partitions()) {
      outer.monitor().safePoint(snapshot);
    }
  }

  @Override
  public boolean stopRequested() {
    return outer.monitor().stopRequested();
  }
}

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
  private final boolean checkpoints;
  private @Nullable Progress last;

  /** With {@code checkpoints}, the inner solver's snapshots are the outer one's. */
  Nested(
      Run outer,
      Partitions partitions,
      Problem problem,
      double lambda,
      double tolerance,
      boolean checkpoints) {
    this.outer = outer;
    this.lambda = lambda;
    this.began = outer.seconds();
    this.checkpoints = checkpoints;
    double left = Math.max(Double.MIN_NORMAL, outer.settings().maxSeconds() - began);
    Settings settings = outer.settings().withTolerance(tolerance).withMaxSeconds(left);
    this.inner = new Run(partitions, problem, settings, this);
    inner.continueFrom(outer.rounds());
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
    outer.continueFrom(inner.rounds());
    for (long scan = 0; scan < inner.scans(); scan++) {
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
        Double.NaN);
  }

  @Override
  public void round(Progress progress) {
    forward(last == null ? Double.NaN : last.objective(), Double.NaN);
    last = progress;
  }

  private void forward(double objective, double gap) {
    if (last != null) {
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
  public void note(String message) {
    outer.monitor().note(message);
  }

  @Override
  public void safePoint(Snapshot snapshot) {
    if (checkpoints) {
      outer.monitor().safePoint(snapshot);
    }
  }

  @Override
  public boolean stopRequested() {
    return outer.monitor().stopRequested();
  }
}

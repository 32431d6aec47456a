package dev.lariat.solve.common;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.solve.common.Solution.Ending;
import java.util.Optional;
import java.util.function.Function;

/** What a solver works with, and the count and the trace of its rounds. */
public final class Run {
  private final Partitions partitions;
  private final Problem problem;
  private final Settings settings;
  private final Monitor monitor;
  private final long began = System.nanoTime();

  private long rounds;
  private long scans;
  private long idleSince = began;
  private double lambda = Double.NaN;
  private double objective = Double.NaN;
  private long nonzeros;
  private long workingSet;
  private Optional<Unlogged> unlogged = Optional.empty();

  private record Unlogged(String phase, long sent, long received, double slowest, long nanos) {}

  public Run(Partitions partitions, Problem problem, Settings settings, Monitor monitor) {
    this.partitions = partitions;
    this.problem = problem;
    this.settings = settings;
    this.monitor = monitor;
  }

  public Partitions partitions() {
    return partitions;
  }

  public Problem problem() {
    return problem;
  }

  public Settings settings() {
    return settings;
  }

  public Monitor monitor() {
    return monitor;
  }

  public long rounds() {
    return rounds;
  }

  public long scans() {
    return scans;
  }

  /** Counts on from a checkpoint's round. */
  public void continueFrom(long round) {
    rounds = round;
  }

  /**
   * Runs and counts one round. If {@link #log} does not follow, its line repeats the last figures.
   */
  public <R extends Reply> Exchange<R> exchange(String phase, Step<R> step) {
    return exchange(partitions, phase, step);
  }

  /** The same on partitions that the solver derived from the run's own. */
  public <R extends Reply> Exchange<R> exchange(Partitions target, String phase, Step<R> step) {
    return round(
        phase,
        name -> {
          Exchange<R> done = target.run(name, step);
          return new Measured<>(
              done, done.bytesSent(), done.bytesReceived(), done.slowestSeconds());
        });
  }

  /** Copies columns into new partitions over the same rows, and counts that as a round. */
  public Partitions redistribute(String phase, Spread.Scatter<ColumnSource> scatter) {
    return shuffle(phase, name -> partitions.redistribute(name, partitions.rows(), scatter));
  }

  /** Runs and counts a round in which data moves between tasks, and none to the driver. */
  public <T> T shuffle(String phase, Function<String, T> move) {
    return round(
        phase,
        name -> {
          long start = System.nanoTime();
          T moved = move.apply(name);
          return new Measured<>(moved, 0, 0, (System.nanoTime() - start) / 1e9);
        });
  }

  /** What a round that is no {@link Step} returned, and what it cost. */
  public record Measured<T>(T result, long bytesSent, long bytesReceived, double slowestSeconds) {}

  /** Runs and counts a round of another kind. The function is given the round's name. */
  public <T> T round(String phase, Function<String, Measured<T>> round) {
    flush(Double.NaN);
    long start = System.nanoTime();
    Measured<T> done = round.apply("round " + (rounds + 1) + ": " + phase);
    long nanos = System.nanoTime() - start;
    rounds++;
    unlogged =
        Optional.of(
            new Unlogged(
                phase, done.bytesSent(), done.bytesReceived(), done.slowestSeconds(), nanos));
    return done.result();
  }

  /** Counts a pass over all columns. */
  public void countScan() {
    scans++;
  }

  /** Writes the last round's line of the trace. The gap is NaN where it was not computed. */
  public void log(double lambda, double objective, double gap, long nonzeros, long workingSet) {
    this.lambda = lambda;
    this.objective = objective;
    this.nonzeros = nonzeros;
    this.workingSet = workingSet;
    flush(gap);
  }

  /** Why the solver must stop rather than spend {@code more} rounds, a {@link Reserve}. */
  public Optional<Ending> limit(int more) {
    if (monitor.stopRequested()) {
      return Optional.of(Ending.INTERRUPTED);
    }
    if (rounds > settings.maxRounds() - more) {
      return Optional.of(Ending.OUT_OF_ROUNDS);
    }
    return seconds() >= settings.maxSeconds() ? Optional.of(Ending.OUT_OF_TIME) : Optional.empty();
  }

  public double seconds() {
    return (System.nanoTime() - began) / 1e9;
  }

  private void flush(double gap) {
    if (unlogged.isEmpty()) {
      return;
    }
    Unlogged last = unlogged.get();
    unlogged = Optional.empty();
    long now = System.nanoTime();
    double own = (now - idleSince - last.nanos()) / 1e9;
    idleSince = now;
    monitor.round(
        new Progress(
            rounds,
            last.phase(),
            seconds(),
            lambda,
            objective,
            gap,
            nonzeros,
            workingSet,
            last.sent(),
            last.received(),
            last.slowest(),
            own));
  }
}

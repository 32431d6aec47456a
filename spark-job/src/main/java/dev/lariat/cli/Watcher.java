package dev.lariat.cli;

import dev.lariat.app.files.TraceFile;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows all fitters of one command: shows their rounds, writes the trace, and passes safe points
 * to the checkpoint. Each fitter counts from 0, and the trace counts on through all of them.
 */
final class Watcher implements Monitor {
  private static final double SECONDS_BETWEEN_FRAMES = 0.05;

  private final Console console;
  private final TraceFile trace;
  private final @Nullable Recovery recovery;
  private final boolean logsRounds;
  private final Set<String> notes = new HashSet<>();
  private final Clock sinceStart = new Clock();
  private final Clock sinceFitter = new Clock();
  private double lastFrame = -1;
  private long roundsBefore;
  private long rounds;
  private double relativeGap = Double.NaN;
  private String title = "";
  private @Nullable String stage;

  /** Without {@code logsRounds}, a log gets only what the command itself reports. */
  Watcher(Console console, TraceFile trace, @Nullable Recovery recovery, boolean logsRounds) {
    this.console = console;
    this.trace = trace;
    this.recovery = recovery;
    this.logsRounds = logsRounds;
  }

  /** Call it before a fitter is opened. */
  Watcher nextFitter() {
    roundsBefore = rounds;
    sinceFitter.restart();
    return enter("", null);
  }

  /** Names the solve that follows: for people, and for the checkpoint if its state is saved. */
  Watcher enter(String newTitle, @Nullable String newStage) {
    title = newTitle.isEmpty() ? "" : newTitle + "  ";
    stage = newStage;
    relativeGap = Double.NaN;
    return this;
  }

  /** Counts the rounds that an earlier process made, up to this total. */
  void skipTo(long total) {
    rounds = Math.max(rounds, total);
  }

  /** The current fitter's own count at a total. */
  long ofFitter(long total) {
    return Math.max(0, total - roundsBefore);
  }

  /** Tells that the fitter's own count does not include the rounds that were skipped. */
  void countOn() {
    roundsBefore = rounds;
  }

  /** Ends a solve. A log that does not get every round gets a line for it. */
  void solved(Solution solution) {
    skipTo(roundsBefore + solution.rounds());
    if (!logsRounds && !console.live()) {
      String figures =
          line(solution.objective(), solution.relativeGap(), solution.nonzeros(), seconds());
      console.note(figures + (solution.converged() ? "" : "  not converged"));
    }
  }

  long rounds() {
    return rounds;
  }

  double seconds() {
    return sinceStart.seconds();
  }

  @Override
  public void round(Progress round) {
    rounds = Math.max(rounds, roundsBefore + round.round());
    double seconds = seconds();
    trace.write(
        new Progress(
            roundsBefore + round.round(),
            round.phase(),
            seconds,
            round.lambda(),
            round.objective(),
            round.gap(),
            round.nonzeros(),
            round.workingSet(),
            round.bytesSent(),
            round.bytesReceived(),
            round.slowestSeconds(),
            round.driverSeconds()));
    double gap = round.gap() == 0 ? 0 : round.gap() / round.objective();
    relativeGap = Double.isNaN(gap) ? relativeGap : gap;
    if (!console.live()) {
      if (logsRounds || console.verbose()) {
        console.note(
            line(round.objective(), gap, round.nonzeros(), seconds) + "  " + round.phase());
      }
    } else if (seconds - lastFrame >= SECONDS_BETWEEN_FRAMES || !Double.isNaN(gap)) {
      lastFrame = seconds;
      console.status(line(round.objective(), relativeGap, round.nonzeros(), seconds));
    }
  }

  @Override
  public void note(String message) {
    if (notes.add(message)) {
      console.note(message);
    }
  }

  @Override
  public void safePoint(Snapshot snapshot) {
    if (recovery != null) {
      if (stage == null) {
        recovery.stopIfRequested();
      } else {
        recovery.safePoint(stage, snapshot, roundsBefore, sinceFitter.seconds());
      }
    }
  }

  @Override
  public boolean stopRequested() {
    return recovery != null && recovery.stopRequested();
  }

  private String line(double value, double gap, long nonzeros, double seconds) {
    String objective = Text.left(Text.number(value, 9), 11);
    return title
        + ("round " + Text.left(Long.toString(rounds), 4))
        + (console.live() && !title.isEmpty() ? "" : " objective " + objective)
        + ("  gap " + Text.left(Text.bound(gap), 7))
        + ("  non-zeros " + Text.left(Text.count(nonzeros), 6))
        + (console.live() ? "" : "  " + Text.seconds(seconds));
  }
}

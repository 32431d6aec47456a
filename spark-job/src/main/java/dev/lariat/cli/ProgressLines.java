package dev.lariat.cli;

import dev.lariat.app.Listener;
import dev.lariat.app.Outcome;
import dev.lariat.app.files.TraceFile;
import dev.lariat.base.Text;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Solution;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows a job's progress, writes its trace, and turns a signal into a request to stop. */
final class ProgressLines implements Listener {
  private static final double SECONDS_BETWEEN_FRAMES = 0.05;
  private static final double SECONDS_BETWEEN_LINES = 5;

  private final Console console;
  private final boolean logsRounds;
  private Consumer<Progress> trace = round -> {};
  private @Nullable Termination termination;
  private double lastFrame = -1;
  private double lastLine;
  private double relativeGap = Double.NaN;

  /** Without {@code logsRounds}, a log gets a line for each fit and none for its rounds. */
  ProgressLines(Console console, boolean logsRounds) {
    this.console = console;
    this.logsRounds = logsRounds;
  }

  /** Call it before the first round. */
  void begin(TraceFile file, @Nullable Termination signals) {
    trace = file::write;
    termination = signals;
  }

  @Override
  public void status(String text) {
    console.status(text);
  }

  @Override
  public void note(String text) {
    console.note(text);
  }

  @Override
  public void warn(String text) {
    console.warn(text);
  }

  @Override
  public void round(String title, Progress round) {
    trace.accept(round);
    double gap = round.gap() == 0 ? 0 : round.gap() / round.objective();
    relativeGap = Double.isNaN(gap) ? relativeGap : gap;
    if (!console.live()) {
      if (logsRounds || console.verbose()) {
        console.note(
            line(title, round.round(), round.objective(), gap, round.nonzeros())
                + ("  " + Text.seconds(round.seconds()) + "  " + round.phase()));
      }
    } else if (round.seconds() - lastFrame >= SECONDS_BETWEEN_FRAMES || !Double.isNaN(gap)) {
      lastFrame = round.seconds();
      console.status(line(title, round.round(), round.objective(), relativeGap, round.nonzeros()));
    }
  }

  @Override
  public void working(String title, long round, double objective, long nonzeros, double seconds) {
    String line =
        line(title, round, objective, console.live() ? relativeGap : Double.NaN, nonzeros)
            + "  "
            + Text.seconds(seconds);
    if (console.live()) {
      console.status(line);
    } else if (seconds - lastLine >= SECONDS_BETWEEN_LINES) {
      lastLine = seconds;
      console.note(line + "  finishing");
    }
  }

  @Override
  public void solved(String title, Outcome.Point point) {
    relativeGap = Double.NaN;
    Solution solution = point.solution();
    if (!logsRounds && !console.live()) {
      console.note(
          line(
                  title,
                  point.rounds(),
                  solution.objective(),
                  solution.relativeGap(),
                  point.nonzeros())
              + ("  " + Text.seconds(point.seconds()))
              + (solution.converged() ? "" : "  not converged"));
    }
  }

  @Override
  public boolean stopRequested() {
    return termination != null && termination.signal() != 0;
  }

  private String line(String title, long round, double value, double gap, long nonzeros) {
    String objective = Text.left(Text.number(value, 9), 11);
    return (title.isEmpty() ? "" : title + "  ")
        + ("round " + Text.left(Long.toString(round), 4))
        + (console.live() && !title.isEmpty() ? "" : " objective " + objective)
        + ("  gap " + Text.left(Text.bound(gap), 7))
        + ("  non-zeros " + Text.left(Text.count(nonzeros), 6));
  }
}

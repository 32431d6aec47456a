package dev.lariat.app;

import dev.lariat.app.files.Checkpoints;
import dev.lariat.base.Clock;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rounds of all fitters of one job, tells the listener, and keeps the checkpoint. With a
 * checkpoint, each model at each λ and each fold is a stage: one that an earlier process finished
 * is read back, and one that it was in the middle of is resumed.
 */
final class Tracker {
  private final Listener listener;
  private final Settings settings;
  private final int reservedRounds;
  private final @Nullable Checkpoints checkpoints;
  private final double interval;
  private final Set<String> notes = new HashSet<>();
  private final Map<Separation, Double> separations = new HashMap<>();
  private final Clock sinceStart = new Clock();
  private final Clock sinceSaved = new Clock();
  private long rounds;
  private long resumedFromRound = -1;

  /** The interval is the time between checkpoints, in seconds. */
  Tracker(Listener listener, LoadedJob job, @Nullable Checkpoints checkpoints, double interval) {
    this.listener = listener;
    this.settings = job.settings();
    this.reservedRounds = job.method().reservedRounds(Method.Outline.of(job.problem(), 1));
    this.checkpoints = checkpoints;
    this.interval = interval;
  }

  synchronized long rounds() {
    return rounds;
  }

  double seconds() {
    return sinceStart.seconds();
  }

  /** Negative unless a checkpoint was used. */
  synchronized long resumedFromRound() {
    return resumedFromRound;
  }

  /** Each separation that a fit has met, with a λ at which it did. */
  synchronized Map<Separation, Double> separations() {
    return Map.copyOf(separations);
  }

  /** Tells the listener, unless it has been told the same. */
  synchronized void note(String message) {
    if (notes.add(message)) {
      listener.note(message);
    }
  }

  /** What an earlier process finished of a stage, unless it did so to a looser tolerance. */
  synchronized Optional<Checkpoints.Saved> recall(String stage) {
    Optional<Checkpoints.Saved> done =
        Optional.ofNullable(checkpoints)
            .flatMap(saved -> saved.result(stage))
            .filter(saved -> saved.fields().number("tolerance") <= settings.tolerance());
    done.ifPresent(saved -> resumed(saved.fields().count("rounds")));
    return done;
  }

  /** Saves a finished stage, if there is a checkpoint. */
  synchronized void remember(
      String stage, JsonObject fields, double[] scalars, Consumer<Consumer<Coefficients>> vector) {
    if (checkpoints != null) {
      fields.put("tolerance", settings.tolerance()).put("rounds", rounds);
      checkpoints.saveResult(stage, fields, scalars, vector);
    }
  }

  void stopIfRequested() {
    if (listener.stopRequested()) {
      throw new CancellationException("the fit was asked to stop");
    }
  }

  private void resumed(long round) {
    resumedFromRound = round;
    rounds = Math.max(rounds, round);
  }

  /** Watches one fitter, which counts its own rounds from 0. */
  final class Watch implements Monitor {
    private final long roundsBefore = rounds();
    private final Clock sinceOpened = new Clock();
    private long counted;
    private String title = "";
    private @Nullable String stage;

    /** Names the solve that follows: for people, and for the checkpoint if its state is saved. */
    void enter(String newTitle, @Nullable String newStage) {
      title = newTitle;
      stage = newStage;
    }

    /** Continues from the stage's saved state, and returns whether there is one. */
    boolean resume(Fitter fitter, String wanted) {
      Checkpoints.Saved state = checkpoints == null ? null : checkpoints.state(wanted).orElse(null);
      if (state != null) {
        long round = state.fields().count("round");
        counted = Math.max(0, round - roundsBefore);
        fitter.resume(counted, state.vector(), state.scalars());
        resumed(round);
      }
      return state != null;
    }

    Outcome.Point solved(Solution solution) {
      synchronized (Tracker.this) {
        Outcome.Point point =
            new Outcome.Point(solution, solution.nonzeros(), total(solution.rounds()), seconds());
        solution
            .separation()
            .ifPresent(found -> separations.merge(found, solution.lambda(), Math::max));
        listener.solved(title, point);
        return point;
      }
    }

    @Override
    public void round(Progress own) {
      synchronized (Tracker.this) {
        listener.round(
            title,
            new Progress(
                total(own.round()),
                own.phase(),
                seconds(),
                own.lambda(),
                own.objective(),
                own.gap(),
                own.nonzeros(),
                own.workingSet(),
                own.bytesSent(),
                own.bytesReceived(),
                own.slowestSeconds(),
                own.driverSeconds()));
      }
    }

    @Override
    public void working(double lambda, double objective, long nonzeros) {
      synchronized (Tracker.this) {
        listener.working(title, rounds, objective, nonzeros, seconds());
      }
    }

    @Override
    public void note(String message) {
      synchronized (Tracker.this) {
        if (notes.add(message)) {
          listener.solverNote(message);
        }
      }
    }

    /** Saves if it is time, or if the solver is about to stop at a limit or on request. */
    @Override
    public void safePoint(Snapshot snapshot) {
      boolean stopping = stopRequested();
      if (checkpoints != null
          && stage != null
          && (stopping
              || sinceSaved.seconds() >= interval
              || snapshot.round() >= settings.maxRounds() - reservedRounds
              || sinceOpened.seconds() >= settings.maxSeconds())) {
        checkpoints.saveState(stage, rounds() + snapshot.round() - counted, snapshot);
        sinceSaved.restart();
      }
      if (stopping) {
        stopIfRequested();
      }
    }

    @Override
    public boolean stopRequested() {
      return listener.stopRequested();
    }

    /** The job's rounds, once the fitter has made so many. */
    private long total(long own) {
      rounds += Math.max(0, own - counted);
      counted = Math.max(counted, own);
      return rounds;
    }
  }
}

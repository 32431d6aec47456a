package dev.lariat.cli;

import dev.lariat.app.files.Checkpoints;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Snapshot;
import java.util.Optional;
import java.util.function.Consumer;

/** When a run with {@code --checkpoint} saves, and how it ends on a signal. */
final class Recovery implements AutoCloseable {
  /** Solvers stop a few rounds before the limit, to have some left for the last certificate. */
  private static final int LAST_ROUNDS = 3;

  private final Checkpoints checkpoints;
  private final String folder;
  private final double interval;
  private final Settings settings;
  private final Termination termination;
  private final Clock sinceSaved = new Clock();

  Recovery(
      Checkpoints checkpoints, String folder, double interval, Settings settings, Console console) {
    this.checkpoints = checkpoints;
    this.folder = folder;
    this.interval = interval;
    this.settings = settings;
    this.termination = new Termination(console);
  }

  Optional<Checkpoints.Saved> state(String stage) {
    return checkpoints.state(stage);
  }

  Optional<Checkpoints.Saved> result(String stage) {
    return checkpoints.result(stage);
  }

  void saveResult(
      String stage, JsonObject fields, double[] scalars, Consumer<Consumer<Coefficients>> vector) {
    checkpoints.saveResult(stage, fields, scalars, vector);
  }

  /** Saves if it is time, or if the solver is about to stop at a limit or on a signal. */
  void safePoint(String stage, Snapshot snapshot, long roundsBefore, double secondsSolving) {
    boolean stopping = stopRequested();
    if (stopping
        || sinceSaved.seconds() >= interval
        || snapshot.round() >= settings.maxRounds() - LAST_ROUNDS
        || secondsSolving >= settings.maxSeconds()) {
      checkpoints.saveState(stage, roundsBefore + snapshot.round(), snapshot);
      sinceSaved.restart();
    }
    if (stopping) {
      stopIfRequested();
    }
  }

  boolean stopRequested() {
    return termination.signal() != 0;
  }

  /** No model is written, since the repeated command would then need {@code --overwrite}. */
  void stopIfRequested() {
    if (stopRequested()) {
      throw new Termination.Stopped(
          termination.signal(),
          "stopped by a signal. Repeat the command to continue from the checkpoint in " + folder);
    }
  }

  void clear() {
    checkpoints.clear();
  }

  @Override
  public void close() {
    termination.close();
  }
}

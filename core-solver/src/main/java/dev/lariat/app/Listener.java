package dev.lariat.app;

import dev.lariat.solve.common.Progress;

/** Follows a job. Its methods are called one at a time, but not always on the same thread. */
public interface Listener {
  Listener SILENT = new Listener() {};

  /** What is going on now. */
  default void status(String text) {}

  /** Something worth one line of a log. */
  default void note(String text) {}

  default void warn(String text) {}

  /** What a solver has to say of the problem, such as that it has no optimum. */
  default void solverNote(String text) {
    note(text);
  }

  /**
   * A round, with the rounds and seconds of the whole job.
   *
   * @param title names the fold, the class and the λ, where there are several
   */
  default void round(String title, Progress round) {}

  /** About once a second inside a long step of the driver, which follows the given round. */
  default void working(String title, long round, double objective, long nonzeros, double seconds) {}

  /** The end of a fit at one λ. */
  default void solved(String title, Outcome.Point point) {}

  /** When true, the job saves any checkpoint and throws a {@code CancellationException}. */
  default boolean stopRequested() {
    return false;
  }
}

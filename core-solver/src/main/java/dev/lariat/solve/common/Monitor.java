package dev.lariat.solve.common;

/** Watches a run from the solver's thread. Nothing but {@link #stopRequested} alters the result. */
public interface Monitor {
  Monitor SILENT = new Monitor() {};

  default void round(Progress progress) {}

  /** Something worth one line of the log. */
  default void note(String message) {}

  /** Called whenever the state could be saved. The snapshot is void after the call. */
  default void safePoint(Snapshot snapshot) {}

  /** When true, the solver passes one more safe point and ends as interrupted. */
  default boolean stopRequested() {
    return false;
  }
}

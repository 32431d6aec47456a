package dev.lariat.solve.common;

/** Watches a run from the solver's thread. Nothing but {@link #stopRequested} alters the result. */
public interface Monitor {
  Monitor SILENT = new Monitor() {};

  default void round(Progress progress) {}

  /** Called about once a second inside a long step of the driver, with the best model so far. */
  default void working(double lambda, double objective, long nonzeros) {}

  /** Something worth one line of the log. */
  default void note(String message) {}

  /** Called whenever the state could be saved. The snapshot is void after the call. */
  default void safePoint(Snapshot snapshot) {}

  /** When true, the solver passes one more safe point and ends as interrupted. */
  default boolean stopRequested() {
    return false;
  }
}

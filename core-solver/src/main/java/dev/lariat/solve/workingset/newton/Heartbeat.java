package dev.lariat.solve.workingset.newton;

import org.jspecify.annotations.Nullable;

/**
 * Lets a long finish be watched and stopped. The clock decides only when it looks, never what is
 * computed, unless the run must stop anyway.
 */
final class Heartbeat implements Runnable {
  /** Thrown out of the work in hand when the run must stop, or the finish gives up. */
  static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    Abandoned() {
      super(null, null, false, false);
    }
  }

  private final long intervalNanos;
  private volatile long due;
  private volatile @Nullable Watched watched;

  private record Watched(Thread solver, Finish.Watcher watcher, Finish.Point point) {}

  Heartbeat(double intervalSeconds) {
    this.intervalNanos = (long) (intervalSeconds * 1e9);
  }

  /** Begins a finish on this thread, or moves on to its next point. */
  void watch(Finish.Watcher watcher, Finish.Point point) {
    if (watched == null) {
      due = System.nanoTime() + intervalNanos;
    }
    watched = new Watched(Thread.currentThread(), watcher, point);
  }

  void end() {
    watched = null;
  }

  /** Any thread may stop its own task, but only the solver's reports. */
  @Override
  public void run() {
    Watched now = watched;
    if (now == null || System.nanoTime() - due < 0) {
      return;
    }
    if (now.watcher().mustStop()) {
      throw new Abandoned();
    }
    if (Thread.currentThread() == now.solver()) {
      now.watcher().reached(now.point());
      due = System.nanoTime() + intervalNanos;
    }
  }
}

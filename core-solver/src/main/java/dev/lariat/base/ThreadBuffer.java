package dev.lariat.base;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * A buffer that a thread keeps for its next task, since touching fresh memory can cost as much as
 * the work on it. The collector may take it at any time.
 */
public final class ThreadBuffer<T> {
  @SuppressWarnings("ThreadLocalUsage") // Every ThreadBuffer is itself static.
  private final ThreadLocal<WeakReference<T>> idle = new ThreadLocal<>();

  /** What this thread last left, if it is still there. It is handed out once. */
  public @Nullable T take() {
    WeakReference<T> reference = idle.get();
    idle.remove();
    return reference == null ? null : reference.get();
  }

  public void leave(T buffer) {
    idle.set(new WeakReference<>(buffer));
  }
}

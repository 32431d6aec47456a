package dev.lariat.base;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on up to a fixed number of threads, the caller's among them. Callers cut
 * their work by its size, never by the thread count, so that results do not depend on it.
 */
public final class Workers {
  /** Runs everything on the caller's thread. */
  public static final Workers SERIAL = new Workers(1);

  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "lariat-worker");
            thread.setDaemon(true);
            return thread;
          });

  /**
   * A thread polls for so long before it sleeps. Waking one takes about 0.1 ms, which is as long as
   * many batches of a small path take. A helper yields meanwhile, and so keeps no busy core from
   * others.
   */
  private static final long SPIN_NANOS = 500_000;

  /** A permit for each helper that polls the offers, and that no caller has claimed. */
  private static final Semaphore LINGERING = new Semaphore(0);

  private static final Queue<Batch> OFFERS = new ConcurrentLinkedQueue<>();

  private final int threads;
  private final Runnable heartbeat;

  public Workers(int threads) {
    this(threads, () -> {});
  }

  private Workers(int threads, Runnable heartbeat) {
    WrongCallException.require(threads >= 1, "the number of threads must be at least 1");
    this.threads = threads;
    this.heartbeat = heartbeat;
  }

  /**
   * The same threads, which call the action before every batch and at every {@link #beat}. It may
   * be called on any of them, and ends the work by throwing.
   */
  public Workers withHeartbeat(Runnable action) {
    return new Workers(threads, action);
  }

  /** Long tasks call this now and then, at least once a second. */
  public void beat() {
    heartbeat.run();
  }

  public int threads() {
    return threads;
  }

  /** Runs tasks 0 to count − 1 and waits. If some fail, throws what the lowest of them threw. */
  public void run(int count, IntConsumer task) {
    beat();
    if (threads == 1 || count <= 1) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    Batch batch = new Batch(count, task);
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      if (LINGERING.tryAcquire()) {
        OFFERS.add(batch);
      } else {
        POOL.execute(() -> help(batch));
      }
    }
    batch.run();
    batch.await();
  }

  /** Runs the batch, and then those that are offered soon after each other. */
  private static void help(Batch first) {
    for (Batch batch = first; batch != null; batch = linger()) {
      batch.run();
    }
  }

  private static @Nullable Batch linger() {
    LINGERING.release();
    long began = System.nanoTime();
    while (true) {
      Batch offered = OFFERS.poll();
      // Without a permit to take back, a caller has counted on this thread, and its offer follows.
      if (offered != null || (System.nanoTime() - began > SPIN_NANOS && LINGERING.tryAcquire())) {
        return offered;
      }
      pause();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Nothing depends on whether another thread runs.
  private static void pause() {
    Thread.yield();
  }

  private static final class Batch implements Runnable {
    private final int count;
    private final IntConsumer task;
    private final AtomicInteger next = new AtomicInteger();
    private final CountDownLatch open;
    private volatile int failedTask = Integer.MAX_VALUE;
    private volatile @Nullable Throwable failure;

    Batch(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
      this.open = new CountDownLatch(count);
    }

    @Override
    public void run() {
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try {
          if (i < failedTask) {
            task.accept(i);
          }
        } catch (RuntimeException | Error thrown) {
          fail(i, thrown);
        } finally {
          open.countDown();
        }
      }
    }

    private synchronized void fail(int index, Throwable thrown) {
      if (index < failedTask) {
        failedTask = index;
        failure = thrown;
      }
    }

    void await() {
      long began = System.nanoTime();
      // To yield here would cost the caller a time slice per batch on a busy machine.
      while (open.getCount() > 0 && System.nanoTime() - began < SPIN_NANOS / 2) {
        Thread.onSpinWait();
      }
      try {
        open.await();
      } catch (InterruptedException interruption) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("interrupted while tasks were running", interruption);
      }
      if (failure instanceof RuntimeException exception) {
        throw exception;
      }
      if (failure instanceof Error error) {
        throw error;
      }
    }
  }
}

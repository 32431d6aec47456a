package dev.lariat.spark;

import dev.lariat.base.ResourceException;
import java.util.Arrays;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;

/** What the cluster has given the application. */
final class Executors {
  private static final long POLL_MILLIS = 50;
  private static final long SETTLED_NANOS = 2_000_000_000L;

  private Executors() {}

  static int count(SparkContext context) {
    return (int)
        Arrays.stream(context.env().blockManager().master().getStorageStatus())
            .filter(status -> !status.blockManagerId().isDriver())
            .count();
  }

  /**
   * How many tasks can run now. {@code spark.default.parallelism} is only a wish for partitions.
   */
  static int slots(SparkContext context) {
    return context.maxNumConcurrentTasks(context.resourceProfileManager().defaultResourceProfile());
  }

  /**
   * Waits until no more executors are coming, since a block stays on the executor that first caches
   * it. Spark does the waiting where it knows how many to expect; a standalone master does not say.
   */
  static void await(SparkContext context) {
    SparkConf conf = context.getConf();
    if (context.isLocal() || conf.getBoolean("spark.dynamicAllocation.enabled", false)) {
      return;
    }
    boolean expected = conf.contains("spark.cores.max") || context.master().matches("yarn|k8s:.*");
    long patience = conf.getTimeAsMs("spark.scheduler.maxRegisteredResourcesWaitingTime", "30s");
    long began = System.nanoTime();
    long changed = began;
    int seen = 0;
    while (System.nanoTime() - began < patience * 1_000_000) {
      if (context.isStopped()) {
        throw new ResourceException(
            context.master()
                + " did not answer, or ended the application before it had executors:"
                + " is a master running there? --verbose shows Spark's log");
      }
      int now = count(context);
      if (now != seen) {
        seen = now;
        changed = System.nanoTime();
      }
      // Executors start together, so their spread follows the time that one takes to start.
      long quiet = expected ? 0 : Math.max(SETTLED_NANOS, (changed - began) / 2);
      // An executor registers with the scheduler some time before it can hold blocks.
      int registered = context.statusTracker().getExecutorInfos().length - 1;
      if (seen >= Math.max(1, registered) && System.nanoTime() - changed >= quiet) {
        return;
      }
      pause();
    }
    if (seen == 0) {
      System.err.println(
          "Still waiting for executors: does "
              + context.master()
              + " have free cores, and "
              + context.executorMemory()
              + " MB for each executor?");
    }
  }

  private static void pause() {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
      throw new ResourceException("interrupted while waiting for executors", interruption);
    }
  }
}

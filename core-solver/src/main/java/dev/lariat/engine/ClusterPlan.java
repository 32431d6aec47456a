package dev.lariat.engine;

import org.jspecify.annotations.Nullable;

/**
 * What the settings say of the processes that run tasks beside the driver. Nothing here depends on
 * which of them have arrived, so whatever follows from it is the same however slow the queue is.
 *
 * @param leastCores the tasks at once that are asked for from the start; 0 if the settings are open
 * @param mostCores the most that may come; {@link Integer#MAX_VALUE} if the settings are open
 * @param elastic whether executors are added for tasks that wait
 * @param executorCores the tasks at once in one executor, or a guess where it takes a whole machine
 * @param sharedFolder where temporary files may go that every process reaches, if anywhere
 */
public record ClusterPlan(
    int leastCores,
    int mostCores,
    boolean elastic,
    long executorHeap,
    int executorCores,
    @Nullable String sharedFolder) {
  /** Where the settings leave it open: more partitions cost rounds, fewer leave cores idle. */
  private static final int USUAL_CORES = 8;

  /** A scan of this many entries takes a core about as long as Spark takes to start a task. */
  private static final long ENTRIES_PER_CORE = 1 << 23;

  /** The cores to plan for, with a matrix of so many entries. */
  public int coresFor(long entries) {
    long wanted = Math.max(USUAL_CORES, entries / ENTRIES_PER_CORE);
    return (int) Math.min(mostCores, Math.max(leastCores, wanted));
  }

  public long heapPerTask() {
    return executorHeap / executorCores;
  }
}

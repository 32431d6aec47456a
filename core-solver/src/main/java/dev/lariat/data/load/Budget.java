package dev.lariat.data.load;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Heap;
import dev.lariat.base.ResourceException;
import dev.lariat.engine.ClusterPlan;
import dev.lariat.engine.Engine;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the heap. The executors that are present decide where columns are kept and whether a
 * job starts. The partition count, and so a result, follows from the data and the settings alone.
 *
 * @param memory the heap of all processes that run tasks
 * @param cluster null if the tasks run in the driver's process
 */
record Budget(long memory, int cores, @Nullable ClusterPlan cluster) {
  /** The driver keeps about 12 vectors of doubles over the rows, and a running task about 3. */
  private static final long DRIVER_PER_ROW = 96;

  private static final long TASK_PER_ROW = 24;

  /** Columns stay in memory up to this share: merging holds them twice, and the solver copies. */
  private static final double RESIDENT_SHARE = 0.35;

  /**
   * Sorting a run takes up to 60 bytes an entry, and all tasks together get a quarter of the heap.
   */
  private static final int HEAP_PER_RUN_ENTRY = 240;

  private static final long ENTRIES_PER_PARTITION = 100_000;
  private static final long MOST_RESIDENT_BYTES_PER_PARTITION = 1L << 30;

  /** A row and a double. What runs really take depends on how the present cores have cut them. */
  private static final long MOST_BYTES_PER_ENTRY = 12;

  /** A task sorts its shard in memory, and a scan reads its rows' vector at random. */
  private static final long MOST_SHARD_ENTRIES = 1 << 26;

  private static final double SHARDS_SHARE = 0.45;

  static Budget of(Engine engine) {
    return new Budget(engine.memory(), Math.max(engine.cores(), 1), engine.cluster().orElse(null));
  }

  /** Whether the tasks run in the driver's process. */
  boolean shared() {
    return cluster == null;
  }

  /** The most bytes of columns that one of several tasks in a process may hold. */
  long taskBytes() {
    return (long) (RESIDENT_SHARE * (cluster == null ? memory : cluster.heapPerTask()));
  }

  /** The most bytes of columns that one process may hold. */
  long processBytes() {
    return (long) (RESIDENT_SHARE * (cluster == null ? memory : cluster.executorHeap()));
  }

  /** The refusal of an input whose rows are estimated from those read so far. */
  static BadInputException tooManyRows(long rows, long driverHeap) {
    String job = "solving the input's " + Heap.rows(rows) + " or more";
    return new BadInputException(
        Heap.driverRefusal((DRIVER_PER_ROW + 2 * TASK_PER_ROW) * rows, driverHeap, job));
  }

  /** The most that runs may take before they go to disk. */
  long heldRunBytes() {
    return (long) (RESIDENT_SHARE * memory);
  }

  /** The largest run that every core can sort at once. */
  int runEntries() {
    return (int) Math.max(1 << 10, Math.min(1 << 24, memory / cores / HEAP_PER_RUN_ENTRY));
  }

  /** The size of a block that stays in memory. */
  int blockEntries() {
    return Math.min(runEntries(), 1 << 20);
  }

  boolean holds(long columnBytes, long rows) {
    return columnBytes <= RESIDENT_SHARE * (memory - vectorBytes(rows, cores));
  }

  /**
   * A partition for each core, but fewer for little data and more where they would be huge.
   *
   * @param heapBytes what the columns take in memory; 0 if they are made anew for every scan
   * @param streamable whether columns that exceed the heap can be read from files
   */
  int partitions(int requested, long entries, long rows, long heapBytes, boolean streamable) {
    if (requested > 0) {
      return requested;
    }
    long planned = cores;
    long heldBytes = holds(heapBytes, rows) ? heapBytes : 0;
    long partitionBytes = MOST_RESIDENT_BYTES_PER_PARTITION;
    if (cluster != null) {
      planned = cluster.coresFor(entries);
      long bytes = heapBytes == 0 ? 0 : MOST_BYTES_PER_ENTRY * entries;
      heldBytes = streamable && bytes / planned > taskBytes() ? 0 : bytes;
      partitionBytes = Math.min(partitionBytes, taskBytes());
    }
    long waves = 1 + heldBytes / partitionBytes / planned;
    return (int) Math.max(1, Math.min(planned * waves, entries / ENTRIES_PER_PARTITION));
  }

  /** Refuses partitions that cannot be streamed, and of which an executor cannot hold even one. */
  void requireWholePartitions(long heapBytes, int partitions) {
    requireWholePartitions(heapBytes, partitions, LoadScratch.ADVICE);
  }

  /** The same, where the refusal ends with other advice. */
  void requireWholePartitions(long heapBytes, int partitions, String advice) {
    if (heapBytes / partitions > processBytes()) {
      throw new ResourceException(
          "%s of columns in %d partitions are too large for an executor: give --partitions %d, %s"
              .formatted(Heap.size(heapBytes), partitions, heapBytes / taskBytes() + 1, advice));
    }
  }

  /** As many shards as there would be partitions, or a multiple if they would be huge. */
  int shards(int requested, SortedRows.Size size, boolean streamable) {
    int least = partitions(requested, size.entries(), size.rows(), 0, streamable);
    long most =
        cluster == null
            ? MOST_SHARD_ENTRIES
            : Math.min(MOST_SHARD_ENTRIES, taskBytes() / MOST_BYTES_PER_ENTRY);
    return requested > 0 ? requested : (int) (least * (1 + size.entries() / most / least));
  }

  /** Whether shards of this size stay in memory. A working set needs about half as much again. */
  boolean holdsShards(long bytes) {
    return bytes <= SHARDS_SHARE * memory;
  }

  /** Refuses rows whose vectors alone would exhaust the heap. */
  void requireRows(long rows, int partitions) {
    require(rows, partitions, 0, "solving " + Heap.rows(rows));
  }

  /** The same for rows that were read. An input that cannot fit is bad input. */
  void requireInputRows(long rows, int partitions) {
    try {
      requireRows(rows, partitions);
    } catch (ResourceException refusal) {
      throw new BadInputException(String.valueOf(refusal.getMessage()));
    }
  }

  /** Refuses a job whose partitions cannot hold {@code columnBytes} beside their vectors. */
  void require(long rows, int partitions, long columnBytes, String job) {
    long needed = vectorBytes(rows, Math.min(cores, partitions)) + columnBytes;
    if (shared() && needed > memory) {
      throw new ResourceException(Heap.driverRefusal(needed, memory, job));
    }
    Heap.requireOnDriver(DRIVER_PER_ROW * rows, job);
    if (needed > reachableMemory(partitions)) {
      throw new ResourceException(
          "%s needs about %s of heap in the executors, and they have %s: raise --executor-memory"
              .formatted(job, Heap.size(needed), Heap.size(reachableMemory(partitions))));
    }
  }

  /** Under dynamic allocation, executors come for the tasks that wait. */
  long reachableMemory(int partitions) {
    return cluster != null && cluster.elastic()
        ? Math.max(memory, Math.min(partitions, cluster.mostCores()) * cluster.heapPerTask())
        : memory;
  }

  private long vectorBytes(long rows, int tasks) {
    return rows * ((shared() ? DRIVER_PER_ROW : 0) + TASK_PER_ROW * tasks);
  }
}

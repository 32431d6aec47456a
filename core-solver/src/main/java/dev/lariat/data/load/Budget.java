package dev.lariat.data.load;

import dev.lariat.base.Heap;
import dev.lariat.base.ResourceException;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;

/**
 * Shares out the heap. It decides where columns are kept and whether a job starts, never a result.
 *
 * @param memory the heap of all processes that run tasks
 * @param shared whether the tasks run in the driver's process
 */
record Budget(long memory, int cores, boolean shared) {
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

  static Budget of(Engine engine) {
    boolean shared = engine instanceof ThreadEngine || engine.memory() == Heap.ofDriver();
    return new Budget(engine.memory(), Math.max(engine.cores(), 1), shared);
  }

  /** The refusal of an input whose rows are estimated from those read so far. */
  static ResourceException tooManyRows(long rows, long driverHeap) {
    String job = "solving an estimated " + Heap.rows(rows);
    return new ResourceException(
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

  /** A partition for each core, but fewer for little data and more where they would be huge. */
  int partitions(int requested, long entries, long residentBytes) {
    if (requested > 0) {
      return requested;
    }
    long waves = 1 + residentBytes / MOST_RESIDENT_BYTES_PER_PARTITION / cores;
    return (int) Math.max(1, Math.min(cores * waves, entries / ENTRIES_PER_PARTITION));
  }

  /** Refuses rows whose vectors alone would exhaust the heap. */
  void requireRows(long rows, int partitions) {
    require(rows, partitions, 0, "solving " + Heap.rows(rows));
  }

  /** Refuses a job whose partitions cannot hold {@code columnBytes} beside their vectors. */
  void require(long rows, int partitions, long columnBytes, String job) {
    long needed = vectorBytes(rows, Math.min(cores, partitions)) + columnBytes;
    if (shared && needed > memory) {
      throw new ResourceException(Heap.driverRefusal(needed, memory, job));
    }
    Heap.requireOnDriver(DRIVER_PER_ROW * rows, job);
    if (needed > memory) {
      throw new ResourceException(
          "%s needs about %s of heap in the executors, and they have %s: raise --executor-memory"
              .formatted(job, Heap.size(needed), Heap.size(memory)));
    }
  }

  private long vectorBytes(long rows, int tasks) {
    return rows * ((shared ? DRIVER_PER_ROW : 0) + TASK_PER_ROW * tasks);
  }
}

package dev.lariat.solve.common;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Heap;
import dev.lariat.base.ResourceException;
import dev.lariat.base.Text;
import dev.lariat.data.load.Layout;

/**
 * How hard to work, and when to stop.
 *
 * @param tolerance stop when gap ≤ tolerance × objective
 * @param gatherLimit the largest working set, in bytes, that the driver may finish alone
 * @param threads the driver's threads; the result does not depend on them
 * @param roundsBy how a working set that is not gathered is spread
 * @param taskMemory the most heap that all tasks together can have; it refuses, and never alters, a
 *     result
 */
public record Settings(
    double tolerance,
    long maxRounds,
    double maxSeconds,
    long seed,
    long gatherLimit,
    int threads,
    Layout roundsBy,
    long taskMemory) {

  /** The finish copies a working set, and keeps a Gram matrix and vectors beside it. */
  private static final long HEAP_PER_GATHERED_BYTE = 6;

  /** The gather limit is a power of two, so that it does not follow every whim of the collector. */
  public static final Settings DEFAULT =
      new Settings(
          1e-6,
          Long.MAX_VALUE,
          Double.POSITIVE_INFINITY,
          1,
          Long.highestOneBit(Heap.ofDriver() / HEAP_PER_GATHERED_BYTE),
          Runtime.getRuntime().availableProcessors(),
          Layout.AUTO,
          Long.MAX_VALUE);

  public Settings {
    require(tolerance >= 0 && tolerance < 1, "the tolerance must be at least 0 and below 1");
    require(maxRounds >= 1, "the limit on rounds must be at least 1");
    require(maxSeconds > 0, "the limit on seconds must be above 0");
    require(gatherLimit >= 0, "the gather limit must not be negative");
    require(threads >= 1, "the number of threads must be at least 1");
  }

  public Settings withTolerance(double value) {
    return new Settings(
        value, maxRounds, maxSeconds, seed, gatherLimit, threads, roundsBy, taskMemory);
  }

  public Settings withMaxRounds(long value) {
    return new Settings(
        tolerance, value, maxSeconds, seed, gatherLimit, threads, roundsBy, taskMemory);
  }

  public Settings withMaxSeconds(double value) {
    return new Settings(
        tolerance, maxRounds, value, seed, gatherLimit, threads, roundsBy, taskMemory);
  }

  public Settings withSeed(long value) {
    return new Settings(
        tolerance, maxRounds, maxSeconds, value, gatherLimit, threads, roundsBy, taskMemory);
  }

  public Settings withGatherLimit(long value) {
    return new Settings(
        tolerance, maxRounds, maxSeconds, seed, value, threads, roundsBy, taskMemory);
  }

  public Settings withThreads(int value) {
    return new Settings(
        tolerance, maxRounds, maxSeconds, seed, gatherLimit, value, roundsBy, taskMemory);
  }

  public Settings withRoundsBy(Layout value) {
    return new Settings(
        tolerance, maxRounds, maxSeconds, seed, gatherLimit, threads, value, taskMemory);
  }

  public Settings withTaskMemory(long value) {
    return new Settings(
        tolerance, maxRounds, maxSeconds, seed, gatherLimit, threads, roundsBy, value);
  }

  /** Refuses a working set of this size, if the tasks cannot hold it. */
  public void requireRoomFor(long columns, long bytes) {
    if (bytes > taskMemory) {
      throw new ResourceException(
          "a working set of %s needs about %s of heap beside the data, and the tasks have %s: raise LARIAT_HEAP or --executor-memory, add executors, or use a larger lambda"
              .formatted(Text.count(columns, "column"), Heap.size(bytes), Heap.size(taskMemory)));
    }
  }
}

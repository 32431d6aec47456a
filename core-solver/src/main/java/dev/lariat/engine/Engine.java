package dev.lariat.engine;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Runs pure tasks, on threads or on Spark. A task may run more than once. When tasks throw one of
 * Lariat's own exceptions, the caller gets that of the lowest task, unwrapped. Names are for
 * people.
 */
public interface Engine extends AutoCloseable {
  /** One of a number of tasks. */
  interface Task<T> extends Serializable {
    T run(int index);
  }

  Storage storage();

  /** How many tasks run at once. On a cluster this may change, so no result may depend on it. */
  int cores();

  /** The heap of all processes that run tasks, in bytes. */
  long memory();

  /** Empty if the tasks run in the driver's process. */
  default Optional<ClusterPlan> cluster() {
    return Optional.empty();
  }

  /** The cores to cut a matrix of so many entries for. They follow from the settings alone. */
  default int plannedCores(long entries) {
    return cluster().map(cluster -> cluster.coresFor(entries)).orElseGet(this::cores);
  }

  /** The folder that the user has named for temporary files. */
  default Optional<String> scratch() {
    return Optional.ofNullable(System.getenv("LARIAT_SCRATCH")).filter(path -> !path.isEmpty());
  }

  /** Runs the tasks and brings their results, which must be small, to the driver in order. */
  <R extends Serializable> List<R> map(String name, int count, Task<R> task);

  /** Runs the tasks and keeps each result where it was made. */
  <T extends Serializable> Spread<T> spread(String name, int count, Task<T> task);

  /** Partitions over the columns, each with an empty state. Closing them closes the spread. */
  Partitions partitions(Spread<ColumnSource> columns, int rows);

  @Override
  void close();
}

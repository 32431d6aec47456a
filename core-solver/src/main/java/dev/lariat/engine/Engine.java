package dev.lariat.engine;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import java.io.Serializable;
import java.util.List;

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

  /** How many tasks run at once. */
  int cores();

  /** The heap of all processes that run tasks, in bytes. */
  long memory();

  /** Runs the tasks and brings their results, which must be small, to the driver in order. */
  <R extends Serializable> List<R> map(String name, int count, Task<R> task);

  /** Runs the tasks and keeps each result where it was made. */
  <T extends Serializable> Spread<T> spread(String name, int count, Task<T> task);

  /** Partitions over the columns, each with an empty state. Closing them closes the spread. */
  Partitions partitions(Spread<ColumnSource> columns, int rows);

  @Override
  void close();
}

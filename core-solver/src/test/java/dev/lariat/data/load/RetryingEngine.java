package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import dev.lariat.engine.ThreadEngine;
import java.io.Serializable;
import java.util.List;

/** Threads that pass for a cluster: every task runs twice, and columns go through the shuffle. */
record RetryingEngine(ThreadEngine threads) implements Engine {
  @Override
  public Storage storage() {
    return threads.storage();
  }

  @Override
  public int cores() {
    return threads.cores();
  }

  @Override
  public long memory() {
    return threads.memory();
  }

  @Override
  public <R extends Serializable> List<R> map(String name, int count, Task<R> task) {
    List<R> first = threads.map(name, count, task);
    threads.map(name, count, task);
    return first;
  }

  @Override
  public <T extends Serializable> Spread<T> spread(String name, int count, Task<T> task) {
    threads.map(name, count, task);
    return threads.spread(name, count, task);
  }

  @Override
  public Partitions partitions(Spread<ColumnSource> columns, int rows) {
    return threads.partitions(columns, rows);
  }

  @Override
  public void close() {}
}

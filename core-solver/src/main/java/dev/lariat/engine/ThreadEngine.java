package dev.lariat.engine;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.base.storage.Storage;
import java.io.Serializable;
import java.util.List;

/** Runs tasks on threads of this process, over this machine's disk. */
public final class ThreadEngine implements Engine {
  private final Workers workers;
  private final long memory;

  public ThreadEngine(int threads) {
    this(threads, Runtime.getRuntime().maxMemory());
  }

  /** An engine that may count on only {@code memory} bytes of the heap. */
  public ThreadEngine(int threads, long memory) {
    this.workers = new Workers(threads);
    this.memory = memory;
  }

  @Override
  public Storage storage() {
    return new LocalStorage();
  }

  @Override
  public int cores() {
    return workers.threads();
  }

  @Override
  public long memory() {
    return memory;
  }

  @Override
  public <R extends Serializable> List<R> map(String name, int count, Task<R> task) {
    return ThreadSpread.results(workers, count, task::run);
  }

  @Override
  public <T extends Serializable> Spread<T> spread(String name, int count, Task<T> task) {
    return new ThreadSpread<>(map(name, count, task), workers);
  }

  @Override
  public Partitions partitions(Spread<ColumnSource> columns, int rows) {
    if (!(columns instanceof ThreadSpread<ColumnSource> local)) {
      throw new IllegalArgumentException("the columns were spread by another engine");
    }
    return new ThreadPartitions(local.items(), rows, workers, columns::close);
  }

  @Override
  public void close() {}
}

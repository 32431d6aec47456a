package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import java.io.Serializable;

/**
 * Data that was loaded by rows, where column partitions would stand. It is loaded so only for a job
 * that the solver by rows can do, which takes the {@link #shards} and runs no step.
 */
public record ShardedPartitions(Spread<RowShard> shards, int rows) implements Partitions {
  @Override
  public int count() {
    return shards.count();
  }

  @Override
  public <R extends Reply> Exchange<R> run(String name, Step<R> step) {
    throw needsColumns(name);
  }

  @Override
  public <R extends Reply> R read(String name, int partition, Step<R> step) {
    throw needsColumns(name);
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    return shards.share(value);
  }

  @Override
  public Spread<ColumnSource> columns() {
    throw needsColumns("a copy");
  }

  @Override
  public void reset() {}

  @Override
  public Partitions redistribute(
      String name,
      int newRows,
      Spread.Scatter<ColumnSource> scatter,
      Spread.Gather<ColumnSource> gather) {
    throw needsColumns(name);
  }

  @Override
  public void close() {
    shards.close();
  }

  private static IllegalStateException needsColumns(String name) {
    return new IllegalStateException(
        name + " needs whole columns, but the data was loaded by rows");
  }
}

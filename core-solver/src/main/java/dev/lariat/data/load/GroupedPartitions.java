package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.concurrent.atomic.AtomicLong;

/** A view of other partitions, with their states, in which every block holds whole groups. */
public final class GroupedPartitions implements Partitions {
  private static final AtomicLong TOKENS = new AtomicLong();

  private final Partitions base;
  private final Views views;
  private final Runnable onClose;

  /** The columns that steps see, given those of the partition underneath. */
  public interface View extends Serializable {
    ColumnSource of(int partition, ColumnSource own);

    /** The same, in a form for many passes. */
    default ColumnSource cached(int partition, ColumnSource own) {
      return of(partition, own);
    }
  }

  private record Views(long token, Shared<View> view) implements Serializable {
    <R extends Reply> Step<R> around(Step<R> step) {
      return (partition, state) ->
          step.apply(partition.memo(Partition.class, token, () -> of(partition)), state);
    }

    private Partition of(Partition own) {
      return new Partition(own.index(), own.rows(), view.get().cached(own.index(), own.columns()));
    }
  }

  public GroupedPartitions(Partitions base, View view, Runnable onClose) {
    this.base = base;
    this.views = new Views(TOKENS.incrementAndGet(), base.share(view));
    this.onClose = onClose;
  }

  @Override
  public int count() {
    return base.count();
  }

  @Override
  public int rows() {
    return base.rows();
  }

  @Override
  public <R extends Reply> Exchange<R> run(String name, Step<R> step) {
    return base.run(name, views.around(step));
  }

  @Override
  public <R extends Reply> R read(String name, int partition, Step<R> step) {
    return base.read(name, partition, views.around(step));
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    return base.share(value);
  }

  /** The columns as they lie, with their groups cut. */
  @Override
  public Spread<ColumnSource> columns() {
    return base.columns();
  }

  @Override
  public void reset() {
    base.reset();
  }

  @Override
  public Partitions redistribute(
      String name,
      int rows,
      Spread.Scatter<ColumnSource> scatter,
      Spread.Gather<ColumnSource> gather) {
    Shared<View> view = views.view();
    return base.redistribute(
        name, rows, (index, own) -> scatter.pieces(index, view.get().of(index, own)), gather);
  }

  /** The partitions underneath stay open. */
  @Override
  public void close() {
    try {
      base.reset();
      views.view().close();
    } finally {
      onClose.run();
    }
  }
}

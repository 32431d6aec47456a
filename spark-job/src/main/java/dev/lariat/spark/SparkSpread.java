package dev.lariat.spark;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.Spread;
import dev.lariat.spark.OrderedShuffle.Letter;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;

/**
 * Items cached on the executors, in memory or else on their disks. Closing a spread drops its
 * blocks and keeps its lineage, so whatever was shuffled from it can be rebuilt after a loss.
 */
final class SparkSpread<T extends Serializable> implements Spread<T> {
  private final RDD<Envelope> items;
  private volatile boolean closed;

  private SparkSpread(RDD<Envelope> items) {
    this.items = items;
  }

  /** Computes and caches the items. */
  static <T extends Serializable> SparkSpread<T> cache(String name, RDD<Envelope> items) {
    SparkSpread<T> spread =
        new SparkSpread<>(items.setName(name).persist(StorageLevel.MEMORY_AND_DISK()));
    try {
      spread.collect(name, (index, item) -> true);
    } catch (RuntimeException failure) {
      spread.close();
      throw failure;
    }
    return spread;
  }

  RDD<Envelope> items() {
    if (closed) {
      throw new IllegalStateException("the spread is closed");
    }
    return items;
  }

  @Override
  public int count() {
    return items.getNumPartitions();
  }

  @Override
  public <R extends Serializable> List<R> collect(String name, Visitor<T, R> visitor) {
    return Jobs.run(name, items(), (index, item) -> visitor.visit(index, item.<T>open()));
  }

  @Override
  public <U extends Serializable> SparkSpread<U> shuffle(
      String name, int targets, Scatter<T> scatter, Gather<U> gather) {
    // Every later job ships this RDD's functions, so they hold no more than a handle.
    Broadcast<Envelope> scatters = items.context().broadcast(Envelope.of(scatter), Envelope.TAG);
    Broadcast<Envelope> gathers = items.context().broadcast(Envelope.of(gather), Envelope.TAG);
    OrderedShuffle shuffle =
        new OrderedShuffle(
            items(),
            targets,
            (source, item) ->
                Iterators.map(
                    scatters.value().<Scatter<T>>open().pieces(source, item.<T>open()),
                    piece -> new Letter(piece.target(), piece.block())),
            (target, contents) ->
                gathers
                    .value()
                    .<Gather<U>>open()
                    .join(target, Iterators.map(contents, ColumnBlock.class::cast)));
    return cache(name, shuffle.received());
  }

  @Override
  public void close() {
    if (!closed && !items.context().isStopped()) {
      items.unpersist(false);
    }
    closed = true;
  }
}

package dev.lariat.spark;

import dev.lariat.engine.OrderedSum;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * Items cached on the executors, in memory or else on their disks. Closing a spread drops its
 * blocks and keeps its lineage, so whatever was shuffled from it can be rebuilt after a loss.
 */
final class SparkSpread<T extends Serializable> implements Spread<T> {
  private final RDD<Envelope> items;
  private volatile boolean closed;
  private @Nullable Transport transport;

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
  public <L extends Serializable, U extends Serializable> SparkSpread<U> deliver(
      String name, int targets, Sender<T, L> sender, Receiver<L, U> receiver) {
    // Every later job ships this RDD's functions, so they hold no more than a handle.
    Broadcast<Envelope> senders = items.context().broadcast(Envelope.of(sender), Envelope.TAG);
    Broadcast<Envelope> receivers = items.context().broadcast(Envelope.of(receiver), Envelope.TAG);
    OrderedShuffle shuffle =
        OrderedShuffle.<T, L>of(
            items(),
            targets,
            (source, item) -> senders.value().<Sender<T, L>>open().letters(source, item),
            (target, letters) -> receivers.value().<Receiver<L, U>>open().receive(target, letters));
    return cache(name, shuffle.received());
  }

  @Override
  public <U extends Serializable> SparkSpread<U> shuffle(
      String name, int targets, Scatter<T> scatter, Gather<U> gather) {
    return (SparkSpread<U>) Spread.super.shuffle(name, targets, scatter, gather);
  }

  @Override
  public <L extends Serializable, R extends Serializable> List<R> reduce(
      String name, int targets, Sender<T, L> sender, Receiver<L, R> receiver) {
    return reductions().reduce(name, targets, sender, receiver);
  }

  @Override
  public <R extends Serializable> OrderedSum.Total<R> sum(
      String name, int length, Visitor<T, OrderedSum.Term<R>> visitor) {
    return reductions().sum(name, length, visitor);
  }

  @Override
  public <V extends Serializable> Shared<V> share(V value) {
    return transport().byReference()
        ? new Handover<>(value)
        : new BroadcastValue<>(items.context(), value);
  }

  private Reductions<T> reductions() {
    return new Reductions<>(items(), transport());
  }

  private synchronized Transport transport() {
    if (transport == null) {
      transport = Transport.of(items.context(), count());
    }
    return transport;
  }

  @Override
  public void close() {
    if (!closed && !items.context().isStopped()) {
      items.unpersist(false);
    }
    closed = true;
  }
}

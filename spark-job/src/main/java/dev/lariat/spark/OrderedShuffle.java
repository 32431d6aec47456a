package dev.lariat.spark;

import dev.lariat.base.Iterators;
import dev.lariat.base.WrongCallException;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Supplier;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.reflect.ClassTag$;

/**
 * A shuffle whose letters reach each target by source, and then in the order of sending.
 *
 * <p>Letters travel as fragments of bytes under the key (target, source, number), which Spark
 * sorts. Records of a small, even size let its sorter judge its memory and spill in time, and keep
 * clear of every limit on the size of a record. A source's lasting fault goes to all targets under
 * a key that sorts first, so each of them reports the fault of the lowest source.
 */
final class OrderedShuffle {
  private static final int NUMBER_BITS = 25;
  private static final int TASK_BITS = 19;
  private static final int MOST_TASKS = (1 << TASK_BITS) - 1;

  record Letter(int target, Serializable content) {}

  interface Sender extends Serializable {
    Iterator<Letter> letters(int source, Envelope item);
  }

  interface Receiver extends Serializable {
    Object receive(int target, Iterator<Object> contents);
  }

  private final RDD<Envelope> received;

  OrderedShuffle(RDD<Envelope> items, int targets, Sender sender, Receiver receiver) {
    WrongCallException.require(
        Math.max(targets, items.getNumPartitions()) <= MOST_TASKS,
        "Spark can run at most " + MOST_TASKS + " partitions of Lariat's");
    JavaRDD<Tuple2<Long, byte[]>> fragments =
        JavaRDD.fromRDD(items, Envelope.TAG)
            .mapPartitionsWithIndex(
                (source, item) -> {
                  Envelope only = item.next();
                  return new Outbox(source, targets, () -> sender.letters(source, only));
                },
                false);
    JavaPairRDD<Long, byte[]> pairs =
        JavaPairRDD.fromRDD(
                fragments.rdd(),
                ClassTag$.MODULE$.<Long>apply(long.class),
                ClassTag$.MODULE$.<byte[]>apply(byte[].class))
            .repartitionAndSortWithinPartitions(new ByTarget(targets), Comparator.naturalOrder());
    this.received =
        pairs
            .mapPartitionsWithIndex(
                (target, mine) ->
                    List.of(Envelope.attempt(() -> receiver.receive(target, new Inbox(mine))))
                        .iterator(),
                false)
            .rdd();
  }

  /** The shuffle of a spread's letters. */
  @SuppressWarnings("unchecked")
  static <T, L extends Serializable> OrderedShuffle of(
      RDD<Envelope> items,
      int targets,
      Spread.Sender<T, L> sender,
      Spread.Receiver<L, ?> receiver) {
    return new OrderedShuffle(
        items,
        targets,
        (source, item) ->
            Iterators.map(
                sender.letters(source, item.<T>open()),
                letter -> new Letter(letter.target(), letter.content())),
        (target, contents) -> receiver.receive(target, Iterators.map(contents, any -> (L) any)));
  }

  /** What each target made of its letters. Nothing runs before a job asks for it. */
  RDD<Envelope> received() {
    return received;
  }

  /**
   * Brings the same to the driver, and deletes the shuffle's files, where Spark would wait for a
   * garbage collection. The items must be cached: that is where Spark's search for shuffles ends.
   */
  <R> List<R> collect(String name) {
    try {
      return Jobs.run(name, received, (index, result) -> result.<R>open());
    } finally {
      received.cleanShuffleDependencies(false);
    }
  }

  private static long key(int target, int source, int number) {
    if (number >>> NUMBER_BITS != 0) {
      throw new IllegalStateException("one task sends too many pieces");
    }
    return ((long) target << TASK_BITS | source) << NUMBER_BITS | number;
  }

  private static final class ByTarget extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int targets;

    ByTarget(int targets) {
      this.targets = targets;
    }

    @Override
    public int numPartitions() {
      return targets;
    }

    @Override
    public int getPartition(Object key) {
      return (int) ((Long) key >>> (TASK_BITS + NUMBER_BITS));
    }
  }

  /** One source's fragments, made a letter at a time. */
  private static final class Outbox implements Iterator<Tuple2<Long, byte[]>> {
    private final int source;
    private final int targets;
    private final Queue<Tuple2<Long, byte[]>> ready = new ArrayDeque<>();
    private Iterator<Letter> letters = Collections.emptyIterator();
    private int number;

    Outbox(int source, int targets, Supplier<Iterator<Letter>> start) {
      this.source = source;
      this.targets = targets;
      try {
        letters = start.get();
      } catch (RuntimeException | OutOfMemoryError thrown) {
        fail(thrown);
      }
    }

    @Override
    public boolean hasNext() {
      try {
        if (ready.isEmpty() && letters.hasNext()) {
          Letter letter = letters.next();
          Objects.checkIndex(letter.target(), targets);
          for (byte[] fragment : Fragments.of(letter.content())) {
            ready.add(new Tuple2<>(key(letter.target(), source + 1, number++), fragment));
          }
        }
      } catch (RuntimeException | OutOfMemoryError thrown) {
        fail(thrown);
      }
      return !ready.isEmpty();
    }

    @Override
    public Tuple2<Long, byte[]> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return ready.remove();
    }

    private void fail(Throwable thrown) {
      ready.clear();
      letters = Collections.emptyIterator();
      byte[] fault = Fragments.whole(TaskFailures.lasting(thrown));
      for (int target = 0; target < targets; target++) {
        ready.add(new Tuple2<>(key(target, 0, source), fault));
      }
    }
  }

  /** One target's letters. A letter begins with a fragment, and ends with one. */
  private static final class Inbox implements Iterator<Object> {
    private final Iterator<byte[]> fragments;
    private final Queue<Object> first = new ArrayDeque<>();

    Inbox(Iterator<Tuple2<Long, byte[]>> records) {
      this.fragments = Iterators.map(records, Tuple2::_2);
      if (fragments.hasNext()) {
        first.add(Fragments.read(fragments));
        if (first.element() instanceof RuntimeException fault) {
          throw fault;
        }
      }
    }

    @Override
    public boolean hasNext() {
      return !first.isEmpty() || fragments.hasNext();
    }

    @Override
    public Object next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return first.isEmpty() ? Fragments.read(fragments) : first.remove();
    }
  }
}

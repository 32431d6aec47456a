package dev.lariat.spark;

import dev.lariat.base.Iterators;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Mailboxes;
import dev.lariat.engine.OrderedSum;
import dev.lariat.engine.OrderedSum.Term;
import dev.lariat.engine.OrderedSum.Total;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.apache.spark.rdd.RDD;

/**
 * Sums and reductions over cached items, which leave nothing behind. In local mode all passes by
 * reference. On a cluster, vectors too long for the driver are added up by ranges, in a shuffle.
 * Each way adds in the same order.
 */
record Reductions<T>(RDD<Envelope> items, Transport transport) {
  /** A range of a vector. The results of the tasks ride along in the first. */
  private record Range<R>(double[] values, List<R> results) implements Serializable {}

  <R extends Serializable> Total<R> sum(
      String name, int length, Spread.Visitor<T, Term<R>> visitor) {
    OrderedSum<R> sum = new OrderedSum<>(length);
    int ranges = transport.ranges(items.getNumPartitions(), length);
    if (transport.byReference()) {
      Wire.check(visitor);
      inProcess(name, (index, item) -> sum.add(index, visitor.visit(index, item.<T>open())));
    } else if (ranges == 0) {
      List<Term<R>> terms = Jobs.run(name, items, new Visit<>(visitor));
      for (int index = 0; index < terms.size(); index++) {
        sum.add(index, terms.get(index));
      }
    } else {
      return sumByRanges(name, length, ranges, visitor);
    }
    return sum.total();
  }

  <L extends Serializable, R extends Serializable> List<R> reduce(
      String name, int targets, Spread.Sender<T, L> sender, Spread.Receiver<L, R> receiver) {
    int count = items.getNumPartitions();
    if (!transport.byReference()) {
      OrderedShuffle shuffle = OrderedShuffle.of(items, targets, sender, receiver);
      try {
        return Jobs.run(name, shuffle.received(), (index, result) -> result.<R>open());
      } finally {
        shuffle.discard();
      }
    }
    Wire.check(sender);
    Wire.check(receiver);
    Mailboxes<L> boxes = new Mailboxes<>(count, targets);
    inProcess(name, (index, item) -> boxes.post(index, sender.letters(index, item.<T>open())));
    List<Queue<L>> inboxes = boxes.sort();
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(targets);
    inProcess(
        name,
        (index, item) -> {
          for (int target = index; target < targets; target += count) {
            results.set(target, receiver.receive(target, inboxes.get(target).iterator()));
          }
        });
    return IntStream.range(0, targets).mapToObj(results::get).toList();
  }

  private <R extends Serializable> Total<R> sumByRanges(
      String name, int length, int ranges, Spread.Visitor<T, Term<R>> visitor) {
    List<Range<R>> parts =
        this.<Range<R>, Range<R>>reduce(
            name,
            ranges,
            (index, item) -> cut(visitor.visit(index, item), ranges),
            (range, letters) -> add(letters));
    double[] sum = new double[length];
    for (int range = 0; range < ranges; range++) {
      double[] values = parts.get(range).values();
      System.arraycopy(values, 0, sum, start(length, range, ranges), values.length);
    }
    return new Total<>(parts.get(0).results(), sum, (long) Double.BYTES * length);
  }

  private static int start(int length, int range, int ranges) {
    return (int) ((long) length * range / ranges);
  }

  private static <R extends Serializable> Iterator<Spread.Letter<Range<R>>> cut(
      Term<R> term, int ranges) {
    int length = term.vector().length;
    return Iterators.map(
        IntStream.range(0, ranges).iterator(),
        range ->
            new Spread.Letter<>(
                range,
                new Range<>(
                    Arrays.copyOfRange(
                        term.vector(),
                        start(length, range, ranges),
                        start(length, range + 1, ranges)),
                    range == 0 ? List.of(term.result()) : List.of())));
  }

  private static <R> Range<R> add(Iterator<Range<R>> letters) {
    double[] sum = new double[0];
    List<R> results = new ArrayList<>();
    while (letters.hasNext()) {
      Range<R> letter = letters.next();
      sum = sum.length == 0 ? new double[letter.values().length] : sum;
      Vectors.add(sum, 1, letter.values());
      results.addAll(letter.results());
    }
    return new Range<>(sum, results);
  }

  private interface Action extends Serializable {
    void run(int index, Envelope item);
  }

  private void inProcess(String name, Action action) {
    try (Handover<Action> handle = new Handover<>(action)) {
      Jobs.run(name, items, new Nearby(handle));
    }
  }

  private record Nearby(Handover<Action> action) implements Jobs.Work<Boolean> {
    @Override
    public Boolean apply(int index, Envelope item) {
      action.get().run(index, item);
      return true;
    }
  }

  private record Visit<T, R>(Spread.Visitor<T, R> visitor) implements Jobs.Work<R> {
    @Override
    public R apply(int index, Envelope item) {
      return visitor.visit(index, item.<T>open());
    }
  }
}

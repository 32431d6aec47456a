package dev.lariat.spark;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Mailboxes;
import dev.lariat.engine.OrderedSum;
import dev.lariat.engine.OrderedSum.Term;
import dev.lariat.engine.OrderedSum.Total;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.rdd.RDD;

/**
 * Sums and reductions over cached items, which leave nothing behind. In local mode all passes by
 * reference. On a cluster, vectors too long for the driver are added up by ranges, in a shuffle.
 * Each way adds in the same order.
 */
record Reductions<T>(RDD<Envelope> items, Transport transport) {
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
      Jobs.Work<Summand<R>> work =
          (index, item) -> {
            Term<R> term = visitor.visit(index, item.<T>open());
            return new Summand<>(term.result(), List.of(new RowVector(null, term.vector())));
          };
      Summand.Totals<R> totals = new RangeSums<>(work, length, ranges).run(name, items);
      return new Total<>(totals.results(), totals.sums().get(0), totals.bytes());
    }
    return sum.total();
  }

  <L extends Serializable, R extends Serializable> List<R> reduce(
      String name, int targets, Spread.Sender<T, L> sender, Spread.Receiver<L, R> receiver) {
    int count = items.getNumPartitions();
    if (!transport.byReference()) {
      return OrderedShuffle.of(items, targets, sender, receiver).collect(name);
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

  private void inProcess(String name, BiConsumer<Integer, Envelope> action) {
    Jobs.runInProcess(
        name,
        items,
        (index, item) -> {
          action.accept(index, item);
          return true;
        });
  }

  private record Visit<T, R>(Spread.Visitor<T, R> visitor) implements Jobs.Work<R> {
    @Override
    public R apply(int index, Envelope item) {
      return visitor.visit(index, item.<T>open());
    }
  }
}

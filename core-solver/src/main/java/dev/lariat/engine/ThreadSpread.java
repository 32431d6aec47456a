package dev.lariat.engine;

import dev.lariat.base.Iterators;
import dev.lariat.base.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A spread whose items are all in this process. */
final class ThreadSpread<T extends Serializable> implements Spread<T> {
  private final int count;
  private final Workers workers;
  private volatile @Nullable List<T> items;

  ThreadSpread(List<T> items, Workers workers) {
    this.count = items.size();
    this.workers = workers;
    this.items = items;
  }

  /** The results of numbered tasks, in order. */
  static <R> List<R> results(Workers workers, int count, IntFunction<R> task) {
    List<R> results = new ArrayList<>(Collections.nCopies(count, null));
    workers.run(count, index -> results.set(index, task.apply(index)));
    return results;
  }

  List<T> items() {
    List<T> open = items;
    if (open == null) {
      throw new IllegalStateException("the spread is closed");
    }
    return open;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public <R extends Serializable> List<R> collect(String name, Visitor<T, R> visitor) {
    return results(workers, count, index -> visitor.visit(index, items().get(index)));
  }

  @Override
  public <L extends Serializable, U extends Serializable> Spread<U> deliver(
      String name, int targets, Sender<T, L> sender, Receiver<L, U> receiver) {
    List<Queue<L>> inboxes = send(targets, sender);
    return new ThreadSpread<>(
        results(workers, targets, k -> receiver.receive(k, Iterators.draining(inboxes.get(k)))),
        workers);
  }

  @Override
  public <R extends Serializable> OrderedSum.Total<R> sum(
      String name, int length, Visitor<T, OrderedSum.Term<R>> visitor) {
    OrderedSum<R> sum = new OrderedSum<>(length);
    workers.run(count, index -> sum.add(index, visitor.visit(index, items().get(index))));
    return sum.total();
  }

  @Override
  public void close() {
    items = null;
  }

  private <L extends Serializable> List<Queue<L>> send(int targets, Sender<T, L> sender) {
    Mailboxes<L> boxes = new Mailboxes<>(count, targets);
    workers.run(count, index -> boxes.post(index, sender.letters(index, items().get(index))));
    return boxes.sort();
  }
}

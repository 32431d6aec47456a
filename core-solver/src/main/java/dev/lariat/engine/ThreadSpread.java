package dev.lariat.engine;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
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
  public <U extends Serializable> Spread<U> shuffle(
      String name, int targets, Scatter<T> scatter, Gather<U> gather) {
    List<Queue<ColumnBlock>> inboxes = send(targets, scatter);
    return new ThreadSpread<>(
        results(workers, targets, target -> gather.join(target, draining(inboxes.get(target)))),
        workers);
  }

  @Override
  public void close() {
    items = null;
  }

  private List<Queue<ColumnBlock>> send(int targets, Scatter<T> scatter) {
    List<List<Piece>> sent =
        results(
            workers,
            count,
            index -> {
              List<Piece> pieces = new ArrayList<>();
              scatter.pieces(index, items().get(index)).forEachRemaining(pieces::add);
              return pieces;
            });
    List<Queue<ColumnBlock>> inboxes = new ArrayList<>();
    for (int target = 0; target < targets; target++) {
      inboxes.add(new ArrayDeque<>());
    }
    for (List<Piece> pieces : sent) {
      for (Piece piece : pieces) {
        inboxes.get(piece.target()).add(piece.block());
      }
    }
    return inboxes;
  }

  /** Lets go of each block as it is handed over, so that a target frees what it has joined. */
  private static Iterator<ColumnBlock> draining(Queue<ColumnBlock> inbox) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return !inbox.isEmpty();
      }

      @Override
      public ColumnBlock next() {
        return inbox.remove();
      }
    };
  }
}

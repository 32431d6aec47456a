package dev.lariat.engine;

import dev.lariat.base.Iterators;
import dev.lariat.base.matrix.ColumnBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Numbered immutable items that stay with the tasks that made them. */
public interface Spread<T extends Serializable> extends AutoCloseable {
  /** A pure function of one item. */
  interface Visitor<T, R> extends Serializable {
    R visit(int index, T item);
  }

  /** A block on its way to the item {@code target} of another spread. */
  record Piece(int target, ColumnBlock block) {}

  /** Cuts one item into pieces. The iterator may make them one at a time, to save memory. */
  interface Scatter<T> extends Serializable {
    Iterator<Piece> pieces(int index, T item);
  }

  /** Builds one item from its pieces, which come by source and then in the order of making. */
  interface Gather<U> extends Serializable {
    U join(int target, Iterator<ColumnBlock> pieces);
  }

  /** A value on its way to the task {@code target}. */
  record Letter<L extends Serializable>(int target, L content) {}

  /** Makes one item's letters. The iterator may make them one at a time, to save memory. */
  interface Sender<T, L extends Serializable> extends Serializable {
    Iterator<Letter<L>> letters(int index, T item);
  }

  /** Reads one target's letters, which come by source and then in the order of making. */
  interface Receiver<L, R> extends Serializable {
    R receive(int target, Iterator<L> letters);
  }

  /** Cuts a block into one piece for each target that the function gives a column's position. */
  static List<Piece> cut(ColumnBlock block, IntUnaryOperator targetOf) {
    long[] keys = new long[block.columns()];
    Arrays.setAll(keys, j -> ((long) targetOf.applyAsInt(j) << 32) | j);
    Arrays.sort(keys);
    List<Piece> pieces = new ArrayList<>();
    for (int from = 0, to = 0; from < keys.length; from = to) {
      int target = (int) (keys[from] >>> 32);
      while (to < keys.length && keys[to] >>> 32 == target) {
        to++;
      }
      int[] positions = Arrays.stream(keys, from, to).mapToInt(key -> (int) key).toArray();
      pieces.add(new Piece(target, block.select(positions)));
    }
    return pieces;
  }

  int count();

  /** Brings a small result for each item to the driver, in order. */
  <R extends Serializable> List<R> collect(String name, Visitor<T, R> visitor);

  /** Makes new items from letters. The result is complete on return, and outlives this spread. */
  <L extends Serializable, U extends Serializable> Spread<U> deliver(
      String name, int targets, Sender<T, L> sender, Receiver<L, U> receiver);

  /** {@link #deliver} for blocks of columns. */
  default <U extends Serializable> Spread<U> shuffle(
      String name, int targets, Scatter<T> scatter, Gather<U> gather) {
    return this.<ColumnBlock, U>deliver(
        name,
        targets,
        (index, item) ->
            Iterators.map(
                scatter.pieces(index, item), piece -> new Letter<>(piece.target(), piece.block())),
        gather::join);
  }

  /** {@link #deliver} for small results, which go to the driver in order. Nothing is kept. */
  default <L extends Serializable, R extends Serializable> List<R> reduce(
      String name, int targets, Sender<T, L> sender, Receiver<L, R> receiver) {
    try (Spread<R> results = deliver(name, targets, sender, receiver)) {
      return results.collect(name, (index, result) -> result);
    }
  }

  /** Adds up a vector of the given length from each item, in their order and starting from 0. */
  default <R extends Serializable> OrderedSum.Total<R> sum(
      String name, int length, Visitor<T, OrderedSum.Term<R>> visitor) {
    OrderedSum<R> sum = new OrderedSum<>(length);
    List<OrderedSum.Term<R>> terms = collect(name, visitor);
    for (int index = 0; index < terms.size(); index++) {
      sum.add(index, terms.get(index));
    }
    return sum.total();
  }

  /** Makes a large immutable value readable by tasks, at the cost of one copy for each process. */
  default <V extends Serializable> Shared<V> share(V value) {
    return new Shared.Inline<>(value);
  }

  /** Frees the items. */
  @Override
  void close();
}

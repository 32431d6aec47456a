package dev.lariat.engine;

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

  /** Moves blocks between items. The result is complete on return, and outlives this spread. */
  <U extends Serializable> Spread<U> shuffle(
      String name, int targets, Scatter<T> scatter, Gather<U> gather);

  /** Frees the items. */
  @Override
  void close();
}

package dev.lariat.solve.workingset.rows;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;

/** Walks through the shards' sums by ascending id, and adds up each column's in shard order. */
final class ColumnTotals {
  long id;
  long entries;
  double product;
  double squares;
  ColumnMoments moments = ColumnMoments.NONE;

  private final boolean withMoments;

  /** A binary heap by id, and then by shard. */
  private final Cursor[] heap;

  private int size;

  private static final class Cursor {
    final Queue<ColumnSums> rest = new ArrayDeque<>();
    ColumnSums sums;
    int at;
    long id;

    Cursor(ColumnSums first) {
      sums = first;
      id = first.ids[0];
    }

    boolean advance() {
      if (++at == sums.ids.length) {
        if (rest.isEmpty()) {
          return false;
        }
        sums = rest.remove();
        at = 0;
      }
      id = sums.ids[at];
      return true;
    }

    boolean before(Cursor other) {
      return id < other.id || (id == other.id && sums.shard < other.sums.shard);
    }
  }

  /** The sums come by shard, and then by id. None is empty. */
  ColumnTotals(Iterator<ColumnSums> letters, boolean withMoments) {
    List<Cursor> cursors = new ArrayList<>();
    while (letters.hasNext()) {
      ColumnSums sums = letters.next();
      Cursor last = cursors.isEmpty() ? null : cursors.get(cursors.size() - 1);
      if (last != null && last.sums.shard == sums.shard) {
        last.rest.add(sums);
      } else {
        cursors.add(new Cursor(sums));
      }
    }
    this.withMoments = withMoments;
    this.heap = cursors.toArray(new Cursor[0]);
    this.size = heap.length;
    for (int k = size / 2 - 1; k >= 0; k--) {
      sink(k);
    }
  }

  /** Moves to the next column, if there is one. */
  boolean next() {
    if (size == 0) {
      return false;
    }
    id = heap[0].id;
    entries = 0;
    product = 0;
    squares = 0;
    moments = ColumnMoments.NONE;
    while (size > 0 && heap[0].id == id) {
      Cursor top = heap[0];
      entries += top.sums.entries[top.at];
      product += top.sums.products[top.at];
      squares += top.sums.squares(top.at);
      if (withMoments) {
        moments = moments.plus(top.sums.moments(top.at));
      }
      if (!top.advance()) {
        heap[0] = heap[--size];
      }
      sink(0);
    }
    return true;
  }

  private void sink(int from) {
    Cursor moving = heap[from];
    int at = from;
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && heap[child + 1].before(heap[child]) ? 1 : 0;
      if (!heap[child].before(moving)) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    if (at != from) {
      heap[at] = moving;
    }
  }
}

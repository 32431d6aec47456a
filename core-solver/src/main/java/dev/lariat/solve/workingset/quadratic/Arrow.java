package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A working set whose Hessian has the shape of an arrow: a tail of columns that share no row, as
 * the levels of one category do, and a small head of all the others.
 *
 * @param owners for each row its place in the tail, or else the tail's length
 * @param values for each row its entry in the tail, or else 0
 */
public record Arrow(ColumnList columns, int[] head, int[] tail, int[] owners, double[] values) {
  /** The head is factored in Java, several times per step. */
  private static final int MOST_HEAD = 160;

  /** With a shorter tail, a Gram matrix of all columns is as good. */
  private static final int LEAST_TAIL = 16;

  /** The products of head and tail take at most 64 MB. */
  private static final long MOST_PRODUCTS = 1 << 23;

  /** The head's Gram matrix costs the square of a row's entries, and its copy by rows memory. */
  private static final int MOST_PER_ROW = 24;

  private static final long MOST_ENTRIES = 1 << 23;

  /** Takes the shortest columns for the tail first. It is null if the shape is not this one. */
  public static @Nullable Arrow of(ColumnList columns, int rows) {
    int size = columns.columns();
    if (size < LEAST_TAIL
        || size > rows + MOST_HEAD
        || columns.entries() > Math.min(MOST_ENTRIES, (long) MOST_PER_ROW * rows)) {
      return null;
    }
    long[] bySize = new long[size];
    Arrays.setAll(bySize, j -> (long) columns.size(j) << 32 | j);
    Arrays.sort(bySize);
    boolean[] taken = new boolean[rows];
    boolean[] inTail = new boolean[size];
    int heads = 0;
    for (long key : bySize) {
      int j = (int) key;
      inTail[j] = take(columns.block(j), columns.position(j), taken);
      heads += inTail[j] ? 0 : 1;
      if (heads > MOST_HEAD) {
        return null;
      }
    }
    int tails = size - heads;
    if (tails < Math.max(LEAST_TAIL, heads / 2) || (long) tails * heads > MOST_PRODUCTS) {
      return null;
    }
    int[] tail = IntStream.range(0, size).filter(j -> inTail[j]).toArray();
    int[] owners = new int[rows];
    double[] values = new double[rows];
    Arrays.fill(owners, tails);
    for (int t = 0; t < tails; t++) {
      ColumnBlock block = columns.block(tail[t]);
      int j = columns.position(tail[t]);
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        owners[block.row(e)] = t;
        values[block.row(e)] = block.value(e);
      }
    }
    int[] head = IntStream.range(0, size).filter(j -> !inTail[j]).toArray();
    return new Arrow(columns, head, tail, owners, values);
  }

  /** Takes the column's rows if all are free, and returns whether they were. */
  private static boolean take(ColumnBlock block, int j, boolean[] taken) {
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      if (taken[block.row(e)]) {
        return false;
      }
    }
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      taken[block.row(e)] = true;
    }
    return true;
  }
}

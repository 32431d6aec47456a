package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.RowMajor;
import java.util.HashMap;
import java.util.Map;

/**
 * The products of an {@link Arrow}'s tail with its head, under the curvatures that a {@link
 * HeadGram} has taken. They follow the rows that it has updated, from step to step and from λ to λ.
 */
final class TailProducts {
  /** A column's sums are made anew once its square has shrunk to this share of what it was. */
  private static final double LEAST_SHARE = 1e-3;

  /** By the id of the tail's column. */
  private Map<Long, Sums> held = new HashMap<>();

  private static final class Sums {
    /** By slot of the head, and last with the ones. */
    final double[] products;

    double square;
    double largest;

    Sums(int slots) {
      this.products = new double[slots + 1];
    }

    void add(RowMajor head, int row, double value, double curvature) {
      double factor = value * curvature;
      int[] slots = head.columns();
      double[] values = head.values();
      for (int e = head.starts()[row], end = head.starts()[row + 1]; e < end; e++) {
        products[slots[e]] += factor * values[e];
      }
      products[products.length - 1] += factor;
      square += factor * value;
    }
  }

  /**
   * Fills {@code cross} with the tail's products with each column of the head and last with the
   * ones, and returns the tail's diagonal. It must be given every update of the one Gram matrix.
   */
  double[] follow(Arrow arrow, HeadGram.Update gram, double[] cross) {
    int[] tail = arrow.tail();
    Sums[] sums = new Sums[tail.length];
    for (int t = 0; t < tail.length && !gram.anew(); t++) {
      sums[t] = held.get(arrow.columns().ids()[tail[t]]);
    }
    for (int k = 0; k < gram.count(); k++) {
      int row = gram.rows()[k];
      int t = arrow.owners()[row];
      if (t < tail.length && sums[t] != null) {
        sums[t].add(gram.byRow(), row, arrow.values()[row], gram.changes()[k]);
      }
    }
    held = new HashMap<>(2 * tail.length);
    double[] diagonal = new double[tail.length];
    int[] slots = gram.slots();
    for (int t = 0; t < tail.length; t++) {
      boolean valid = sums[t] != null && sums[t].square >= LEAST_SHARE * sums[t].largest;
      Sums own = valid ? sums[t] : afresh(arrow, tail[t], gram);
      own.largest = Math.max(own.largest, own.square);
      held.put(arrow.columns().ids()[tail[t]], own);
      diagonal[t] = own.square;
      for (int k = 0; k < slots.length; k++) {
        cross[k * tail.length + t] = own.products[slots[k]];
      }
    }
    return diagonal;
  }

  private static Sums afresh(Arrow arrow, int position, HeadGram.Update gram) {
    Sums sums = new Sums(gram.slots()[gram.slots().length - 1]);
    ColumnBlock block = arrow.columns().block(position);
    int j = arrow.columns().position(position);
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      sums.add(gram.byRow(), block.row(e), block.value(e), gram.curvature()[block.row(e)]);
    }
    return sums;
  }
}

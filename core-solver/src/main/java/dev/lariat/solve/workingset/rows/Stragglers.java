package dev.lariat.solve.workingset.rows;

import java.util.Arrays;

/**
 * Finds the columns that hold up the last digits. Late in a fit, nearly all movement is along a few
 * directions of almost no curvature that no family has caught, as where two levels share a hashed
 * id. Once the columns of such a direction are all in the head, one step settles it.
 */
final class Stragglers {
  /**
   * Movement is measured over at least so many steps, that follow as many on the same working set.
   */
  static final int WINDOW = 15;

  private double[] older = new double[0];
  private double[] newer = new double[0];
  private int steps;

  /** Those found so far, by position in the working set. */
  private boolean[] marked = new boolean[0];

  void stepped(double[] model) {
    if (++steps % WINDOW == 0) {
      older = newer;
      newer = model;
    }
  }

  /** Marks about so many of the columns outside the head that have moved most, if that is known. */
  boolean mark(double[] model, BlockMetric metric, int count) {
    int[] head = metric.head().columns();
    if (older.length == 0 || model.length <= head.length + count) {
      return false;
    }
    double[] moves = new double[model.length];
    Arrays.setAll(moves, j -> Math.abs(model[j] - older[j]) * Math.sqrt(metric.diagonal()[j]));
    double[] outside = BlockMetric.place(head, new double[head.length], moves.clone());
    Arrays.sort(outside);
    double least = outside[outside.length - 1 - count];
    for (int j = 0; j < moves.length; j++) {
      marked[j] |= moves[j] > least;
    }
    return true;
  }

  /**
   * Follows to a new working set, given each column's former position or −1, and gives the marks.
   */
  boolean[] follow(int[] origins) {
    boolean[] former = marked;
    marked = new boolean[origins.length];
    for (int j = 0; j < origins.length; j++) {
      marked[j] = origins[j] >= 0 && origins[j] < former.length && former[origins[j]];
    }
    older = newer = new double[0];
    steps = 0;
    return marked;
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.RowShard;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The few columns that have their mean taken off every row, by the rule of {@code ColumnRules}.
 * Such a column is full in every shard, even one that has none of its entries.
 */
record Centres(Coefficients means) implements Serializable {
  /** Receives the columns of a block from {@code from} up to {@code to}. */
  interface Visitor {
    void visit(ColumnBlock block, int from, int to);
  }

  /** Receives column j of a block, which is the k-th of those that were asked for. */
  interface ChosenVisitor {
    void visit(ColumnBlock block, int j, int k);
  }

  /** Streams those of the ascending ids that the shard has, with the centres taken off. */
  void forEachChosen(RowShard shard, long[] ids, ChosenVisitor visitor) {
    int[] next = {0};
    forEachColumn(
        shard,
        (block, from, to) -> {
          int k = next[0];
          for (int j = from; j < to; j++) {
            while (k < ids.length && ids[k] < block.id(j)) {
              k++;
            }
            if (k < ids.length && ids[k] == block.id(j)) {
              visitor.visit(block, j, k);
            }
          }
          next[0] = k;
        });
  }

  /** Streams the shard's columns in the order of their ids, with the centres taken off. */
  void forEachColumn(RowShard shard, Visitor visitor) {
    long[] ids = means.ids();
    int[] next = {0};
    shard
        .columns()
        .forEach(
            block -> {
              int from = 0;
              for (;
                  block.columns() > 0
                      && next[0] < ids.length
                      && ids[next[0]] <= block.id(block.columns() - 1);
                  next[0]++) {
                int position = block.positionOf(ids[next[0]]);
                int to = position < 0 ? -position - 1 : position;
                visitor.visit(block, from, to);
                visitor.visit(centred(next[0], shard.rows(), block, position), 0, 1);
                from = position < 0 ? to : to + 1;
              }
              visitor.visit(block, from, block.columns());
            });
    for (int k = next[0]; k < ids.length; k++) {
      visitor.visit(centred(k, shard.rows(), ColumnBlock.EMPTY, -1), 0, 1);
    }
  }

  /** Σ centreⱼ · xⱼ: by this much the solver's intercept exceeds that of the input's columns. */
  double product(Coefficients x) {
    double sum = 0;
    for (int k = 0; k < means.size(); k++) {
      sum += means.values()[k] * x.get(means.ids()[k], 0);
    }
    return sum;
  }

  private ColumnBlock centred(int k, int rows, ColumnBlock block, int position) {
    int[] all = new int[rows];
    double[] values = new double[rows];
    Arrays.setAll(all, i -> i);
    Arrays.fill(values, -means.values()[k]);
    if (position >= 0) {
      block.addTo(position, 1, values);
    }
    return ColumnBlock.of(new long[] {means.ids()[k]}, new int[] {0, rows}, all, values);
  }
}

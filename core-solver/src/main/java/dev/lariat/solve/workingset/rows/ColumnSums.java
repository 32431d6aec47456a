package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.ColumnBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One shard's sums for some of its columns, on their way to the task that adds them up. */
final class ColumnSums implements Serializable {
  private static final long serialVersionUID = 1;

  final int shard;
  final long[] ids;
  final int[] entries;

  /** aⱼ·θ. */
  final double[] products;

  /** Σ aᵢⱼ², or null where that is the number of entries. */
  private double @Nullable [] squares;

  /** The fields of each column's {@link ColumnMoments}, if they were asked for. */
  private final double[][] moments;

  /** The sums of a block's columns from {@code from} up to {@code to}. */
  ColumnSums(
      int shard,
      ColumnBlock block,
      int from,
      int to,
      ColumnProducts dual,
      @Nullable IntFunction<ColumnMoments> momentsOf) {
    int size = to - from;
    this.shard = shard;
    this.ids = Arrays.copyOfRange(block.ids(), from, to);
    this.entries = new int[size];
    this.products = new double[size];
    this.moments = new double[4][momentsOf == null ? 0 : size];
    for (int k = 0; k < size; k++) {
      entries[k] = block.size(from + k);
      products[k] = dual.of(block, from + k);
      keepSquares(k, block.squaredNorm(from + k));
    }
    for (int k = 0; momentsOf != null && k < size; k++) {
      ColumnMoments own = momentsOf.apply(from + k);
      moments[0][k] = (double) own.count();
      moments[1][k] = own.weight();
      moments[2][k] = own.mean();
      moments[3][k] = own.squares();
    }
  }

  private void keepSquares(int k, double sum) {
    if (squares == null && sum != entries[k]) {
      squares = Arrays.stream(entries).asDoubleStream().toArray();
    }
    if (squares != null) {
      squares[k] = sum;
    }
  }

  double squares(int k) {
    return squares == null ? entries[k] : squares[k];
  }

  ColumnMoments moments(int k) {
    return new ColumnMoments((long) moments[0][k], moments[1][k], moments[2][k], moments[3][k]);
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.SymmetricInverse;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The metric's block G on the most frequent columns.
 *
 * @param columns their positions in the working set, ascending
 * @param gram the lower triangle of G
 * @param inverse G⁻¹, whole
 */
record HeadBlock(int[] columns, double[][] gram, double[][] inverse) {
  /**
   * A column's diagonal is raised by at most the curvature of this many of its rows. Along the
   * difference of two one-hot fields nothing else holds a step back, and only the L1 term drives
   * it. A fixed share of the diagonal would make such steps shorter the more rows there are.
   */
  private static final double RIDGE_ROWS = 0.3;

  /** Below this share of the diagonal, the inverse would be too rough. */
  private static final double LEAST_RIDGE = 1e-9;

  /**
   * From the answer to the request, plus each column's ridge term. Where the triangle comes from a
   * sample that missed much of a column, the exact diagonal stands in.
   */
  static HeadBlock of(
      HessianRequest request,
      double[] sums,
      double[] entries,
      double[] diagonal,
      IntToDoubleFunction ridge,
      Workers workers) {
    int[] given = request.head();
    int[] order = Vectors.sortedBy(IntStream.range(0, given.length).toArray(), k -> given[k]);
    int[] columns = Arrays.stream(order).map(k -> given[k]).toArray();
    int origin = request.headOrigin();
    double[][] gram = new double[columns.length][];
    for (int k = 0; k < columns.length; k++) {
      int j = columns[k];
      gram[k] = new double[k + 1];
      for (int other = 0; other <= k; other++) {
        gram[k][other] = sums[origin + TileGram.cell(order[k], order[other])];
      }
      double own = gram[k][k] + ridge.applyAsDouble(j);
      double raise = Math.min(BlockMetric.RIDGE, RIDGE_ROWS / (entries[j] * request.share()));
      gram[k][k] = (own < diagonal[j] / 2 ? diagonal[j] : own) * (1 + Math.max(LEAST_RIDGE, raise));
    }
    return new HeadBlock(columns, gram, inverted(gram, workers));
  }

  private static double[][] inverted(double[][] lower, Workers workers) {
    double[][] inverse = new double[lower.length][];
    Arrays.setAll(inverse, k -> Arrays.copyOf(lower[k], lower.length));
    SymmetricInverse.invert(inverse, workers);
    return inverse;
  }

  /** The same block, given each column's new position. */
  HeadBlock moved(int[] positions) {
    return new HeadBlock(Arrays.stream(columns).map(j -> positions[j]).toArray(), gram, inverse);
  }

  /** The block in a working set that has only the columns at these ascending positions. */
  HeadBlock restricted(int[] some) {
    int[] kept = IntStream.range(0, some.length).filter(k -> has(some[k])).toArray();
    int[] indexes = Arrays.stream(kept).map(k -> Arrays.binarySearch(columns, some[k])).toArray();
    double[][] block = new double[indexes.length][];
    Arrays.setAll(block, k -> Vectors.pick(gram[indexes[k]], Arrays.copyOf(indexes, k + 1)));
    return new HeadBlock(kept, block, inverted(block, Workers.SERIAL));
  }

  /** The positions of the free columns, and of so many others: those with the largest diagonal. */
  int[] largest(int count, IntPredicate free) {
    int[] order =
        Vectors.sortedBy(
            IntStream.range(0, columns.length).toArray(),
            k -> free.test(columns[k]) ? Double.NEGATIVE_INFINITY : -gram[k][k]);
    long least = Arrays.stream(columns).filter(free).count() + count;
    return Arrays.stream(order).limit(least).map(k -> columns[k]).toArray();
  }

  boolean has(int column) {
    return Arrays.binarySearch(columns, column) >= 0;
  }

  /** vᵀGv without G's diagonal, for a v over the working set that is 0 outside these positions. */
  double coupling(int[] positions, double[] vector) {
    int[] own =
        Arrays.stream(positions)
            .map(j -> Arrays.binarySearch(columns, j))
            .filter(k -> k >= 0)
            .sorted()
            .toArray();
    double sum = 0;
    for (int a = 0; a < own.length; a++) {
      for (int b = 0; b < a; b++) {
        sum += 2 * vector[columns[own[a]]] * gram[own[a]][own[b]] * vector[columns[own[b]]];
      }
    }
    return sum;
  }

  double[] times(double[] vector) {
    return SymmetricInverse.times(gram, vector);
  }

  double[] solve(double[] vector) {
    return SymmetricInverse.times(inverse, vector);
  }
}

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
   * From the packed triangle that begins at {@code origin}, plus each column's ridge term. Where
   * the triangle comes from a sample that missed much of a column, the exact diagonal stands in.
   */
  static HeadBlock of(
      int[] columns,
      double[] sums,
      int origin,
      double[] diagonal,
      IntToDoubleFunction ridge,
      Workers workers) {
    double[][] gram = new double[columns.length][];
    for (int k = 0; k < columns.length; k++) {
      int from = origin + TileGram.rowStart(k);
      gram[k] = Arrays.copyOfRange(sums, from, from + k + 1);
      double exact = diagonal[columns[k]];
      double own = gram[k][k] + ridge.applyAsDouble(columns[k]);
      gram[k][k] = (own < exact / 2 ? exact : own) * (1 + BlockMetric.RIDGE);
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
    return part(indexes, kept);
  }

  /** The block on the free columns, and on so many others: those with the largest diagonal. */
  HeadBlock largest(int count, IntPredicate free) {
    int[] order =
        Vectors.sortedBy(
            IntStream.range(0, columns.length).toArray(),
            k -> free.test(columns[k]) ? Double.NEGATIVE_INFINITY : -gram[k][k]);
    long least = Arrays.stream(columns).filter(free).count() + count;
    int[] indexes = Arrays.stream(order).limit(least).sorted().toArray();
    return part(indexes, Arrays.stream(indexes).map(k -> columns[k]).toArray());
  }

  private HeadBlock part(int[] indexes, int[] positions) {
    double[][] block = new double[indexes.length][];
    Arrays.setAll(block, k -> Vectors.pick(gram[indexes[k]], Arrays.copyOf(indexes, k + 1)));
    return new HeadBlock(positions, block, inverted(block, Workers.SERIAL));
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

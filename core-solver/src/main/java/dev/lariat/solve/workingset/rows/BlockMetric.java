package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The matrix M in which steps are measured. It is the Hessian within the head, which has the most
 * frequent columns, and within small clusters of near-copies, and the Hessian's diagonal elsewhere.
 * The head is what counts most, since the columns of any two one-hot fields sum to nearly the same
 * vector.
 *
 * @param diagonal the Hessian's, on all columns
 * @param coupled the positions of the head's columns, and then of the clusters'
 */
record BlockMetric(HeadBlock head, SmallBlocks clusters, double[] diagonal, int[] coupled) {
  /** The share of its diagonal that is added to a block, which is often singular. */
  static final double RIDGE = 1e-4;

  BlockMetric(HeadBlock head, SmallBlocks clusters, double[] diagonal) {
    this(
        head,
        clusters,
        diagonal,
        IntStream.concat(
                Arrays.stream(head.columns()),
                Arrays.stream(clusters.members()).flatMapToInt(Arrays::stream))
            .toArray());
  }

  /** The metric on the columns at these ascending positions alone, without its clusters. */
  BlockMetric restricted(int[] columns) {
    return new BlockMetric(
        head.restricted(columns), SmallBlocks.NONE, Vectors.pick(diagonal, columns));
  }

  /** M·v. */
  double[] times(double[] vector) {
    double[] product = new double[vector.length];
    for (int j = 0; j < vector.length; j++) {
      product[j] = diagonal[j] * vector[j];
    }
    clusters.times(vector, product);
    return place(head.columns(), head.times(Vectors.pick(vector, head.columns())), product);
  }

  /** M⁻¹·v. */
  double[] solve(double[] vector) {
    double[] solution = new double[vector.length];
    for (int j = 0; j < vector.length; j++) {
      solution[j] = vector[j] / diagonal[j];
    }
    clusters.solve(vector, solution);
    return place(head.columns(), head.solve(Vectors.pick(vector, head.columns())), solution);
  }

  /** Writes values into a vector at the positions, and returns the vector. */
  static double[] place(int[] positions, double[] values, double[] vector) {
    for (int k = 0; k < positions.length; k++) {
      vector[positions[k]] = values[k];
    }
    return vector;
  }
}

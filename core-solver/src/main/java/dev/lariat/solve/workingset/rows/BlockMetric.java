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
 * <p>A <em>move</em> has a number w for each column and then a number t for each of the {@link
 * FamilyMetric}'s families. It changes the coefficients by w + Vt, and its squared length is wᵀMw +
 * tᵀRt. So a flat direction is cheap even where it cuts across the blocks.
 *
 * @param diagonal the Hessian's, on all columns
 * @param coupled the positions of the head's columns, and then of the clusters'
 */
record BlockMetric(
    HeadBlock head, SmallBlocks clusters, double[] diagonal, FamilyMetric flats, int[] coupled) {
  /** The largest share of its diagonal that is added to a block, which is often singular. */
  static final double RIDGE = 1e-4;

  BlockMetric(HeadBlock head, SmallBlocks clusters, double[] diagonal, FamilyMetric flats) {
    this(
        head,
        clusters,
        diagonal,
        flats,
        IntStream.concat(
                Arrays.stream(head.columns()),
                Arrays.stream(clusters.members()).flatMapToInt(Arrays::stream))
            .toArray());
  }

  /**
   * The metric on the columns at these ascending positions alone, without clusters and families.
   */
  BlockMetric restricted(int[] columns) {
    return new BlockMetric(
        head.restricted(columns),
        SmallBlocks.NONE,
        Vectors.pick(diagonal, columns),
        FamilyMetric.NONE);
  }

  /** The diagonal for a move, with 0 in the blocks. */
  double[] tail() {
    double[] tail = Arrays.copyOf(diagonal, diagonal.length + flats.count());
    System.arraycopy(flats.curvatures(), 0, tail, diagonal.length, flats.count());
    return place(coupled, new double[coupled.length], tail);
  }

  /** Where a move leads from x. */
  double[] moved(double[] x, double[] move) {
    double[] end = new double[x.length];
    Arrays.setAll(end, j -> x[j] + move[j]);
    flats.families().spread(move, x.length, end);
    return end;
  }

  /** Mw and Rt of a move. */
  double[] times(double[] move) {
    double[] product = new double[move.length];
    for (int j = 0; j < diagonal.length; j++) {
      product[j] = diagonal[j] * move[j];
    }
    for (int f = 0; f < flats.count(); f++) {
      product[diagonal.length + f] = flats.curvatures()[f] * move[diagonal.length + f];
    }
    clusters.times(move, product);
    return place(head.columns(), head.times(Vectors.pick(move, head.columns())), product);
  }

  /** M⁻¹·v, for a v over the columns. */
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

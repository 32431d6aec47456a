package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.DenseProducts;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Hessian that is never formed: H = BᵀB − μμᵀ, where B = √D·A stays sparse and μ = AᵀD·1 / √ΣD
 * centres it. A displacement keeps B·d.
 */
final class ColumnHessian implements Hessian {
  private final ColumnPattern pattern;
  private final int[] starts;
  private final int[] rows;
  private final double[] values;
  private final double[] curvature;
  private final double[] means;
  private final double[] diagonal;
  private final Workers workers;
  private final boolean centred;
  private final @Nullable Reusable reusable;
  private Cluster @Nullable [] clusters;
  private @Nullable WideFace wide;
  private @Nullable DenseProducts wideProducts;

  /** Fills the pattern's arrays, which voids any earlier Hessian on it. */
  ColumnHessian(
      ColumnPattern pattern,
      double[] curvature,
      boolean centred,
      @Nullable Reusable reusable,
      Workers workers) {
    this.workers = workers;
    this.centred = centred;
    this.reusable = reusable;
    ColumnList columns = pattern.columns;
    this.pattern = pattern;
    this.starts = pattern.starts;
    this.rows = pattern.rows;
    this.values = pattern.values;
    this.curvature = curvature;
    this.means = new double[columns.columns()];
    this.diagonal = new double[columns.columns()];
    double[] roots = new double[curvature.length];
    Arrays.setAll(roots, i -> Math.sqrt(curvature[i]));
    double perMean = centred ? 1 / Math.sqrt(Vectors.sum(curvature)) : 0;
    int[] cuts = columns.cuts(16);
    workers.run(
        cuts.length - 1,
        c -> {
          for (int j = cuts[c]; j < cuts[c + 1]; j++) {
            ColumnBlock block = columns.block(j);
            block.read(block.start(columns.position(j)), columns.size(j), rows, values, starts[j]);
            scale(j, roots, perMean);
          }
        });
  }

  @Override
  public double @Nullable [][] block(int[] members) {
    return reusable == null
        ? null
        : reusable.block(
            SortedIds.pick(pattern.columns.ids(), members),
            curvature,
            () -> block(members, new double[curvature.length]));
  }

  private Cluster[] findClusters() {
    int[][] members = pattern.clusters();
    Cluster[] found = new Cluster[members.length];
    int parts = Math.min(members.length, pattern.columns.cuts(16).length > 2 ? 4 : 1);
    workers.run(
        parts,
        part -> {
          double[] scratch = new double[curvature.length];
          for (int c = part; c < members.length; c += parts) {
            found[c] = new Cluster(members[c], block(members[c], scratch));
          }
        });
    return found;
  }

  /** Takes each product over the entries of the shorter column. The scratch is left as zeros. */
  private double[][] block(int[] members, double[] scratch) {
    double[][] block = new double[members.length][members.length];
    for (int k = 0; k < members.length; k++) {
      int j = members[k];
      block[k][k] = diagonal[j];
      addTo(j, 1, scratch);
      for (int l = 0; l < members.length; l++) {
        int longer = size(j) - size(members[l]);
        if (longer > 0 || (longer == 0 && l < k)) {
          block[k][l] = dot(members[l], scratch) - means[j] * means[members[l]];
          block[l][k] = block[k][l];
        }
      }
      addTo(j, -1, scratch);
    }
    return block;
  }

  private int size(int j) {
    return starts[j + 1] - starts[j];
  }

  private void scale(int j, double[] roots, double perMean) {
    double sum = 0;
    double squares = 0;
    for (int e = starts[j]; e < starts[j + 1]; e++) {
      double root = roots[rows[e]];
      double value = values[e] * root;
      values[e] = value;
      sum += value * root;
      squares += value * value;
    }
    means[j] = sum * perMean;
    diagonal[j] = Math.max(squares - means[j] * means[j], 1e-14 * squares);
  }

  @Override
  public double diagonal(int j) {
    return diagonal[j];
  }

  @Override
  public synchronized Cluster[] clusters() {
    if (clusters == null) {
      clusters = findClusters();
    }
    return clusters;
  }

  @Override
  public Displacement displacement() {
    double[] image = new double[curvature.length];
    return new Displacement() {
      private double mean;

      @Override
      public double slope(int j) {
        return dot(j, image) - means[j] * mean;
      }

      @Override
      public void move(int j, double amount) {
        addTo(j, amount, image);
        mean += amount * means[j];
      }
    };
  }

  @Override
  public Face face(int[] positions) {
    DenseProducts dense =
        reusable == null
            ? null
            : reusable.dense(pattern.columns.pick(positions), curvature.length, workers);
    if (dense != null) {
      return vector -> dense.times(curvature, centred, vector);
    }
    RowProducts products = pattern.rowProducts();
    double[] faceMeans = Vectors.pick(means, positions);
    return vector -> {
      double[] product = products.times(curvature, positions, vector);
      Vectors.add(product, -Vectors.dot(faceMeans, vector), faceMeans);
      return product;
    };
  }

  /**
   * The preconditioner of a face that is wide and dense enough, or null. It serves while the face
   * stays.
   */
  @Nullable WideFace wide(int[] positions, WideFace.Curvature penalty) {
    int rows = curvature.length;
    if (reusable == null
        || rows > RowSystem.MOST_ROWS
        || positions.length < rows
        || positions.length - Vectors.nonzeros(penalty.diagonal()) > rows / 2) {
      return null;
    }
    ColumnList columns = pattern.columns.pick(positions);
    DenseProducts dense = reusable.dense(columns, rows, workers);
    if (dense != null && dense != wideProducts) {
      wide =
          new WideFace(
              columns,
              dense,
              curvature,
              centred,
              Vectors.pick(diagonal, positions),
              penalty,
              workers);
      wideProducts = dense;
    }
    return dense == null ? null : wide;
  }

  private double dot(int j, double[] vector) {
    double even = 0;
    double odd = 0;
    int end = starts[j + 1];
    int e = starts[j];
    for (; e < end - 1; e += 2) {
      even += values[e] * vector[rows[e]];
      odd += values[e + 1] * vector[rows[e + 1]];
    }
    return (e < end ? even + values[e] * vector[rows[e]] : even) + odd;
  }

  private void addTo(int j, double scale, double[] vector) {
    for (int e = starts[j], end = starts[j + 1]; e < end; e++) {
      vector[rows[e]] += scale * values[e];
    }
  }
}

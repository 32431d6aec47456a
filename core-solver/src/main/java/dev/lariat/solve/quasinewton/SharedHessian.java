package dev.lariat.solve.quasinewton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.solve.workingset.quadratic.Cluster;
import dev.lariat.solve.workingset.quadratic.Hessian;
import java.util.Arrays;

/**
 * The blocks AᵀDₖA of outputs that all have the same columns, never formed. One pass over a column
 * serves all outputs, and nothing is stored per entry. A variable is output · features + feature.
 */
final class SharedHessian implements Hessian {
  /** Gram matrices for all outputs may hold so many numbers together. */
  private static final long MOST_GRAM_NUMBERS = 1 << 24;

  private final ColumnList columns;
  private final int features;
  private final int outputs;

  /** D by row. Rows of their own let the compiler use vector instructions along the outputs. */
  private final double[][] curvature;

  /** By feature and output: AᵀDₖ·1 / √ΣDₖ, or 0 without centring. */
  private final double[][] means;

  private final double[][] diagonal;

  /** Whether this form suits the columns better than a Hessian for each output. */
  static boolean suits(StackedColumns columns) {
    ColumnList first = columns.byOutput().get(0);
    long squares = (long) first.columns() * first.columns();
    return columns.outputs() > 1
        && (2 * squares > first.entries() || squares * columns.outputs() > MOST_GRAM_NUMBERS)
        && columns.byOutput().stream().allMatch(own -> Arrays.equals(own.ids(), first.ids()));
  }

  SharedHessian(ColumnList columns, double[][] byOutput, boolean centred, Workers workers) {
    this.columns = columns;
    this.features = columns.columns();
    this.outputs = byOutput.length;
    this.curvature = new double[byOutput[0].length][outputs];
    for (int i = 0; i < curvature.length; i++) {
      for (int k = 0; k < outputs; k++) {
        curvature[i][k] = byOutput[k][i];
      }
    }
    this.means = new double[features][outputs];
    this.diagonal = new double[features][outputs];
    double[] perMean =
        Arrays.stream(byOutput)
            .mapToDouble(own -> centred ? 1 / Math.sqrt(Vectors.sum(own)) : 0)
            .toArray();
    workers.run(features, feature -> measure(feature, perMean));
  }

  private void measure(int feature, double[] perMean) {
    ColumnBlock block = columns.block(feature);
    int j = columns.position(feature);
    double[] sums = means[feature];
    double[] squares = diagonal[feature];
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      double value = block.value(e);
      double[] row = curvature[block.row(e)];
      for (int k = 0; k < outputs; k++) {
        sums[k] += value * row[k];
        squares[k] += value * value * row[k];
      }
    }
    for (int k = 0; k < outputs; k++) {
      sums[k] *= perMean[k];
      squares[k] = Math.max(squares[k] - sums[k] * sums[k], 1e-14 * squares[k]);
    }
  }

  @Override
  public double diagonal(int j) {
    return diagonal[j % features][j / features];
  }

  @Override
  public Cluster[] clusters() {
    return new Cluster[0];
  }

  @Override
  public Displacement displacement() {
    return new Batched();
  }

  @Override
  public Face face(int[] positions) {
    Image image = new Image();
    return vector -> {
      double[][] byFeature = new double[features][];
      for (int at = 0; at < positions.length; at++) {
        int feature = positions[at] % features;
        byFeature[feature] = byFeature[feature] == null ? new double[outputs] : byFeature[feature];
        byFeature[feature][positions[at] / features] = vector[at];
      }
      image.clear();
      for (int feature = 0; feature < features; feature++) {
        if (byFeature[feature] != null) {
          image.move(feature, byFeature[feature]);
        }
      }
      for (int feature = 0; feature < features; feature++) {
        if (byFeature[feature] != null) {
          image.slopes(feature, byFeature[feature]);
        }
      }
      double[] product = new double[positions.length];
      Arrays.setAll(product, at -> byFeature[positions[at] % features][positions[at] / features]);
      return product;
    };
  }

  /** A·d by row for a displacement d, and d's products with the means. */
  private final class Image {
    private final double[][] rows = new double[curvature.length][outputs];
    private final double[] alongMeans = new double[outputs];

    void clear() {
      Arrays.stream(rows).forEach(row -> Arrays.fill(row, 0));
      Arrays.fill(alongMeans, 0);
    }

    void slopes(int feature, double[] slopes) {
      Arrays.setAll(slopes, k -> -means[feature][k] * alongMeans[k]);
      ColumnBlock block = columns.block(feature);
      int j = columns.position(feature);
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        addProducts(slopes, block.value(e), curvature[block.row(e)], rows[block.row(e)]);
      }
    }

    void move(int feature, double[] amounts) {
      ColumnBlock block = columns.block(feature);
      int j = columns.position(feature);
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        Vectors.add(rows[block.row(e)], block.value(e), amounts);
      }
      addProducts(alongMeans, 1, means[feature], amounts);
    }
  }

  private static void addProducts(double[] sums, double scale, double[] left, double[] right) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += scale * left[k] * right[k];
    }
  }

  /**
   * Callers go through single variables. So a feature's slopes are taken together and kept until
   * the image changes, and moves wait until another feature's slope is asked for.
   */
  private final class Batched implements Displacement {
    private final Image image = new Image();
    private final double[][] slopes = new double[features][outputs];
    private final double[][] pending = new double[features][outputs];
    private final long[] takenAt = new long[features];
    private final boolean[] waits = new boolean[features];
    private final int[] waiting = new int[features];
    private int count;
    private long version;

    @Override
    public double slope(int j) {
      int feature = j % features;
      int k = j / features;
      if (count > (waits[feature] ? 1 : 0) || takenAt[feature] != version) {
        flush();
        image.slopes(feature, slopes[feature]);
        takenAt[feature] = version;
      }
      return slopes[feature][k] + diagonal[feature][k] * pending[feature][k];
    }

    @Override
    public void move(int j, double amount) {
      int feature = j % features;
      if (!waits[feature]) {
        waits[feature] = true;
        waiting[count++] = feature;
      }
      pending[feature][j / features] += amount;
    }

    private void flush() {
      for (int at = 0; at < count; at++) {
        image.move(waiting[at], pending[waiting[at]]);
        Arrays.fill(pending[waiting[at]], 0);
        waits[waiting[at]] = false;
      }
      version += count;
      count = 0;
    }
  }
}

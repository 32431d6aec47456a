package dev.lariat.base.blas;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies by AᵀDA for fairly dense columns, held as floats in units of their length: conjugate
 * gradients need only a direction, and floats halve what must be read.
 */
public final class DenseProducts {
  /** Each part of the columns has about so many numbers, and may go to another thread. */
  private static final int PART_NUMBERS = 1 << 19;

  private static final int PANEL_COLUMNS = 384;

  private final int rows;
  private final int width;
  private final float[][] parts;
  private final double[] lengths;
  private final Workers workers;

  /** The parts of an earlier instance, which is then void, are used again where they fit. */
  public DenseProducts(
      ColumnList columns, int rows, @Nullable DenseProducts earlier, Workers workers) {
    this.rows = rows;
    this.workers = workers;
    this.width = Math.max(1, PART_NUMBERS / rows);
    this.lengths = new double[columns.columns()];
    int count = (lengths.length + width - 1) / width;
    this.parts =
        earlier == null || earlier.rows != rows
            ? new float[count][]
            : Arrays.copyOf(earlier.parts, count);
    workers.run(count, part -> fill(columns, part));
  }

  private void fill(ColumnList columns, int part) {
    if (parts[part] == null) {
      parts[part] = new float[width * rows];
    } else {
      Arrays.fill(parts[part], 0, size(part) * rows, 0);
    }
    float[] matrix = parts[part];
    for (int k = 0; k < size(part); k++) {
      int j = part * width + k;
      ColumnBlock block = columns.block(j);
      int position = columns.position(j);
      lengths[j] = Math.sqrt(block.squaredNorm(position));
      double inverse = lengths[j] > 0 ? 1 / lengths[j] : 0;
      for (int e = block.start(position), end = block.start(position + 1); e < end; e++) {
        matrix[k * rows + block.row(e)] = (float) (block.value(e) * inverse);
      }
    }
  }

  private int size(int part) {
    return Math.min(width, lengths.length - part * width);
  }

  /** AᵀDA times the vector. With {@code centred}, A is taken around its columns' means under D. */
  public double[] times(double[] curvature, boolean centred, double[] vector) {
    double[] scores = image(vector);
    double mean = centred ? Vectors.dot(scores, curvature) / Vectors.sum(curvature) : 0;
    Arrays.setAll(scores, i -> curvature[i] * (scores[i] - mean));
    return dots(scores);
  }

  /** A times the vector. */
  public double[] image(double[] vector) {
    double[] scaled = new double[vector.length];
    Arrays.setAll(scaled, j -> vector[j] * lengths[j]);
    float[] narrow = new float[vector.length];
    double unit = narrow(scaled, narrow);
    float[][] images = new float[parts.length][rows];
    workers.run(
        parts.length,
        p ->
            Kernels.blas()
                .sgemv(
                    "N", rows, size(p), 1, parts[p], 0, rows, narrow, p * width, 1, 0, images[p], 0,
                    1));
    double[] scores = new double[rows];
    for (float[] image : images) {
      for (int i = 0; i < rows; i++) {
        scores[i] += unit * image[i];
      }
    }
    return scores;
  }

  /** Aᵀ times the vector. */
  public double[] dots(double[] vector) {
    float[] narrow = new float[rows];
    double unit = narrow(vector, narrow);
    float[] found = new float[lengths.length];
    workers.run(
        parts.length,
        p ->
            Kernels.blas()
                .sgemv(
                    "T", rows, size(p), 1, parts[p], 0, rows, narrow, 0, 1, 0, found, p * width,
                    1));
    double[] dots = new double[lengths.length];
    Arrays.setAll(dots, j -> found[j] * unit * lengths[j]);
    return dots;
  }

  /** A·W·Aᵀ by columns, for weights that are not negative. Only the upper triangle is right. */
  public double[] outerProducts(double[] weights) {
    double[] roots = new double[weights.length];
    Arrays.setAll(roots, j -> Math.sqrt(weights[j]) * lengths[j]);
    float[] factors = new float[roots.length];
    double unit = narrow(roots, factors);
    float[][] sums = new float[Math.min(2, parts.length)][rows * rows];
    workers.run(
        sums.length,
        half -> {
          float[] panel = new float[PANEL_COLUMNS * rows];
          for (int p = half; p < parts.length; p += sums.length) {
            for (int first = 0; first < size(p); first += PANEL_COLUMNS) {
              addOuterProducts(
                  p, first, Math.min(PANEL_COLUMNS, size(p) - first), factors, panel, sums[half]);
            }
          }
        });
    double[] kernel = new double[rows * rows];
    for (float[] sum : sums) {
      for (int at = 0; at < kernel.length; at++) {
        kernel[at] += unit * unit * sum[at];
      }
    }
    return kernel;
  }

  private void addOuterProducts(
      int part, int first, int count, float[] factors, float[] panel, float[] sum) {
    BLAS blas = Kernels.blas();
    System.arraycopy(parts[part], first * rows, panel, 0, count * rows);
    for (int k = 0; k < count; k++) {
      blas.sscal(rows, factors[part * width + first + k], panel, k * rows, 1);
    }
    if (blas instanceof NativeBLAS) {
      blas.ssyrk("U", "N", rows, count, 1, panel, 0, rows, 1, sum, 0, rows);
    } else {
      blas.sgemm("N", "T", rows, rows, count, 1, panel, 0, rows, panel, 0, rows, 1, sum, 0, rows);
    }
  }

  /** Copies the vector in units of its largest entry, and returns that. */
  private static double narrow(double[] vector, float[] into) {
    double unit = Vectors.largestSize(vector);
    for (int i = 0; i < vector.length && unit > 0; i++) {
      into[i] = (float) (vector[i] / unit);
    }
    return unit;
  }
}

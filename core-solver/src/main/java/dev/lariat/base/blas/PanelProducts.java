package dev.lariat.base.blas;

import dev.lariat.base.ThreadBuffer;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.Arrays;
import java.util.List;

/** Products AᵀDA of fairly dense columns: a panel of rows at a time is made dense for the BLAS. */
public final class PanelProducts {
  /** Panels begin at multiples of this many rows. One whose weights are all 0 costs nothing. */
  public static final int PANEL_ROWS = 512;

  private static final int PANELS_PER_PART = 12;
  private static final int SPARE_COLUMNS = 256;

  /** Below this share of non-zeros, a loop over pairs of entries beats the BLAS. */
  private static final double SPARSE_COLUMN = 0.15;

  private static final ThreadBuffer<double[]> PANEL = new ThreadBuffer<>();

  private PanelProducts() {}

  /**
   * The products of every column k with each column j from {@code known} on, for k ≤ j, at index k
   * + (j − known) · columns. The other places hold anything.
   */
  public static double[] of(ColumnList columns, int known, double[] weights, Workers workers) {
    return of(Kernels.blas(), columns, known, weights, workers);
  }

  static double[] of(BLAS blas, ColumnList columns, int known, double[] weights, Workers workers) {
    int size = columns.columns();
    int fresh = size - known;
    int[] panels = weightedPanels(weights);
    // Each part of the rows needs a panel and sums of its own.
    long most = Math.min(panels.length / PANELS_PER_PART, (1L << 22) / ((long) size * fresh));
    double[][] sums = new double[most >= 8 ? 8 : most >= 4 ? 4 : panels.length > 1 ? 2 : 1][];
    workers.run(
        sums.length,
        part -> {
          int from = (int) ((long) panels.length * part / sums.length);
          int to = (int) ((long) panels.length * (part + 1) / sums.length);
          sums[part] =
              accumulate(
                  blas, columns, known, weights, Arrays.copyOfRange(panels, from, to), workers);
        });
    for (int part = 1; part < sums.length; part++) {
      Vectors.add(sums[0], 1, sums[part]);
    }
    return sums[0];
  }

  private static double[] accumulate(
      BLAS blas, ColumnList columns, int known, double[] weights, int[] panels, Workers workers) {
    int size = columns.columns();
    int fresh = size - known;
    int height = Math.min(PANEL_ROWS, weights.length);
    // netlib checks the length of a product as if it began in the first row.
    double[] sum = new double[size * fresh + known];
    double[] panel = PANEL.take();
    if (panel == null || panel.length < height * size) {
      // Working sets grow.
      panel = new double[height * (size + Math.min(size, SPARE_COLUMNS))];
    }
    double[] roots = new double[height];
    int[] cursors = new int[0];
    int reached = -1;
    // Only a native library has a tuned symmetric product; netlib's Java tunes the general one.
    int general = blas instanceof NativeBLAS ? known : size;
    for (int first : panels) {
      workers.beat();
      int rows = Math.min(height, weights.length - first);
      for (int i = 0; i < rows; i++) {
        roots[i] = Math.sqrt(weights[first + i]);
      }
      cursors = first == reached ? cursors : columns.firstEntries(first);
      reached = first + rows;
      for (int j = 0; j < size; j++) {
        ColumnBlock block = columns.block(j);
        Arrays.fill(panel, j * height, (j + 1) * height, 0);
        cursors[j] =
            block.spread(
                columns.position(j), cursors[j], first, first + rows, roots, panel, j * height);
      }
      int at = known * height;
      if (general > 0) {
        blas.dgemm(
            "T", "N", general, fresh, rows, 1, panel, 0, height, panel, at, height, 1, sum, 0,
            size);
      }
      if (general < size) {
        blas.dsyrk("U", "T", fresh, rows, 1, panel, at, height, 1, sum, known, size);
      }
    }
    PANEL.leave(panel);
    return sum;
  }

  /**
   * Adds Σⱼ weights[j] · aⱼaⱼᵀ to a matrix of so many rows and columns, stored by columns. Only its
   * upper triangle is kept right.
   */
  public static void addOuterProducts(
      ColumnList columns, double[] weights, int rows, double[] matrix, Workers workers) {
    double[] panel = new double[rows * Math.min(SPARE_COLUMNS, weights.length)];
    double[] roots = new double[rows];
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int j = 0; j < weights.length; ) {
        workers.beat();
        int count = 0;
        for (; j < weights.length && count < SPARE_COLUMNS; j++) {
          if (sign * weights[j] > 0 && columns.size(j) < SPARSE_COLUMN * rows) {
            addOuterProduct(columns.block(j), columns.position(j), weights[j], rows, matrix);
          } else if (sign * weights[j] > 0) {
            ColumnBlock block = columns.block(j);
            int position = columns.position(j);
            Arrays.fill(roots, Math.sqrt(sign * weights[j]));
            Arrays.fill(panel, count * rows, (count + 1) * rows, 0);
            block.spread(position, block.start(position), 0, rows, roots, panel, count++ * rows);
          }
        }
        addSquare(panel, rows, count, sign, matrix);
      }
    }
  }

  /** The same for dense vectors of weight 1. */
  public static void addOuterProducts(List<double[]> vectors, double[] matrix, Workers workers) {
    for (int first = 0; first < vectors.size(); first += SPARE_COLUMNS) {
      workers.beat();
      int rows = vectors.get(0).length;
      int count = Math.min(SPARE_COLUMNS, vectors.size() - first);
      double[] panel = new double[rows * count];
      for (int k = 0; k < count; k++) {
        System.arraycopy(vectors.get(first + k), 0, panel, k * rows, rows);
      }
      addSquare(panel, rows, count, 1, matrix);
    }
  }

  /** PᵀP for a panel P of so many columns. */
  public static double[][] innerProducts(double[] panel, int rows, int count) {
    double[] flat = new double[count * count];
    if (count > 0) {
      Kernels.blas()
          .dgemm(
              "T", "N", count, count, rows, 1, panel, 0, rows, panel, 0, rows, 0, flat, 0, count);
    }
    double[][] products = new double[count][];
    Arrays.setAll(products, k -> Arrays.copyOfRange(flat, k * count, (k + 1) * count));
    return products;
  }

  /** Pᵀ times the vector, for a panel P of so many columns. */
  public static double[] dots(double[] panel, int count, double[] vector) {
    double[] dots = new double[count];
    int rows = vector.length;
    if (count > 0) {
      Kernels.blas().dgemv("T", rows, count, 1, panel, 0, rows, vector, 0, 1, 0, dots, 0, 1);
    }
    return dots;
  }

  /** The scale times a symmetric matrix, of which the upper triangle is read, times the vector. */
  public static double[] symmetricProduct(double[] matrix, double scale, double[] vector) {
    int rows = vector.length;
    double[] product = new double[rows];
    Kernels.blas().dsymv("U", rows, scale, matrix, 0, rows, vector, 0, 1, 0, product, 0, 1);
    return product;
  }

  /** Adds a panel times the factors to the vector. */
  public static void addProduct(double[] panel, double[] factors, double[] vector) {
    int rows = vector.length;
    if (factors.length > 0) {
      Kernels.blas()
          .dgemv("N", rows, factors.length, 1, panel, 0, rows, factors, 0, 1, 1, vector, 0, 1);
    }
  }

  private static void addSquare(double[] panel, int rows, int count, int sign, double[] matrix) {
    BLAS blas = Kernels.blas();
    if (count > 0 && blas instanceof NativeBLAS) {
      blas.dsyrk("U", "N", rows, count, sign, panel, 0, rows, 1, matrix, 0, rows);
    } else if (count > 0) {
      blas.dgemm(
          "N", "T", rows, rows, count, sign, panel, 0, rows, panel, 0, rows, 1, matrix, 0, rows);
    }
  }

  private static void addOuterProduct(
      ColumnBlock block, int j, double weight, int rows, double[] matrix) {
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      int at = block.row(e) * rows;
      double factor = weight * block.value(e);
      for (int other = block.start(j); other <= e; other++) {
        matrix[at + block.row(other)] += factor * block.value(other);
      }
    }
  }

  /** The first rows of the panels that have a weight above 0. */
  private static int[] weightedPanels(double[] weights) {
    int[] firsts = new int[weights.length / PANEL_ROWS + 1];
    int count = 0;
    for (long row = 0; row < weights.length; row++) {
      if (weights[(int) row] > 0) {
        firsts[count++] = (int) (row - row % PANEL_ROWS);
        row += PANEL_ROWS - 1 - row % PANEL_ROWS;
      }
    }
    return Arrays.copyOf(firsts, count);
  }
}

package dev.lariat.base.blas;

import dev.lariat.base.ThreadBuffer;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A few columns as a dense matrix of floats, each in units of its length. It is small enough to
 * stay in the cache between a product and its transpose. Callers keep their vectors near 1 in size.
 */
public final class FloatColumns {
  private static final int PANEL_COLUMNS = 256;

  private record Buffers(float[][] sums, float[][] panels) {}

  private static final ThreadBuffer<Buffers> BUFFERS = new ThreadBuffer<>();

  private final int rows;
  private final float[] matrix;
  private final double[] lengths;

  /** The term weight · uuᵀ, where u is a column in units of its length. */
  public record OuterProduct(FloatColumns columns, int column, double weight) {}

  public FloatColumns(ColumnList columns, int[] positions, int rows) {
    this.rows = rows;
    this.matrix = new float[rows * positions.length];
    this.lengths = new double[positions.length];
    for (int k = 0; k < positions.length; k++) {
      ColumnBlock block = columns.block(positions[k]);
      int j = columns.position(positions[k]);
      lengths[k] = Math.sqrt(block.squaredNorm(j));
      double inverse = lengths[k] > 0 ? 1 / lengths[k] : 0;
      for (int e = block.start(j), end = block.start(j + 1); e < end; e++) {
        matrix[k * rows + block.row(e)] = (float) (block.value(e) * inverse);
      }
    }
  }

  public int columns() {
    return lengths.length;
  }

  public double length(int column) {
    return lengths[column];
  }

  /** Sets {@code out} to the unit columns' products with the vector. */
  public void dots(float[] vector, float[] out) {
    Kernels.blas().sgemv("T", rows, columns(), 1, matrix, 0, rows, vector, 0, 1, 0, out, 0, 1);
  }

  /** Adds the unit columns times the coefficients to the vector. */
  public void addProduct(float[] coefficients, float[] vector) {
    Kernels.blas()
        .sgemv("N", rows, columns(), 1, matrix, 0, rows, coefficients, 0, 1, 1, vector, 0, 1);
  }

  /** Adds the terms to a matrix of rows × rows. Only its upper triangle is kept right. */
  public static void add(List<OuterProduct> terms, int rows, double[] matrix, Workers workers) {
    double unit = terms.stream().mapToDouble(term -> Math.abs(term.weight())).max().orElse(0);
    int parts = terms.size() > PANEL_COLUMNS / 2 ? 2 : 1;
    Buffers spare = BUFFERS.take();
    Buffers buffers =
        spare != null && spare.sums()[0].length == rows * rows
            ? spare
            : new Buffers(new float[2][rows * rows], new float[2][rows * PANEL_COLUMNS]);
    workers.run(
        parts,
        part -> {
          List<OuterProduct> own =
              terms.subList(terms.size() * part / parts, terms.size() * (part + 1) / parts);
          sum(own, unit, buffers.panels()[part], buffers.sums()[part], workers);
        });
    for (float[] sum : Arrays.copyOf(buffers.sums(), parts)) {
      for (int i = 0; i < rows; i++) {
        for (int at = i * rows; at <= i * rows + i; at++) {
          matrix[at] += unit * sum[at];
        }
      }
    }
    BUFFERS.leave(buffers);
  }

  private static void sum(
      List<OuterProduct> terms, double unit, float[] panel, float[] sum, Workers workers) {
    BLAS blas = Kernels.blas();
    int rows = panel.length / PANEL_COLUMNS;
    Arrays.fill(sum, 0);
    for (int sign = -1; sign <= 1; sign += 2) {
      List<OuterProduct> signed = new ArrayList<>();
      for (OuterProduct term : terms) {
        if (sign * term.weight() > 0) {
          signed.add(term);
        }
      }
      for (int first = 0; first < signed.size(); first += PANEL_COLUMNS) {
        workers.beat();
        int count = Math.min(PANEL_COLUMNS, signed.size() - first);
        for (int k = 0; k < count; k++) {
          OuterProduct term = signed.get(first + k);
          System.arraycopy(term.columns().matrix, term.column() * rows, panel, k * rows, rows);
          blas.sscal(rows, (float) Math.sqrt(sign * term.weight() / unit), panel, k * rows, 1);
        }
        if (blas instanceof NativeBLAS) {
          blas.ssyrk("U", "N", rows, count, sign, panel, 0, rows, 1, sum, 0, rows);
        } else {
          blas.sgemm(
              "N", "T", rows, rows, count, sign, panel, 0, rows, panel, 0, rows, 1, sum, 0, rows);
        }
      }
    }
  }
}

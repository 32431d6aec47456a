package dev.lariat.base.blas;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import java.util.Arrays;

/**
 * A dense copy of √D·A for a list of short columns that grows a few at a time, as on a path. It
 * spares {@link PanelProducts#of} making all of them dense again for each few.
 */
public final class GrowingPanel {
  /** The copy takes at most 24 MB, with its spare room. */
  private static final int MOST_NUMBERS = 1 << 21;

  /** With more new columns, the products cost far more than the copy. */
  private static final int MOST_FRESH = 64;

  /** Fewer multiplications are not worth a second thread. */
  private static final int WORK_PER_TASK = 1 << 18;

  private double[] panel = new double[0];
  private int rows;
  private int count;

  /** Whether this is the better way from so many known columns to all. */
  public static boolean suits(int known, int columns, int rows) {
    return columns - known <= Math.min(known, MOST_FRESH) && (long) columns * rows <= MOST_NUMBERS;
  }

  /** Forgets the columns, as it must when the weights change. */
  public void clear() {
    count = 0;
  }

  /** Follows a renumbering in which the ascending positions become 0, 1, … and the others go. */
  public void keep(int[] kept) {
    int next = 0;
    for (; next < kept.length && kept[next] < count; next++) {
      System.arraycopy(panel, kept[next] * rows, panel, next * rows, rows);
    }
    count = next;
  }

  /** {@link PanelProducts#of}, for a list that begins with the columns of the calls before. */
  public double[] products(ColumnList columns, int known, double[] weights, Workers workers) {
    append(columns, weights);
    int fresh = count - known;
    // netlib checks the length of a product as if it began in the first row.
    double[] products = new double[count * (fresh + 1)];
    int parts = (long) count * fresh * rows >= 2 * WORK_PER_TASK ? 2 : 1;
    workers.run(
        parts,
        part -> {
          int from = count * part / parts;
          int width = count * (part + 1) / parts - from;
          int left = from * rows;
          int right = known * rows;
          Kernels.blas()
              .dgemm(
                  "T", "N", width, fresh, rows, 1, panel, left, rows, panel, right, rows, 0,
                  products, from, count);
        });
    return products;
  }

  private void append(ColumnList columns, double[] weights) {
    rows = weights.length;
    int numbers = columns.columns() * rows;
    if (panel.length < numbers) {
      panel = Arrays.copyOf(panel, numbers + numbers / 2);
    }
    double[] roots = new double[rows];
    for (int i = 0; i < rows; i++) {
      roots[i] = Math.sqrt(weights[i]);
    }
    Arrays.fill(panel, count * rows, numbers, 0);
    for (; count < columns.columns(); count++) {
      ColumnBlock block = columns.block(count);
      int j = columns.position(count);
      block.spread(j, block.start(j), 0, rows, roots, panel, count * rows);
    }
  }
}

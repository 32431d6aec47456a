package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.GrowingPanel;
import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Gram matrix that grows with the working set. A column gets a slot when it is first seen, and
 * keeps it until too many slots are idle.
 */
final class Gram {
  /** From this share of non-zero entries on, dense panels beat sparse loops. */
  private static final double DENSE = 0.12;

  /** So few new columns are quicker multiplied with the others one at a time, over all rows. */
  private static final int FEW = 3;

  /** So few products are copied before a second thread has woken. */
  private static final int FEW_PRODUCTS = 1 << 15;

  private final boolean centred;
  private final Workers workers;
  private final @Nullable FaceFactor factor;
  private final GrowingPanel panel = new GrowingPanel();
  private double[] curvature = new double[0];
  private double perMean;
  private ColumnList slots = ColumnList.EMPTY;
  private double[][] rows = new double[0][];
  private double[] means = new double[0];

  Gram(boolean centred, @Nullable FaceFactor factor, Workers workers) {
    this.factor = factor;
    this.centred = centred;
    this.workers = workers;
  }

  /**
   * The Hessian of these columns. It is void after the next call. Another array of curvatures
   * empties all slots, but keeps their memory.
   */
  Hessian cover(ColumnList columns, double[] rowCurvature) {
    if (rowCurvature != curvature) {
      curvature = rowCurvature;
      perMean = centred ? 1 / Math.sqrt(Vectors.sum(curvature)) : 0;
      slots = ColumnList.EMPTY;
      panel.clear();
      if (factor != null) {
        factor.clear();
      }
    }
    int[] places = new int[slots.columns()];
    Arrays.setAll(places, slot -> Arrays.binarySearch(columns.ids(), slots.ids()[slot]));
    int[] used = IntStream.range(0, places.length).filter(slot -> places[slot] >= 0).toArray();
    int[] slotOf = new int[columns.columns()];
    Arrays.fill(slotOf, -1);
    int fresh = columns.columns() - used.length;
    boolean keepIdle =
        slots.columns() + fresh <= capacity() && slots.columns() <= 1.3 * used.length;
    if (!keepIdle) {
      compact(used, columns.columns() + (slots.columns() == 0 ? 0 : columns.columns() / 4));
    }
    for (int u = 0; u < used.length; u++) {
      slotOf[places[used[u]]] = keepIdle ? used[u] : u;
    }
    int known = slots.columns();
    int[] added = longestFirst(columns, slotOf);
    for (int k = 0; k < fresh; k++) {
      slotOf[added[k]] = known + k;
    }
    if (fresh > 0) {
      slots = ColumnList.concat(List.of(slots, columns.pick(added)));
      extend(known);
    }
    return new GramHessian(rows, slots.columns(), slotOf, factor, workers);
  }

  /**
   * The columns without a slot. Most pairs in a sparse row have a long column, so these come first,
   * and the sums that are used most share their cache lines.
   */
  private static int[] longestFirst(ColumnList columns, int[] slotOf) {
    long[] keys = new long[slotOf.length];
    int count = 0;
    for (int j = 0; j < slotOf.length; j++) {
      if (slotOf[j] < 0) {
        keys[count++] = (long) -columns.size(j) << 32 | j;
      }
    }
    Arrays.sort(keys, 0, count);
    int[] positions = new int[count];
    for (int k = 0; k < count; k++) {
      positions[k] = (int) keys[k];
    }
    return positions;
  }

  private int capacity() {
    return rows.length;
  }

  private void compact(int[] used, int capacity) {
    double[][] old = rows;
    rows = new double[capacity][];
    for (int u = 0; u < used.length; u++) {
      rows[u] = pick(old[used[u]], used, capacity);
    }
    means = pick(means, used, capacity);
    slots = slots.pick(used);
    panel.keep(used);
    if (factor != null) {
      factor.renumber(used);
    }
  }

  private static double[] pick(double[] row, int[] used, int capacity) {
    double[] picked = new double[capacity];
    for (int u = 0; u < used.length; u++) {
      picked[u] = row[used[u]];
    }
    return picked;
  }

  private void extend(int known) {
    int size = slots.columns();
    for (int j = known; j < size; j++) {
      if (rows[j] == null) {
        rows[j] = new double[capacity()];
      } else {
        Arrays.fill(rows[j], 0);
      }
    }
    if (perMean != 0) {
      double[] sums = slots.from(known).dots(curvature, workers);
      for (int j = known; j < size; j++) {
        means[j] = perMean * sums[j - known];
      }
    }
    boolean dense =
        slots.entries() > DENSE * size * curvature.length
            && (long) size * curvature.length > 1 << 11;
    // Only the driver's matrix, which has a factor, lasts long enough to repay a copy.
    if (dense && factor != null && GrowingPanel.suits(known, size, curvature.length)) {
      copyRows(panel.products(slots, known, curvature, workers), known);
    } else if (size - known <= FEW && 2L * Vectors.nonzeros(curvature) > curvature.length) {
      for (int j = known; j < size; j++) {
        System.arraycopy(slots.dots(weighted(j), workers), 0, rows[j], 0, j + 1);
      }
    } else if (dense) {
      copyRows(PanelProducts.of(slots, known, curvature, workers), known);
    } else {
      SparseProducts.addTo(rows, slots, known, curvature, workers);
    }
    Workers sharing = (long) size * (size - known) < FEW_PRODUCTS ? Workers.SERIAL : workers;
    sharing.run(
        (size - known + 15) / 16,
        tile -> mirror(known + 16 * tile, Math.min(size, known + 16 * tile + 16)));
  }

  private void copyRows(double[] products, int known) {
    int size = slots.columns();
    for (int j = known; j < size; j++) {
      System.arraycopy(products, (j - known) * size, rows[j], 0, j + 1);
    }
  }

  /** The slot's column times the curvatures, as a dense vector. */
  private double[] weighted(int slot) {
    double[] column = new double[curvature.length];
    ColumnBlock block = slots.block(slot);
    int j = slots.position(slot);
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      column[block.row(e)] = curvature[block.row(e)] * block.value(e);
    }
    return column;
  }

  /** Centres the products of the slots from {@code from} to {@code to}, and copies them across. */
  private void mirror(int from, int to) {
    for (int j = from; j < to && perMean != 0; j++) {
      double[] row = rows[j];
      double squares = row[j];
      for (int k = 0; k <= j; k++) {
        row[k] -= means[k] * means[j];
      }
      row[j] = Math.max(row[j], 1e-14 * squares);
    }
    for (int k = 0; k < to; k++) {
      copyColumn(k, Math.max(from, k + 1), to);
    }
  }

  private void copyColumn(int k, int from, int to) {
    double[] row = rows[k];
    for (int j = from; j < to; j++) {
      row[j] = rows[j][k];
    }
  }
}

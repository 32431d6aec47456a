package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowMajor;
import java.util.Arrays;
import java.util.List;

/**
 * Finds correlated columns from a few entries of each. A column keeps the rows whose hash is below
 * a level set by its length, so two columns on nearly the same rows keep nearly the same ones.
 */
public final class Sketches {
  private static final int KEPT = 32;

  /** In a row that many sketches keep, each is compared with this many of the others. */
  private static final int MOST_PARTNERS = 128;

  private Sketches() {}

  /** The sketch of each column, scaled to length 1, under the column's id. */
  public static ColumnBlock of(ColumnList columns, Workers workers) {
    int[] cuts = columns.cuts(8);
    ColumnBlock[] parts = new ColumnBlock[cuts.length - 1];
    workers.run(parts.length, c -> parts[c] = of(columns, cuts[c], cuts[c + 1]));
    return ColumnBlock.merge(List.of(parts));
  }

  private static ColumnBlock of(ColumnList columns, int from, int to) {
    int[] starts = new int[to - from + 1];
    int[] rows = new int[256];
    double[] values = new double[256];
    for (int j = from; j < to; j++) {
      int at = starts[j - from];
      if (at + 2 * KEPT > rows.length) {
        rows = Arrays.copyOf(rows, 2 * rows.length);
        values = Arrays.copyOf(values, rows.length);
      }
      starts[j - from + 1] = sketch(columns.block(j), columns.position(j), rows, values, at);
    }
    return ColumnBlock.of(Arrays.copyOfRange(columns.ids(), from, to), starts, rows, values);
  }

  private static int sketch(ColumnBlock block, int j, int[] rows, double[] values, int from) {
    long level = ((long) KEPT << 32) / Math.max(1, block.size(j));
    int at = from;
    double squares = 0;
    for (int e = block.start(j), end = block.start(j + 1); e < end && at < from + 2 * KEPT; e++) {
      if (Seeds.mix(block.row(e)) >>> 32 < level) {
        rows[at] = block.row(e);
        values[at] = block.value(e);
        squares += values[at] * values[at];
        at++;
      }
    }
    for (int e = from; e < at && squares > 0; e++) {
      values[e] /= Math.sqrt(squares);
    }
    return at;
  }

  /** The pairs of similar sketches. */
  public static Linkage link(ColumnBlock sketches, int rows) {
    RowMajor byRow = RowMajor.of(sketches, rows);
    Linkage linkage = new Linkage(sketches.columns());
    int[] seen = new int[rows];
    double[] products = new double[sketches.columns()];
    int[] touched = new int[2 * KEPT * MOST_PARTNERS + 1];
    for (int j = 0; j < sketches.columns(); j++) {
      int count = compare(sketches, j, byRow, seen, products, touched);
      for (int t = 0; t < count; t++) {
        linkage.add(j, touched[t], Math.abs(products[touched[t]]));
        products[touched[t]] = 0;
      }
    }
    return linkage;
  }

  /** Adds up the products of sketch j with earlier ones, and returns how many it touched. */
  private static int compare(
      ColumnBlock sketches, int j, RowMajor byRow, int[] seen, double[] products, int[] touched) {
    int count = 0;
    for (int e = sketches.start(j); e < sketches.start(j + 1); e++) {
      int row = sketches.row(e);
      double value = sketches.value(e);
      int end = byRow.starts()[row] + seen[row]++;
      for (int at = Math.max(byRow.starts()[row], end - MOST_PARTNERS); at < end; at++) {
        int other = byRow.columns()[at];
        touched[count] = other;
        count += products[other] == 0 ? 1 : 0;
        products[other] += value * byRow.values()[at];
      }
    }
    return count;
  }
}

package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Targets;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The strata of survival data. The loss ignores what a column varies by between strata, which in a
 * matched design is nearly all of it. So a step's model is made from columns that are centred
 * within each stratum.
 *
 * @param stratumOf each row's, from 0; empty if there are no strata
 * @param rows the rows by stratum
 * @param starts where each stratum begins among them, and where the last ends
 */
record Strata(int[] stratumOf, int[] rows, int[] starts) implements Serializable {
  /**
   * A column is left as it is if centring would fill in more entries than this many times its own.
   */
  private static final int MOST_FILL = 4;

  /**
   * A little of the mean stays, so that a column that is constant in each stratum keeps a
   * curvature.
   */
  private static final double TAKEN = 1 - 1e-5;

  static Strata of(Targets targets) {
    int[] rows =
        targets.strata() == null
            ? new int[0]
            : Vectors.sortedBy(IntStream.range(0, targets.rows()).toArray(), targets::stratum);
    int[] starts =
        IntStream.rangeClosed(0, rows.length)
            .filter(
                at ->
                    at == 0
                        || at == rows.length
                        || targets.stratum(rows[at]) != targets.stratum(rows[at - 1]))
            .toArray();
    int[] stratumOf = new int[rows.length];
    for (int s = 0; s + 1 < starts.length; s++) {
      for (int at = starts[s]; at < starts[s + 1]; at++) {
        stratumOf[rows[at]] = s;
      }
    }
    return new Strata(stratumOf, rows, starts);
  }

  /** The columns less their means in each stratum, under the first output's curvature. */
  StackedColumns centred(StackedColumns columns, double[][] curvature) {
    if (rows.length == 0) {
      return columns;
    }
    double[] totals = new double[starts.length - 1];
    for (int i = 0; i < rows.length; i++) {
      totals[stratumOf[i]] += curvature[0][i];
    }
    ColumnList all = columns.byOutput().get(0);
    Centring centring =
        new Centring(curvature[0], totals, new double[totals.length], new double[rows.length]);
    List<ColumnList> each =
        IntStream.range(0, all.columns())
            .mapToObj(j -> centred(all.pick(new int[] {j}), centring))
            .toList();
    return new StackedColumns(
        columns.variables(), List.of(ColumnList.concat(each)), columns.scales());
  }

  /** The last two are buffers by stratum and by row, which are 0 between columns. */
  private record Centring(double[] weights, double[] totals, double[] sums, double[] dense) {}

  private ColumnList centred(ColumnList column, Centring with) {
    ColumnBlock block = column.block(0);
    int j = column.position(0);
    int[] filled = filled(block, j);
    if (filled.length == 0) {
      return column;
    }
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      int row = block.row(e);
      with.dense()[row] = block.value(e);
      with.sums()[stratumOf[row]] += with.weights()[row] * block.value(e);
    }
    double[] values = new double[filled.length];
    for (int at = 0; at < filled.length; at++) {
      int s = stratumOf[filled[at]];
      double mean = with.totals()[s] > 0 ? with.sums()[s] / with.totals()[s] : 0;
      values[at] = with.dense()[filled[at]] - TAKEN * mean;
    }
    for (int row : filled) {
      with.dense()[row] = 0;
      with.sums()[stratumOf[row]] = 0;
    }
    return ColumnList.of(
        ColumnBlock.of(column.ids(), new int[] {0, filled.length}, filled, values));
  }

  /** The ascending rows of the strata that a column touches, or none if they are too many. */
  private int[] filled(ColumnBlock block, int j) {
    long most = (long) MOST_FILL * block.size(j);
    if (rows.length <= most) {
      return IntStream.range(0, rows.length).toArray();
    }
    int[] touched =
        IntStream.range(block.start(j), block.start(j + 1))
            .map(e -> stratumOf[block.row(e)])
            .sorted()
            .distinct()
            .toArray();
    return Arrays.stream(touched).mapToLong(s -> starts[s + 1] - starts[s]).sum() > most
        ? new int[0]
        : Arrays.stream(touched)
            .flatMap(s -> Arrays.stream(rows, starts[s], starts[s + 1]))
            .sorted()
            .toArray();
  }
}

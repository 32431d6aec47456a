package dev.lariat.solve.quasinewton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.WorkingSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The columns of some variables. A feature's column is held once, however many outputs use it.
 *
 * @param variables their ids; the values are of no concern here
 * @param scales sⱼ, stacked
 */
record StackedColumns(Stacked variables, List<ColumnList> byOutput, double[] scales) {
  /** Work on fewer entries than this is not worth a second thread. */
  private static final int FEW_ENTRIES = 100_000;

  /** The variables' columns among those given, which are centred already. */
  static StackedColumns of(Stacked variables, ColumnList columns, double[] scales) {
    Coefficients byFeature = new Coefficients(columns.ids(), scales);
    return new StackedColumns(
        variables,
        IntStream.range(0, variables.outputs())
            .mapToObj(
                k -> columns.pick(SortedIds.positions(variables.output(k).ids(), columns.ids())))
            .toList(),
        variables.filledFrom(Stacked.of(variables.outputs(), k -> byFeature)).values());
  }

  /** The columns of variables that the partition has. They are kept between rounds. */
  static StackedColumns of(Partition partition, ColumnRules rules, Stacked variables) {
    return partition.memo(
        StackedColumns.class,
        new Object[] {rules.token(), variables.ids(), variables.starts()},
        () -> {
          WorkingSet set = WorkingSet.of(partition, rules, variables.features());
          return of(variables, ColumnList.of(set.columns()), set.scales());
        });
  }

  int outputs() {
    return byOutput.size();
  }

  int start(int output) {
    return variables.starts()[output];
  }

  Penalty penalty(ColumnRules rules, double lambda) {
    return variables.penalty(rules.shape(), lambda, scales);
  }

  /** Each column times its output's vector. */
  double[] dots(double[][] vectors, Workers workers) {
    double[] dots = new double[variables.size()];
    forEachOutput(
        workers,
        (k, own) -> {
          double[] part = byOutput.get(k).dots(vectors[k], own);
          System.arraycopy(part, 0, dots, start(k), part.length);
        });
    return dots;
  }

  /** Sets each output's scores to those of {@code from}, plus A·x, plus its shift. */
  void move(double[][] from, double[] x, double[] shifts, double[][] scores, Workers workers) {
    forEachOutput(
        workers,
        (k, own) -> {
          System.arraycopy(from[k], 0, scores[k], 0, from[k].length);
          Vectors.shift(scores[k], shifts[k]);
          byOutput.get(k).addProduct(variables.part(x, k), scores[k], own);
        });
  }

  /** A·x for each output, as a partition returns it. */
  List<RowVector> products(double[] x, int rows) {
    return IntStream.range(0, outputs())
        .mapToObj(
            k -> {
              double[] part = variables.part(x, k);
              return Vectors.nonzeros(part) == 0
                  ? RowVector.ZERO
                  : RowVector.of(byOutput.get(k).product(part, rows, Workers.SERIAL));
            })
        .toList();
  }

  /** Shares the threads among several outputs, or gives them all to a single one. */
  void forEachOutput(Workers workers, BiConsumer<Integer, Workers> task) {
    if (outputs() == 1) {
      task.accept(0, workers);
    } else {
      long entries = 0;
      for (int k = 0; k < outputs() && entries < FEW_ENTRIES; k++) {
        entries += byOutput.get(k).entries();
      }
      (entries < FEW_ENTRIES ? Workers.SERIAL : workers)
          .run(outputs(), k -> task.accept(k, Workers.SERIAL));
    }
  }
}

package dev.lariat.solve.common;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.engine.Partition;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.List;

/**
 * The columns that a partition's state names, in memory and in the state's order.
 *
 * @param stored the columns as the input has them
 * @param columns the same less their centres; see {@link ColumnRules}
 */
public record WorkingSet(
    ColumnBlock stored, ColumnBlock columns, double[] scales, double[] centres) {

  /** The working set of these ids, which the partition must have. It is kept between rounds. */
  public static WorkingSet of(Partition partition, ColumnRules rules, long[] ids) {
    return partition.memo(
        WorkingSet.class,
        new Object[] {rules.token(), ids},
        () -> of(rules, fetch(partition, ids)));
  }

  private static WorkingSet of(ColumnRules rules, ColumnBlock stored) {
    double[] centres = rules.centres(stored);
    return new WorkingSet(stored, rules.centred(stored, centres), rules.scales(stored), centres);
  }

  /** Reads from a stream only what the last working set lacks. */
  private static ColumnBlock fetch(Partition partition, long[] ids) {
    if (ids.length == partition.columns().columns()) {
      return partition.columns().whole();
    }
    WorkingSet last = partition.latest(WorkingSet.class);
    if (last == null || partition.columns().resident()) {
      return partition.columns().select(ids);
    }
    ColumnBlock kept = last.stored.select(last.stored.positionsOf(ids));
    return ColumnBlock.merge(
        List.of(kept, partition.columns().select(SortedIds.without(ids, kept.ids()))));
  }

  public Penalty penalty(ColumnRules rules, double lambda) {
    return rules.penalty(lambda, columns.ids(), scales);
  }

  /** These columns times the coefficients. */
  public RowVector product(double[] x, int rows) {
    if (Arrays.stream(x).allMatch(value -> value == 0)) {
      return RowVector.ZERO;
    }
    double[] product = new double[rows];
    columns.addProduct(x, product);
    return RowVector.of(product);
  }
}

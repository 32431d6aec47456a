package dev.lariat.solve.common;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Sets a partition's first state: the given coefficients, brought within the bounds. The working
 * set is all columns, or else those that are non-zero or free. Returns Ax, and replies Σ centreⱼ ·
 * xⱼ.
 */
record Start(ColumnRules rules, Shared<Coefficients> given, boolean allColumns)
    implements Step<Reply.Scalar> {
  /** Whether a start from 0 needs any column in its working set. */
  static boolean needed(PenaltyShape shape) {
    return shape.excludesZero() || shape.factors().any(factor -> factor == 0);
  }

  @Override
  public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
    PenaltyShape shape = rules.shape();
    boolean all = allColumns || shape.boundsOf(0).excludeZeroForOthers();
    long[] ids = (all ? partition.columns().whole() : partition.columns().select(wanted())).ids();
    WorkingSet set = WorkingSet.of(partition, rules, ids);
    Penalty penalty = set.penalty(rules, 1);
    double[] x = penalty.clipped(given.get().at(ids));
    return new Outcome<>(
        new PartitionState(ids, x),
        new Reply.Scalar(Vectors.dot(set.centres(), x)),
        set.product(x, partition.rows()));
  }

  private long[] wanted() {
    PenaltyShape shape = rules.shape();
    long[] special =
        LongStream.concat(
                Arrays.stream(shape.factors().listed().ids())
                    .filter(id -> shape.factors().get(id) == 0),
                Arrays.stream(shape.boundsOf(0).listed())
                    .filter(id -> shape.lower().get(id) > 0 || shape.upper().get(id) < 0))
            .sorted()
            .distinct()
            .toArray();
    return SortedIds.union(special, given.get().ids());
  }
}

package dev.lariat.solve.reference;

import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Loss;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.WorkingSet;
import java.io.Serializable;

/** What a partition needs, in every step of one solve, to set up its {@link LocalProblem}. */
record Subproblems(
    ColumnRules rules, double lambda, Loss loss, Shared<Rows> rows, boolean centred, double sigma)
    implements Serializable {

  WorkingSet columns(Partition partition, PartitionState state) {
    return WorkingSet.of(partition, rules, state.ids());
  }

  BlockLayout layout(Partition partition, PartitionState state) {
    return partition.memo(
        BlockLayout.class,
        new Object[] {rules.token(), lambda},
        () -> {
          WorkingSet set = columns(partition, state);
          return new BlockLayout(set.columns(), set.penalty(rules, lambda), rows.get(), centred);
        });
  }
}

package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.WorkingSet;
import java.util.Arrays;

/**
 * Sets a partition's first state: the given coefficients, brought within the bounds. Returns A·x
 * for each output.
 */
record StackedStart(ColumnRules rules, Shared<Stacked> given)
    implements Step<StackedStart.Centres> {
  /** Σ centreⱼ · xⱼ for each output. */
  record Centres(double[] products) implements Reply {
    @Override
    public long bytes() {
      return 8L * products.length;
    }
  }

  @Override
  public Outcome<Centres> apply(Partition partition, PartitionState state) {
    PenaltyShape shape = rules.shape();
    long[] bounded =
        shape.excludesZero()
            ? SortedIds.union(shape.lower().listed().ids(), shape.upper().listed().ids())
            : new long[0];
    long[] ids =
        shape.lower().others() > 0 || shape.upper().others() < 0
            ? partition.columns().whole().ids()
            : partition.columns().select(SortedIds.union(given.get().features(), bounded)).ids();
    WorkingSet set = WorkingSet.of(partition, rules, ids);
    int outputs = given.get().outputs();
    Stacked x =
        Stacked.of(
            outputs,
            k -> {
              double[] values = given.get().output(k).at(ids);
              return new Coefficients(ids, set.penalty(rules, 1).clipped(values));
            });
    double[] centreProducts = new double[outputs];
    Arrays.setAll(centreProducts, k -> Vectors.dot(set.centres(), x.part(x.values(), k)));
    return new Outcome<>(
        x.state(),
        new Centres(centreProducts),
        StackedColumns.of(partition, rules, x).products(x.values(), partition.rows()));
  }
}

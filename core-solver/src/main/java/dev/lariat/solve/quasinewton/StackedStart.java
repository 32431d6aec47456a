package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Bounds;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.WorkingSet;
import java.util.Arrays;
import java.util.List;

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
    List<Bounds> forcing = rules.shape().bounds().stream().filter(Bounds::excludeZero).toList();
    long[] wanted =
        forcing.stream().map(Bounds::listed).reduce(given.get().features(), SortedIds::union);
    long[] ids =
        forcing.stream().anyMatch(Bounds::excludeZeroForOthers)
            ? partition.columns().whole().ids()
            : partition.columns().select(wanted).ids();
    WorkingSet set = WorkingSet.of(partition, rules, ids);
    int outputs = given.get().outputs();
    Stacked x =
        Stacked.of(
            outputs,
            k -> {
              Penalty own = new Penalty(rules.shape(), 1, ids, set.scales(), j -> k);
              return new Coefficients(ids, own.clipped(given.get().output(k).at(ids)));
            });
    double[] centreProducts = new double[outputs];
    Arrays.setAll(centreProducts, k -> Vectors.dot(set.centres(), x.part(x.values(), k)));
    return new Outcome<>(
        x.state(),
        new Centres(centreProducts),
        StackedColumns.of(partition, rules, x).products(x.values(), partition.rows()));
  }
}

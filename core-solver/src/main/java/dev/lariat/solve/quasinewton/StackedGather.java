package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Run;
import java.util.ArrayList;
import java.util.List;

/** Brings the working set to the driver. Columns of the last one are not fetched again. */
final class StackedGather {
  private final Run run;
  private final ColumnRules rules;
  private final int outputs;
  private ColumnList held = ColumnList.EMPTY;
  private Coefficients scales = Coefficients.NONE;

  StackedGather(Run run, ColumnRules rules, int outputs) {
    this.run = run;
    this.rules = rules;
    this.outputs = outputs;
  }

  /** The working set in one round. Its variables carry the states' coefficients. */
  StackedColumns fetch() {
    Exchange<Fetched> exchange;
    try (Shared<long[]> known = run.partitions().share(held.ids())) {
      exchange = run.exchange("gather", new Fetch(rules, outputs, known));
    }
    Stacked variables = Stacked.join(exchange.each(Fetched::variables));
    long[] features = variables.features();
    List<ColumnList> columns = new ArrayList<>(exchange.each(Fetched::columns));
    List<Coefficients> allScales = new ArrayList<>(exchange.each(Fetched::scales));
    columns.add(held);
    allScales.add(scales);
    held = ColumnList.collect(features, columns);
    scales = new Coefficients(features, Coefficients.join(allScales).at(features));
    return StackedColumns.of(variables, held, scales.values());
  }

  void clear() {
    held = ColumnList.EMPTY;
    scales = Coefficients.NONE;
  }

  /** A partition's variables, and the centred columns that the driver lacks with their scales. */
  private record Fetched(Stacked variables, ColumnList columns, Coefficients scales)
      implements Reply.View {
    @Override
    public long bytes() {
      return variables.bytes() + columns.bytes() + scales.bytes();
    }

    @Override
    public Fetched detached() {
      return new Fetched(variables, ColumnList.of(columns.toBlock()), scales);
    }
  }

  private record Fetch(ColumnRules rules, int outputs, Shared<long[]> known)
      implements Step<Fetched> {
    @Override
    public Outcome<Fetched> apply(Partition partition, PartitionState state) {
      Stacked variables = Stacked.of(state, outputs);
      ColumnList fresh =
          partition.columns().view(SortedIds.without(variables.features(), known.get()));
      double[] scales = new double[fresh.columns()];
      List<ColumnList> sources = new ArrayList<>(List.of(fresh));
      for (int j = 0; j < scales.length; j++) {
        ColumnBlock block = fresh.block(j);
        scales[j] = rules.scale(block, fresh.position(j));
        double centre = rules.centre(block, fresh.position(j));
        if (centre != 0) {
          sources.add(ColumnList.of(rules.centred(block, fresh.position(j), centre)));
        }
      }
      ColumnList columns = ColumnList.collect(fresh.ids(), sources);
      return new Outcome<>(
          state, new Fetched(variables, columns, new Coefficients(fresh.ids(), scales)));
    }
  }
}

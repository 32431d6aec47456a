package dev.lariat.solve.workingset;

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
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Shortlist;
import java.util.ArrayList;
import java.util.List;

/**
 * The working set as the driver holds it. A column is fetched once, and stays for as long as all
 * that was fetched fits the gather limit. On threads, columns that stay in memory are not copied.
 */
final class Gathered {
  private final Run run;
  private final ColumnRules rules;
  private ColumnList held = ColumnList.EMPTY;
  private Coefficients scales = Coefficients.NONE;
  private long heldBytes;

  /**
   * The working set's columns, centred where the rules say so, their coefficients, and their
   * products with the last scan's dual point.
   */
  record Set(ColumnList columns, double[] x, double[] gradient) {}

  Gathered(Run run, ColumnRules rules) {
    this.run = run;
    this.rules = rules;
  }

  boolean hasRoomFor(long bytes) {
    return heldBytes + bytes <= run.settings().gatherLimit();
  }

  /** Applies the admission and fetches the columns that are missing, in one round. */
  Set fetch(Admission admission) {
    Exchange<Fetched> exchange;
    try (Shared<long[]> known = run.partitions().share(held.ids())) {
      exchange = run.exchange("gather", new Gather(rules, admission, known));
    }
    List<ColumnList> sources = new ArrayList<>(List.of(held));
    List<Coefficients> coefficients = new ArrayList<>();
    List<Coefficients> gradients = new ArrayList<>();
    List<Coefficients> allScales = new ArrayList<>(List.of(scales));
    for (Fetched reply : exchange.replies()) {
      sources.add(reply.columns());
      coefficients.add(reply.coefficients());
      allScales.add(new Coefficients(reply.columns().ids(), reply.scales()));
      gradients.add(new Coefficients(reply.coefficients().ids(), reply.gradient()));
      for (int j = 0; j < reply.columns().columns(); j++) {
        heldBytes += Shortlist.bytes(reply.columns().block(j), reply.columns().position(j));
      }
    }
    scales = Coefficients.join(allScales);
    held = ColumnList.collect(scales.ids(), sources);
    Coefficients x = Coefficients.join(coefficients);
    return new Set(
        ColumnList.collect(x.ids(), List.of(held)),
        x.values(),
        Coefficients.join(gradients).values());
  }

  Penalty penalty(Set set, double lambda) {
    return rules.penalty(lambda, set.columns().ids(), scales.at(set.columns().ids()));
  }

  void clear() {
    held = ColumnList.EMPTY;
    scales = Coefficients.NONE;
    heldBytes = 0;
  }

  /** The columns that the driver lacks with their scales, and the whole working set's x and Aᵀθ. */
  private record Fetched(
      ColumnList columns, double[] scales, Coefficients coefficients, double[] gradient)
      implements Reply.View {
    @Override
    public long bytes() {
      return columns.bytes() + coefficients.bytes() + 8L * (scales.length + gradient.length);
    }

    @Override
    public Fetched detached() {
      return new Fetched(ColumnList.of(columns.toBlock()), scales, coefficients, gradient);
    }
  }

  private record Gather(ColumnRules rules, Admission admission, Shared<long[]> known)
      implements Step<Fetched> {
    @Override
    public Outcome<Fetched> apply(Partition partition, PartitionState shortlisted) {
      PartitionState state = admission.enter(partition, shortlisted);
      long[] missing = SortedIds.without(state.ids(), known.get());
      ColumnList fresh = partition.columns().view(missing);
      double[] gradient =
          new Coefficients(shortlisted.ids(), shortlisted.extra()[1]).at(state.ids());
      double[] scales = new double[fresh.columns()];
      List<ColumnList> sources = new ArrayList<>(List.of(fresh));
      for (int j = 0; j < fresh.columns(); j++) {
        ColumnBlock block = fresh.block(j);
        scales[j] = rules.scale(block, fresh.position(j));
        double centre = rules.centre(block, fresh.position(j));
        if (centre != 0) {
          sources.add(ColumnList.of(rules.centred(block, fresh.position(j), centre)));
        }
      }
      return new Outcome<>(
          state,
          new Fetched(
              ColumnList.collect(fresh.ids(), sources), scales, state.coefficients(), gradient));
    }
  }
}

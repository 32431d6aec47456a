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
import java.util.Arrays;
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
    Exchange exchange;
    try (Shared<long[]> known = run.partitions().share(held.ids())) {
      exchange = run.exchange("gather", new Gather(rules, admission, known));
    }
    List<ColumnList> sources = new ArrayList<>(List.of(held));
    List<Coefficients> coefficients = new ArrayList<>();
    List<Coefficients> gradients = new ArrayList<>();
    List<Coefficients> allScales = new ArrayList<>(List.of(scales));
    for (Reply reply : exchange.replies()) {
      sources.add(reply.columns());
      coefficients.add(reply.coefficients());
      double[] numbers = reply.numbers();
      int fresh = reply.columns().columns();
      allScales.add(new Coefficients(reply.columns().ids(), Arrays.copyOf(numbers, fresh)));
      gradients.add(
          new Coefficients(
              reply.coefficients().ids(), Arrays.copyOfRange(numbers, fresh, numbers.length)));
      heldBytes += Shortlist.bytes(reply.columns().entries(), reply.columns().columns());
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

  /**
   * Replies with the working set's coefficients, and the new columns. The numbers are their scales,
   * then the working set's gradient.
   */
  private record Gather(ColumnRules rules, Admission admission, Shared<long[]> known)
      implements Step {
    @Override
    public Outcome apply(Partition partition, PartitionState shortlisted) {
      PartitionState state = admission.enter(partition, shortlisted);
      long[] missing = SortedIds.without(state.ids(), known.get());
      ColumnList fresh = partition.columns().view(missing);
      double[] gradient =
          new Coefficients(shortlisted.ids(), shortlisted.extra()[1]).at(state.ids());
      double[] numbers = new double[fresh.columns() + gradient.length];
      System.arraycopy(gradient, 0, numbers, fresh.columns(), gradient.length);
      List<ColumnList> sources = new ArrayList<>(List.of(fresh));
      for (int j = 0; j < fresh.columns(); j++) {
        ColumnBlock block = fresh.block(j);
        numbers[j] = rules.scale(block, fresh.position(j));
        double centre = rules.centre(block, fresh.position(j));
        if (centre != 0) {
          sources.add(ColumnList.of(rules.centred(block, fresh.position(j), centre)));
        }
      }
      return new Outcome(
          state,
          new Reply(numbers, state.coefficients(), ColumnList.collect(fresh.ids(), sources)));
    }
  }
}

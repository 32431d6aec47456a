package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.quasinewton.StackedGradients.Notable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Streams all columns once against a dual point. It measures how far the model is from optimal, and
 * leaves the next working set as the state.
 *
 * @param update coefficients that the driver found, to replace the state's
 * @param quota how many violators a partition may admit at least
 */
record StackedScan(
    ColumnRules rules,
    Criterion criterion,
    Shared<StackedDual> dual,
    @Nullable Shared<Stacked> update,
    int quota)
    implements Step<StackedScan.Findings> {

  /** A variable this near to violating is worth having at hand, since it often does so later. */
  static final double NEARLY = 0.8;

  /**
   * @param freeExcess the largest product with a free column, beside the size of its terms
   * @param centreProducts Σ centreⱼ · xⱼ for each output
   */
  record Findings(
      Optimality optimality, double freeExcess, double[] centreProducts, Selection.Size size)
      implements Reply {
    @Override
    public long bytes() {
      return Optimality.BYTES + 8L * (6 + centreProducts.length);
    }
  }

  @Override
  public Outcome<Findings> apply(Partition partition, PartitionState state) {
    int outputs = dual.get().outputs();
    Stacked held = Stacked.of(state, outputs);
    Stacked current = (update == null ? held : held.filledFrom(update.get())).withoutZeros();
    Coefficients[] byOutput = new Coefficients[outputs];
    Arrays.setAll(byOutput, current::output);
    long[] features = current.features();
    boolean together = rules.shape().variant().groupClasses();
    Selection selection =
        new Selection(outputs, Math.max(quota, together ? features.length : current.size()));
    Optimality optimality = new Optimality();
    double[] centreProducts = new double[outputs];
    double[] freeExcess = new double[1];
    double typical = rules.shape().hasFactors() ? Vectors.meanSize(dual.get().byRow()) : 0;
    new StackedGradients(partition, rules, rules.shape(), dual.get())
        .forEach(
            criterion.lambda(),
            features,
            () -> NEARLY * criterion.lambda(),
            notable -> {
              double[] x = new double[notable.gradient().length];
              for (int at = 0; at < x.length; at++) {
                x[at] = byOutput[notable.outputs()[at]].get(notable.id(at), 0);
                centreProducts[notable.outputs()[at]] += x[at] * notable.centre(at);
                freeExcess[0] = Math.max(freeExcess[0], freeExcess(notable, at, x[at], typical));
              }
              optimality.add(criterion, notable.penalty(), x, notable.gradient());
              select(notable, x, selection);
            });
    Selection.Result next = selection.result();
    return new Outcome<>(
        next.variables().filledFrom(current).state(),
        new Findings(optimality, freeExcess[0], centreProducts, next.size()));
  }

  private double freeExcess(Notable notable, int at, double x, double typical) {
    double gradient = notable.gradient()[at];
    if (!criterion.hasGap()
        || gradient == 0
        || !PenaltyGap.needsZero(notable.penalty(), at, x, gradient)) {
      return 0;
    }
    int output = notable.outputs()[at];
    int j = notable.positions()[at];
    double magnitude =
        notable.centre(at) == 0
            ? dual.get().magnitude(notable.block(), j, output, typical)
            : dual.get().magnitude(centred(notable, at), 0, output, typical);
    return Math.abs(gradient) / magnitude;
  }

  /** Keeps what is non-zero or has no kink at 0, and offers the rest. */
  private void select(Notable notable, double[] x, Selection selection) {
    Penalty penalty = notable.penalty();
    for (int at = 0; at < x.length; at++) {
      if (penalty.groupOf(at) >= 0) {
        continue;
      }
      double excess = penalty.excess(at, notable.gradient()[at]);
      if (x[at] != 0 || penalty.l1(at) == 0) {
        selection.keep(notable, at);
      } else if (excess > (NEARLY - 1) * penalty.l1(at)) {
        selection.offer(excess / norm(notable, at), notable, at);
      }
    }
    for (Penalty.Group group : penalty.groups()) {
      int[] members = group.members();
      double excess = penalty.excess(group, notable.gradient());
      if (IntStream.of(members)
          .anyMatch(at -> x[at] != 0 || group.weight() + penalty.l1(at) == 0)) {
        selection.keep(notable, members);
      } else if (excess > (NEARLY - 1) * group.weight()) {
        selection.offer(
            excess * penalty.scale(members[0]) / norm(notable, members[0]), notable, members);
      }
    }
  }

  /** Roughly the column's length, by which an excess becomes a distance in the dual space. */
  private double norm(Notable notable, int at) {
    double squares =
        notable.centre(at) == 0
            ? notable.block().roughSquaredNorm(notable.positions()[at])
            : centred(notable, at).squaredNorm(0);
    return Math.sqrt(Math.max(squares, Double.MIN_NORMAL));
  }

  private ColumnBlock centred(Notable notable, int at) {
    return rules.centred(notable.block(), notable.positions()[at], notable.centre(at));
  }
}

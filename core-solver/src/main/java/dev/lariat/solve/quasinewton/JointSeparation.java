package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.Recession;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Separation.Found;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Finds a {@link Separation} of the multinomial or the Cox loss: by a free feature on its own, or
 * by a model that has only free features.
 */
final class JointSeparation {
  private JointSeparation() {}

  /** Looks at the free columns in the partitions' states, in one exchange that is no round. */
  static Optional<Separation> find(JointFit fit, double lambda, double[][] scores) {
    Problem problem = fit.run().problem();
    Recession recession =
        Separation.possible(problem.penalty(), lambda)
            ? Recession.of(problem.family(), problem.targets())
            : null;
    if (recession == null) {
      return Optional.empty();
    }
    Exchange<Found> found;
    try (Shared<Recession> sent = fit.run().partitions().share(recession)) {
      Search search = new Search(fit.rules(), lambda, fit.outputs(), sent);
      found = fit.run().partitions().run("separation", search);
    }
    boolean whole = found.count(Found::held) == 0 && recession.alongScores(scores);
    return Separation.of(found, whole && !problem.family().survival(), whole);
  }

  private record Search(ColumnRules rules, double lambda, int outputs, Shared<Recession> recession)
      implements Step<Found> {
    @Override
    public Outcome<Found> apply(Partition partition, PartitionState state) {
      Stacked x = Stacked.of(state, outputs);
      Penalty own = penalty(x);
      long held =
          IntStream.range(0, x.size())
              .filter(j -> x.values()[j] != 0 && !Separation.open(own, j, x.values()[j]))
              .count();
      long[] ids =
          IntStream.range(0, x.size())
              .filter(own::free)
              .mapToLong(j -> x.ids()[j])
              .sorted()
              .distinct()
              .toArray();
      ColumnList columns = partition.columns().view(ids);
      double[] scratch = new double[ids.length == 0 ? 0 : partition.rows()];
      LongStream.Builder features = LongStream.builder();
      for (int k = 0; k < columns.columns(); k++) {
        if (separates(columns.block(k), columns.position(k), scratch)) {
          features.add(columns.ids()[k]);
        }
      }
      return new Outcome<>(state, Found.of(features.build().toArray(), held));
    }

    private boolean separates(ColumnBlock block, int j, double[] scratch) {
      long[] ids = new long[outputs];
      Arrays.fill(ids, block.id(j));
      Penalty penalty =
          penalty(
              new Stacked(ids, IntStream.rangeClosed(0, outputs).toArray(), new double[outputs]));
      return recession
          .get()
          .alongColumn(block, j, (output, sign) -> Separation.open(penalty, output, sign), scratch);
    }

    private Penalty penalty(Stacked variables) {
      double[] ones = new double[variables.size()];
      Arrays.fill(ones, 1);
      return variables.penalty(rules.shape(), lambda, ones);
    }
  }
}

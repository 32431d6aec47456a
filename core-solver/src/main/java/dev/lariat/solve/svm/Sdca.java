package dev.lariat.solve.svm;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.util.SplittableRandom;

/**
 * Stochastic dual coordinate ascent, the first baseline of Lin, Lu and Xiao: draw an example
 * uniformly, and maximise the dual in its variable. With one partition a round is n such steps;
 * with more, a few passes solve each partition's subproblem.
 */
public final class Sdca extends DualMethod {
  public Sdca() {
    super("sdca");
  }

  @Override
  Ascent ascent(DualPoint point) {
    return point.partitions() == 1 ? new Passes(point) : new AddedRounds(point, Sdca::solveLocally);
  }

  private static void pass(LocalDual local, SplittableRandom random) {
    int n = local.alpha.length;
    for (int k = 0; k < n; k++) {
      int i = random.nextInt(n);
      local.ascend(i, local.shortfall(i));
    }
  }

  private static void solveLocally(LocalDual local, SplittableRandom random) {
    for (int k = 0; k < AddedRounds.PASSES; k++) {
      pass(local, random);
    }
  }

  private record Passes(DualPoint point) implements Ascent {
    @Override
    public void review(DualCertificate latest) {
      point.recentre(latest.violation());
    }

    @Override
    public boolean step() {
      try (Shared<double[]> sent = point.share(point.shared())) {
        Exchange<Balance> exchange =
            point.move("pass", new Pass(point.dual(), sent, point.seeds()));
        point.setShared(exchange.sums().get(0));
      }
      return false;
    }
  }

  private record Pass(Lagrangian dual, Shared<double[]> shared, StepSeeds seeds)
      implements Step<Balance> {
    @Override
    public Outcome<Balance> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      double[] alpha = examples.alpha(state);
      LocalDual local = new LocalDual(examples, dual, alpha, shared.get().clone(), 1);
      pass(local, seeds.of(partition));
      return new Outcome<>(
          examples.state(alpha), Balance.of(examples, alpha), RowVector.of(local.shared));
    }
  }
}

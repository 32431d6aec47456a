package dev.lariat.solve.svm;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.solve.interior.InteriorPoint;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The default for the hinge. Partitions work in {@link AddedRounds} until the examples that can
 * still move fit the gather limit. Then the driver solves for those, and for as many near the
 * margin as fit, with the rest fixed. Once that has cost as much as {@link InteriorDual} would,
 * that takes over.
 */
public final class DualAuto extends DualMethod {
  public DualAuto() {
    super("auto");
  }

  @Override
  Ascent ascent(DualPoint point) {
    return new Stages(point);
  }

  @Override
  public boolean gathers() {
    return true;
  }

  private static final class Stages implements Ascent {
    /** Small partitions may work this many entries, about what the round itself costs. */
    private static final long ROUND_WORK = 1_000_000;

    /**
     * The driver comes back for a certificate and a checkpoint after so many entries, or passes.
     */
    private static final long FINISH_WORK = 2_000_000_000;

    private static final int FINISH_PASSES = 50;

    /** About how many rounds the interior point takes. */
    private static final int INTERIOR_ROUNDS = 60;

    private final DualPoint point;
    private final AddedRounds rounds;
    private double tolerance;
    private double lowerBound;
    private double objective;
    private int bins;

    /**
     * The work, in entries, that is left before the interior point is tried, which happens once.
     */
    private double allowance;

    Stages(DualPoint point) {
      this.point = point;
      this.allowance = InteriorDual.work(point) + INTERIOR_ROUNDS * ROUND_WORK;
      this.rounds = new AddedRounds(point, Stages::solveLocally);
      this.tolerance = Math.max(point.run().settings().tolerance(), 1e-15) / 2;
    }

    private static void solveLocally(LocalDual local, SplittableRandom random) {
      ShrinkingAscent ascent = new ShrinkingAscent(local, random, null, () -> true);
      long work = AddedRounds.PASSES * ascent.fullPass();
      ascent.solve(1e-15, 0, Math.max(work, Math.min(ROUND_WORK, 10 * work)));
    }

    @Override
    public void review(DualCertificate latest) {
      long limit = point.run().settings().gatherLimit();
      bins = limit == 0 ? 0 : latest.histogram().binsWithin(limit);
      lowerBound = Math.max(lowerBound, latest.lowerBound());
      objective = latest.objective();
      if (bins == 0) {
        rounds.review(latest);
      }
    }

    @Override
    public boolean step() {
      if (allowance <= 0 && point.mayTake(InteriorPoint.LEAST_ROUNDS)) {
        allowance = Double.POSITIVE_INFINITY;
        InteriorDual.solve(point, tolerance);
        rounds.dropMomentum();
        return true;
      }
      if (bins == 0 || !point.mayTake(2)) {
        allowance -= ROUND_WORK + 2.0 * AddedRounds.PASSES * point.data().features().entries();
        return rounds.step();
      }
      finish();
      rounds.dropMomentum();
      return true;
    }

    private void finish() {
      Lagrangian dual = point.dual();
      Exchange<Reply.Columns> gathered;
      try (Shared<double[]> shared = point.share(point.shared())) {
        gathered = point.inspect("gather", new Gather(dual, shared, bins));
      }
      ColumnBlock block = ColumnBlock.merge(gathered.each(Reply.Columns::block));
      double[] alpha = Coefficients.join(gathered.each(Reply.Columns::coefficients)).values();
      Examples examples = Examples.of(block, dual.rows().get());
      LocalDual local = new LocalDual(examples, dual, alpha, point.shared().clone(), 1);
      ShrinkingAscent ascent =
          new ShrinkingAscent(
              local, point.seeds().ofDriver(), point.multiplier(), () -> point.mayTake(1));
      long budget = Math.max(FINISH_WORK, FINISH_PASSES * ascent.fullPass());
      budget =
          allowance > 0
              ? (long) Math.min((double) budget, Math.max(allowance, ROUND_WORK))
              : budget;
      if (point.guessed()) {
        ascent.settleInterior(tolerance * objective, FINISH_PASSES * ascent.fullPass());
      }
      if (ascent.solve(tolerance, lowerBound, budget) && bins == ScreeningHistogram.BINS) {
        // Should the certificate disagree with the estimate, the next finish must aim lower.
        tolerance /= 4;
      }
      allowance -= ascent.work();
      point.setCentre(local.dual().centre());
      point.install(new Coefficients(block.ids(), alpha), local.shared);
    }
  }

  /**
   * Replies with the examples of the first bins of {@link ScreeningHistogram}, and their variables.
   */
  private record Gather(Lagrangian dual, Shared<double[]> shared, int bins)
      implements Step<Reply.Columns> {
    @Override
    public Outcome<Reply.Columns> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      double[] alpha = examples.alpha(state);
      if (bins == ScreeningHistogram.BINS) {
        return send(state, examples.block(), alpha);
      }
      double[] model = dual.model(shared.get());
      double smoothing = dual.rows().get().smoothing();
      int[] near =
          IntStream.range(0, alpha.length)
              .filter(
                  i ->
                      ScreeningHistogram.bin(
                              alpha[i], examples.shortfall(i, model) - smoothing * alpha[i])
                          < bins)
              .toArray();
      return send(state, examples.block().select(near), Vectors.pick(alpha, near));
    }

    private static Outcome<Reply.Columns> send(
        PartitionState state, ColumnBlock block, double[] alpha) {
      return new Outcome<>(state, new Reply.Columns(block, new Coefficients(block.ids(), alpha)));
    }
  }
}

package dev.lariat.solve.svm;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.SplittableRandom;

/**
 * Rounds in which every partition improves its own variables and the changes are added. They start
 * from a point extrapolated by Nesterov's momentum, which is dropped when the dual falls. σ follows
 * the observed overlap ‖Σ Δₖ‖² / Σ ‖Δₖ‖² of the changes. A fall that undoes half of the gain since
 * the fall before raises the least σ, up to the safe value K, so the rounds cannot cycle.
 */
final class AddedRounds implements Ascent {
  /** The work of a round, in passes over a partition's examples. */
  static final int PASSES = 3;

  /** Improves a partition's subproblem. */
  interface LocalSolver extends Serializable {
    void improve(LocalDual local, SplittableRandom random);
  }

  private final DualPoint point;
  private final LocalSolver solver;
  private double[] velocity;
  private double sigma;
  private double leastSigma = 1;
  private long streak;
  private double streakGain;

  AddedRounds(DualPoint point, LocalSolver solver) {
    this.point = point;
    this.solver = solver;
    this.velocity = new double[point.shared().length];
    this.sigma = point.partitions();
  }

  /** To be called when something else has moved the point. */
  void dropMomentum() {
    streak = 0;
    streakGain = 0;
  }

  @Override
  public void review(DualCertificate latest) {
    point.recentre(latest.violation());
  }

  @Override
  public boolean step() {
    double momentum = streak / (streak + 3.0);
    Lagrangian dual = point.dual();
    Exchange<Improved> exchange;
    try (Shared<double[]> start = point.share(DualPoint.sum(point.shared(), momentum, velocity))) {
      exchange =
          point.move("ascend", new Improve(dual, start, momentum, sigma, solver, point.seeds()));
    }
    double[] change = exchange.sums().get(0);
    double gain = exchange.total(Improved::gain) - dual.cost(point.shared(), change);
    boolean fell = gain < 0;
    if (fell && -gain > streakGain / 2) {
      leastSigma = 1.5 * sigma;
    }
    streakGain = fell ? 0 : streakGain + gain;
    double apart = exchange.total(Improved::squaredChange);
    double overlap = apart > 0 ? dual.squaredDistance(change, momentum, velocity) / apart : sigma;
    sigma = Math.min(point.partitions(), Math.max(leastSigma, Math.max(overlap, 0.95 * sigma)));
    streak = fell ? 0 : streak + 1;
    velocity = change;
    point.setShared(DualPoint.sum(point.shared(), 1, change));
    return false;
  }

  /** The gain of the terms in α, and ‖Δₖ‖². */
  private record Improved(Balance balance, double gain, double squaredChange) implements Move {
    @Override
    public long bytes() {
      return Balance.BYTES + 2 * Double.BYTES;
    }
  }

  /** The state also holds the α before. */
  private record Improve(
      Lagrangian dual,
      Shared<double[]> start,
      double momentum,
      double sigma,
      LocalSolver solver,
      StepSeeds seeds)
      implements Step<Improved> {

    @Override
    public Outcome<Improved> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      double[] before = examples.alpha(state);
      double[] alpha = before.clone();
      LocalDual local = new LocalDual(examples, dual, alpha, start.get().clone(), sigma);
      for (int i = 0; momentum > 0 && i < alpha.length; i++) {
        alpha[i] += momentum * (before[i] - state.extra()[0][i]);
        local.moveTo(i, LocalDual.clip(alpha[i]));
      }
      solver.improve(local, seeds.of(partition));
      double gain = 0;
      for (int i = 0; i < alpha.length; i++) {
        double slope = examples.margins()[i] - local.rows.smoothing() * (alpha[i] + before[i]) / 2;
        gain += examples.shares()[i] * (alpha[i] - before[i]) * slope;
      }
      double own = dual.squaredDistance(local.shared, 1, start.get()) / (sigma * sigma);
      return new Outcome<>(
          examples.state(alpha, before),
          new Improved(Balance.of(examples, alpha), gain, own),
          RowVector.of(examples.product(i -> alpha[i] - before[i], partition.rows())));
    }
  }
}

package dev.lariat.solve.workingset;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.workingset.LocalStep.Curvature;
import dev.lariat.solve.workingset.LocalStep.Moved;
import dev.lariat.solve.workingset.LocalStep.Verdict;
import dev.lariat.solve.workingset.newton.Damping;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The driver's side of the rounds on one working set that stays in the partitions. It sums their
 * changes Δₖ, moves the intercept, lets σ follow the observed ‖ΣΔₖ‖² / Σ‖Δₖ‖², and adds Nesterov's
 * momentum. A round that raises the objective is undone, and the momentum starts again.
 */
final class Descent implements AutoCloseable {
  private static final int PATIENCE = 100;
  private static final double ROUNDING = 2e-15;

  /** Fewer rounds than these say too little of what further ones would gain. */
  private static final int LEAST_ROUNDS = 4;

  /** The partitions make new Hessians when the curvatures have changed by this share. */
  private static final double DRIFT = 0.1;

  /** What the rounds learn of a problem, and carry from one working set to the next. */
  static final class Memory {
    private final Damping damping;
    private double sigma;
    private long rounds;

    Memory(MeanLoss loss, int partitions) {
      this.damping = new Damping(loss);
      this.sigma = Math.min(partitions, 4);
    }
  }

  /** A model, by its scores Ax + b. */
  record Iterate(double[] scores, double intercept, double objective) {}

  /** Where a descent ended, with the coefficients if they are not in the run's own partitions. */
  record Result(double[] scores, double[] dualScores, @Nullable Coefficients update) {}

  private final Run run;
  private final MeanLoss loss;
  private final ColumnRules rules;
  private final Memory memory;
  private final double lambda;
  private final long workingSet;
  private final Partitions partitions;
  private final boolean placed;
  private final DoubleArrayList objectives = new DoubleArrayList();
  private final StallWatch watch = new StallWatch(PATIENCE);
  private LocalStep.Entry entry;
  private @Nullable Curvature curvature;
  private Iterate current;
  private Iterate earlier;
  private double[] dualScores;
  private int streak;

  Descent(
      Run run,
      MeanLoss loss,
      ColumnRules rules,
      Memory memory,
      double lambda,
      Admission admission,
      Iterate start) {
    this.run = run;
    this.loss = loss;
    this.rules = rules;
    this.memory = memory;
    this.lambda = lambda;
    this.workingSet = admission.columns();
    run.settings().requireRoomFor(workingSet, admission.bytes());
    objectives.add(start.objective());
    this.current = start;
    this.earlier = start;
    this.dualScores = start.scores();
    Placement placement =
        Placement.applies(run, admission) ? Placement.of(run, rules, admission) : null;
    this.placed = placement != null;
    this.partitions = placement == null ? run.partitions() : placement.partitions();
    this.entry = placement == null ? admission : new LocalStep.Given(placement.start());
  }

  /**
   * Runs one round, and tells whether more are needed to reach the goal on the working set.
   *
   * @param share of the objective's fall so far, about as much as may be left; see {@link
   *     #levelledOff}
   */
  boolean round(double goal, double share) {
    double momentum = streak / (streak + 3.0);
    double[] ahead = Vectors.extrapolate(current.scores(), momentum, earlier.scores());
    Expansion atAhead = loss.expand(ahead);
    double[] slopes = atAhead.slopes();
    double[] curvatures = memory.damping.curvature(atAhead);
    double perShift = run.problem().intercept() ? -1 / Vectors.sum(curvatures) : 0;
    double shift = perShift * Vectors.sum(slopes);
    Curvature shared = curvature(curvatures);
    double sigma = memory.sigma * Vectors.sum(curvatures) / Vectors.sum(shared.rows().get());
    Exchange<Moved> exchange =
        exchange(momentum, sigma, Vectors.plus(slopes, shift, curvatures), shared);

    double[] change = exchange.sums().get(0);
    double[] scores = Vectors.plus(ahead, 1, change);
    shift += perShift * Vectors.dot(change, curvatures);
    Vectors.shift(scores, shift);
    PenaltyGap penalty = new PenaltyGap();
    for (Moved reply : exchange.replies()) {
      penalty.add(reply.penalty());
    }
    double objective = loss.value(scores) + penalty.value();
    boolean fell = objective <= current.objective() * (1 + ROUNDING);
    adapt(fell, shared.squaredNorm(change) / exchange.total(Moved::squaredChange));
    double distance = Double.POSITIVE_INFINITY;
    if (!fell) {
      memory.damping.failed(atAhead, scores);
    } else {
      double intercept =
          current.intercept() + momentum * (current.intercept() - earlier.intercept());
      earlier = current;
      current = new Iterate(scores, intercept + shift, objective);
      dualScores = lambda == 0 ? scores : ahead;
      distance =
          lambda == 0
              ? penalty.largestFree()
              : penalty.gap()
                  + loss.fenchelGap(scores, slopes, penalty.scale())
                  + exchange.total(Moved::freeCharge);
    }
    run.log(lambda, current.objective(), Double.NaN, exchange.count(Moved::nonzeros), workingSet);
    objectives.add(current.objective());
    return !(distance <= goal)
        && !levelledOff(share)
        && !watch.stalled(current.objective(), distance);
  }

  /**
   * Whether the later half of the rounds gained under a quarter of that share of the whole. A
   * working set that lacks many violators is then left, though its own gap, which lags far behind,
   * is still wide.
   */
  private boolean levelledOff(double share) {
    int rounds = objectives.size() - 1;
    double now = objectives.getDouble(rounds);
    // The gap goes on closing long after the objective's fall is lost in rounding.
    double fall = objectives.getDouble(0) - now;
    return rounds >= LEAST_ROUNDS
        && fall > StallWatch.ROUNDING * now
        && objectives.getDouble(rounds / 2) - now < share / 4 * fall;
  }

  private Curvature curvature(double[] curvatures) {
    if (curvature == null
        || Damping.drift(curvature.rows().get(), curvatures)
            > (entry == Verdict.UNDO || memory.rounds % 32 == 0 ? 0 : DRIFT)) {
      if (curvature != null) {
        curvature.rows().close();
      }
      curvature =
          new Curvature(partitions.share(curvatures), run.problem().intercept(), memory.rounds);
    }
    return curvature;
  }

  private Exchange<Moved> exchange(
      double momentum, double sigma, double[] gradient, Curvature curvatures) {
    long seed = Seeds.mix(run.settings().seed()) + memory.rounds++;
    try (Shared<double[]> dual = partitions.share(gradient)) {
      return run.exchange(
          partitions,
          "descend",
          new LocalStep(rules, lambda, entry, momentum, sigma, dual, curvatures, seed));
    }
  }

  private void adapt(boolean fell, double ratio) {
    double observed = ratio > 1 ? Math.min(ratio, partitions.count()) : 1;
    if (fell) {
      memory.sigma = Math.max(0.9 * memory.sigma, partitions.count() == 1 ? 1 : 1.1 * observed);
    } else {
      memory.sigma =
          Math.min(1e12, Math.max(streak == 0 ? 2 * memory.sigma : memory.sigma, observed));
    }
    memory.damping.adapt(fell || streak > 0 ? 1 : 0.25);
    entry = fell ? Verdict.KEEP : Verdict.UNDO;
    streak = fell ? streak + 1 : 0;
  }

  /** Settles the partitions on the best point, in a round. */
  Result end() {
    Exchange<Reply.Variables> exchange =
        run.exchange(partitions, "settle", new LocalStep.Settle(rules, entry, placed));
    double[] scores = exchange.sums().get(0);
    Vectors.shift(scores, current.intercept());
    Coefficients update = Coefficients.join(exchange.each(Reply.Variables::coefficients));
    return new Result(scores, lambda == 0 ? scores : dualScores, placed ? update : null);
  }

  /** Whether the states hold the current model, and not one that is about to be undone. */
  boolean steady() {
    return entry == Verdict.KEEP;
  }

  /** The partitions whose states hold the coefficients meanwhile. */
  Partitions partitions() {
    return partitions;
  }

  double intercept() {
    return current.intercept();
  }

  @Override
  public void close() {
    if (curvature != null) {
      curvature.rows().close();
    }
    if (placed) {
      partitions.close();
    }
  }
}

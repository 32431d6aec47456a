package dev.lariat.solve.workingset;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.WorkingSet;
import dev.lariat.solve.workingset.quadratic.Hessian;
import dev.lariat.solve.workingset.quadratic.Hessians;
import dev.lariat.solve.workingset.quadratic.QuadraticModel;
import java.io.Serializable;

/**
 * A partition's share of a round of descent. From y = x + momentum · (x − earlier x) it lowers
 *
 * <pre>
 * θ·A·d + (σ/2) ‖A·d‖²_D + Ψ(y + d)
 * </pre>
 *
 * by random coordinate updates, where θ is the loss's gradient at y and D its curvature, and
 * returns Δ = A·d. The state's extra vector is the x before this round.
 */
record LocalStep(
    ColumnRules rules,
    double lambda,
    Entry entry,
    double momentum,
    double sigma,
    Shared<double[]> dual,
    Curvature curvature,
    long seed)
    implements Step<LocalStep.Moved> {

  /**
   * What a partition's step did.
   *
   * @param penalty at the new x, against the gradient at y
   * @param squaredChange ‖Δ‖²_D
   * @param freeCharge see {@link PenaltyGap#freeCharge}
   */
  record Moved(PenaltyGap penalty, long nonzeros, double squaredChange, double freeCharge)
      implements Reply {
    @Override
    public long bytes() {
      return PenaltyGap.BYTES + 3 * Double.BYTES;
    }
  }

  /** How a round finds its state in the one that the round before left. */
  interface Entry extends Serializable {
    PartitionState enter(Partition partition, PartitionState state);
  }

  /** The verdict on the round before. */
  enum Verdict implements Entry {
    KEEP,
    UNDO;

    @Override
    public PartitionState enter(Partition partition, PartitionState state) {
      return this == KEEP ? state : new PartitionState(state.ids(), state.extra()[0]);
    }
  }

  /** The first state of partitions that hold nothing but a working set. */
  record Given(Coefficients start) implements Entry {
    @Override
    public PartitionState enter(Partition partition, PartitionState state) {
      long[] ids = partition.columns().whole().ids();
      return new PartitionState(ids, start.at(ids));
    }
  }

  /** The row curvatures D, which serve for many rounds under one version. */
  record Curvature(Shared<double[]> rows, boolean centred, long version) implements Serializable {
    /** ‖v‖²_D, around v's weighted mean if there is an intercept. */
    double squaredNorm(double[] vector) {
      double[] weights = rows.get();
      double mean = centred ? Vectors.dot(vector, weights) / Vectors.sum(weights) : 0;
      double sum = 0;
      for (int i = 0; i < vector.length; i++) {
        sum += weights[i] * (vector[i] - mean) * (vector[i] - mean);
      }
      return sum;
    }
  }

  @Override
  public Outcome<LocalStep.Moved> apply(Partition partition, PartitionState before) {
    PartitionState state = entry.enter(partition, before);
    double[] x = state.x();
    double[] y = momentum == 0 ? x : Vectors.extrapolate(x, momentum, state.extra()[0]);
    WorkingSet set = WorkingSet.of(partition, rules, state.ids());
    ColumnList columns = ColumnList.of(set.columns());
    Hessian hessian =
        partition.memo(
            Hessian.class,
            new Object[] {rules.token(), curvature.version(), state.ids()},
            () ->
                new Hessians(curvature.centred(), Workers.SERIAL)
                    .of(columns, curvature.rows().get()));
    double[] gradient = columns.dots(dual.get(), Workers.SERIAL);
    Penalty penalty = set.penalty(rules, lambda);
    QuadraticModel model =
        new QuadraticModel(
            hessian, sigma, gradient, penalty, y, Seeds.stream(seed, 0, partition.index()));
    model.minimise(0.05, 2);
    double[] next = model.point();
    double[] change = Vectors.plus(next, -1, y);
    PenaltyGap gap = new PenaltyGap();
    gap.add(penalty, next, gradient);
    Moved reply =
        new Moved(
            gap,
            Vectors.nonzeros(next),
            model.squaredDisplacement(y),
            PenaltyGap.freeCharge(penalty, next, gradient));
    RowVector moved = set.product(change, partition.rows());
    return new Outcome<>(new PartitionState(state.ids(), next, x), reply, moved);
  }

  /** Ends the descent and returns A·x afresh, with the non-zero coefficients if they are wanted. */
  record Settle(ColumnRules rules, Entry entry, boolean report) implements Step<Reply.Variables> {
    @Override
    public Outcome<Reply.Variables> apply(Partition partition, PartitionState before) {
      PartitionState state = entry.enter(partition, before);
      WorkingSet set = WorkingSet.of(partition, rules, state.ids());
      return new Outcome<>(
          new PartitionState(state.ids(), state.x()),
          new Reply.Variables(report ? state.coefficients().withoutZeros() : Coefficients.NONE),
          set.product(state.x(), partition.rows()));
    }
  }
}

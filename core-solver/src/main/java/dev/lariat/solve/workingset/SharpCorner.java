package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.WorkingSet;
import dev.lariat.solve.interior.InteriorPoint;
import dev.lariat.solve.interior.Share;
import dev.lariat.solve.interior.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A loss that is straight but for a rounded corner, where the corner is narrow beside the targets:
 * the Huber loss on targets in the thousands. The problem is then nearly a linear programme, so
 * with few rows an {@link InteriorPoint} solves its working sets. There p is x, and q is the dual
 * point, whose terms are the loss's conjugate.
 */
final class SharpCorner {
  /** The null model's loss must be this many times the corner's. For Huber, |residual| is 20 δ. */
  private static final double SHARP = 40;

  /** Newton steps are cheaper on a working set with fewer columns per row than this. */
  private static final double LEAST_COLUMNS_PER_ROW = 1.0 / 3;

  /** A run from the start costs much the same with some more columns, and saves further runs. */
  static final int COLUMNS_PER_ROW = 6;

  /** A score beyond which no slope changes any more. */
  private static final double FAR = 1e150;

  private final Run run;
  private final ColumnRules rules;
  private final Terms conjugate;
  private final double nullIntercept;
  private final double lossPerRow;
  private final double residual;

  /** The scores Ax + b of the states' new coefficients, and a dual point. */
  record Result(double[] scores, double intercept, double[] dual) {}

  private SharpCorner(
      Run run,
      ColumnRules rules,
      Terms conjugate,
      double nullIntercept,
      double lossPerRow,
      double residual) {
    this.run = run;
    this.rules = rules;
    this.conjugate = conjugate;
    this.nullIntercept = nullIntercept;
    this.lossPerRow = lossPerRow;
    this.residual = residual;
  }

  /** Null unless the problem is of this kind. The loss's shape is read off its derivative. */
  static @Nullable SharpCorner of(
      Run run, MeanLoss mean, ColumnRules rules, double nullIntercept, double nullLoss) {
    Loss loss = mean.loss();
    if (mean.quadratic() || rules.shape().hasGroups() || !InteriorPoint.fits(run.partitions())) {
      return null;
    }
    Targets targets = run.problem().targets();
    Terms conjugate = new Terms(mean.rows());
    double width = 1 / loss.smoothness();
    double meanRange = 0;
    for (int i = 0; i < mean.rows(); i++) {
      double label = targets.labels()[i];
      double weight = mean.weights()[i];
      double least = loss.derivative(label, -FAR);
      double most = loss.derivative(label, FAR);
      double range = most - least;
      double probe = least + 0.3 * range;
      if (!(Math.abs(loss.derivative(label, label + width * probe) - probe) < 1e-3 * range
          && range < Math.sqrt(FAR))) {
        return null;
      }
      conjugate.linear()[i] = label - targets.offset(i) - nullIntercept;
      conjugate.l2()[i] = weight > 0 ? width / weight : 0;
      conjugate.lower()[i] = weight * least;
      conjugate.upper()[i] = weight * most;
      conjugate.scale()[i] = weight * range;
      meanRange += weight * range;
    }
    return nullLoss > SHARP * width * meanRange * meanRange / 8
        ? new SharpCorner(
            run,
            rules,
            conjugate,
            nullIntercept,
            nullLoss / mean.weightedRows(),
            nullLoss / meanRange)
        : null;
  }

  boolean suits(Admission admission, double lambda) {
    boolean forNewton =
        admission.columns() < LEAST_COLUMNS_PER_ROW * run.partitions().rows()
            && admission.bytes() <= run.settings().gatherLimit();
    return lambda > 0 && !forNewton && run.limit(InteriorPoint.LEAST_ROUNDS).isEmpty();
  }

  /** Solves the admitted working set, or without an admission all columns. */
  Result solve(double lambda, @Nullable Admission admission, double tolerance) {
    InteriorPoint method =
        new InteriorPoint(
            run,
            run.partitions(),
            new Columns(rules, lambda, residual),
            conjugate,
            run.problem().intercept(),
            lossPerRow);
    // Rounding onto the kinks costs about as much again as the gap that is left.
    method.solve(new Enter(admission), tolerance / 4);
    double[] scores = method.round();
    double intercept = nullIntercept + method.shift();
    Vectors.shift(scores, intercept);
    return new Result(scores, intercept, method.shared());
  }

  private record Enter(@Nullable Admission admission) implements Step<Reply.None> {
    @Override
    public Outcome<Reply.None> apply(Partition partition, PartitionState state) {
      long[] ids =
          admission == null
              ? partition.columns().whole().ids()
              : admission.enter(partition, state).ids();
      return new Outcome<>(new PartitionState(ids, new double[ids.length]), Reply.NONE);
    }
  }

  private record Columns(ColumnRules rules, double lambda, double residual)
      implements Share.Source {
    @Override
    public Share of(Partition partition, long[] ids) {
      return partition.memo(
          Share.class,
          new Object[] {rules.token(), lambda, ids},
          () -> of(WorkingSet.of(partition, rules, ids), partition.rows()));
    }

    private Share of(WorkingSet set, int rows) {
      Penalty penalty = set.penalty(rules, lambda);
      Terms terms = new Terms(penalty.size());
      for (int j = 0; j < penalty.size(); j++) {
        double size = Math.sqrt(set.columns().squaredNorm(j) / rows);
        terms.l1()[j] = penalty.l1(j);
        terms.l2()[j] = penalty.l2(j);
        terms.lower()[j] = size > 0 ? penalty.lower(j) : penalty.clip(j, 0);
        terms.upper()[j] = size > 0 ? penalty.upper(j) : penalty.clip(j, 0);
        terms.scale()[j] = size > 0 ? residual / size : 1;
      }
      return new Share(ColumnList.of(set.columns()), false, terms);
    }
  }
}

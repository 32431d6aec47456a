package dev.lariat.solve.common;

import dev.lariat.base.Workers;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Optional;
import java.util.function.Function;

/** The smallest λ at which every penalised coefficient is 0. */
public final class LambdaMax {
  /** Ridge has no such λ, and takes that of this L1 ratio, as glmnet does. */
  private static final double RIDGE_RATIO = 0.001;

  /** A λ that no gradient of admissible data reaches, so that only free columns move. */
  private static final double PROHIBITIVE = 1e250;

  private LambdaMax() {}

  /** Fits the intercept and the free columns, and scans the gradient there. Empties the states. */
  public static double of(Run run, Method forFreeColumns) {
    Problem problem = run.problem();
    MeanLoss loss =
        new MeanLoss(problem.loss(), problem.targets(), new Workers(run.settings().threads()));
    double[] scores = new double[loss.rows()];
    Vectors.shift(scores, problem.intercept() ? loss.nullIntercept() : 0);
    if (loss.value(scores) == 0 && !problem.penalty().excludesZero()) {
      return 0;
    }
    scores = withFreeColumns(run, forFreeColumns, Solver::scores).orElse(scores);
    double[] dual = loss.gradient(scores);
    if (problem.intercept()) {
      balance(dual, loss, scores);
    }
    return at(run, dual);
  }

  /** The same, given the loss's gradient at the best model without penalised coefficients. */
  public static double at(Run run, double[] dual) {
    Problem problem = run.problem();
    try (ColumnRules rules = ColumnRules.of(run, problem.targets().shares(), problem.intercept())) {
      return scan(run, rules, dual, Measure.PENALTY);
    }
  }

  /** The penalty whose λmax stands for this one's. */
  public static PenaltyShape measured(PenaltyShape shape) {
    return shape.l1Ratio() == 0 && shape.groupRatio() == 0 ? shape.withL1Ratio(RIDGE_RATIO) : shape;
  }

  /** The largest partial derivative at 0 in a direction that the bounds leave open. */
  static double largestDerivative(Run run, ColumnRules rules, double[] dual) {
    return scan(run, rules, dual, Measure.DERIVATIVE);
  }

  /** At the hinge's corner the derivative is one of many: the larger class is scaled to balance. */
  private static void balance(double[] dual, MeanLoss loss, double[] scores) {
    double[] curvature = loss.curvature(scores);
    if (Vectors.sum(curvature) > 0) {
      FreeProjection.balance(dual, curvature);
      return;
    }
    double[] nudged = scores.clone();
    double excess = Vectors.sum(dual);
    Vectors.shift(nudged, -Math.signum(excess) * 1e-9);
    double[] other = loss.gradient(nudged);
    double swing = excess - Vectors.sum(other);
    if (swing != 0) {
      Vectors.add(dual, excess / swing, Vectors.plus(other, -1, dual));
    }
  }

  /**
   * Fits the intercept and the free columns alone, if there are any, and reads the solver. Empties
   * the states.
   */
  public static <T> Optional<T> withFreeColumns(
      Run run, Method method, Function<Solver, T> reading) {
    Problem problem = run.problem();
    PenaltyShape shape = problem.penalty();
    WrongCallException.require(
        !shape.excludesZero(), "bounds that exclude 0 leave no largest lambda: give --lambda");
    if (shape.groupRatio() > 0 || !shape.factors().any(factor -> factor == 0)) {
      return Optional.empty();
    }
    Problem lasso =
        new Problem(
            problem.family(),
            problem.targets(),
            shape.withL1Ratio(1).withVariant(shape.variant().convex()),
            problem.intercept());
    method.check(Method.Outline.of(lasso, 1));
    Run side =
        new Run(run.partitions(), lasso, run.settings().withTolerance(1e-14), Monitor.SILENT);
    try (Solver solver = method.solver(side)) {
      solver.solve(PROHIBITIVE);
      run.continueFrom(run.rounds() + side.rounds());
      return Optional.of(reading.apply(solver));
    } finally {
      run.partitions().reset();
    }
  }

  private static double scan(Run run, ColumnRules rules, double[] dual, Measure measure) {
    run.countScan();
    try (Shared<double[]> point = run.partitions().share(dual)) {
      return run.exchange("lambda-max", new Largest(rules, point, measure))
          .max(Reply.Scalar::value);
    }
  }

  private enum Measure {
    PENALTY,
    DERIVATIVE
  }

  private record Largest(ColumnRules rules, Shared<double[]> dual, Measure measure)
      implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      PenaltyShape shape =
          switch (measure) {
            case PENALTY -> measured(rules.shape());
            case DERIVATIVE ->
                rules
                    .shape()
                    .withL1Ratio(1)
                    .withStandardize(false)
                    .withFactors(FeatureValues.all(1))
                    .withGroups(FeatureGroups.NONE, 0);
          };
      double[] largest = new double[1];
      new GradientStream(partition, rules, shape, dual.get())
          .forEach(
              1,
              new long[0],
              () -> largest[0],
              notable ->
                  largest[0] =
                      Math.max(
                          largest[0],
                          PenaltyGap.zeroingFactor(notable.penalty(), notable.gradient())));
      return new Outcome<>(state, new Reply.Scalar(largest[0]));
    }
  }
}

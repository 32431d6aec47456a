package dev.lariat.solve.quasinewton;

import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.LambdaMax;
import dev.lariat.solve.common.Run;

/** The smallest λ at which every penalised coefficient of every output is 0. */
final class JointLambdaMax {
  private JointLambdaMax() {}

  static double of(Run run) {
    try (JointFit fit = JointFit.of(run)) {
      Evaluation at =
          LambdaMax.withFreeColumns(
                  run,
                  new QuasiNewtonMethod(),
                  solver -> fit.loss().evaluate(solver.allScores(), null))
              .orElseGet(() -> fit.nullModel().loss());
      return scan(fit, LambdaMax.measured(fit.rules().shape()), at);
    }
  }

  /** The null model's largest partial derivative, per unit of sⱼxⱼ, that the bounds leave open. */
  static double largestDerivative(JointFit fit) {
    PenaltyShape plain =
        fit.rules()
            .shape()
            .withL1Ratio(1)
            .withFactors(FeatureValues.all(1))
            .withGroups(FeatureGroups.NONE, 0);
    return scan(fit, plain, fit.nullModel().loss());
  }

  private static double scan(JointFit fit, PenaltyShape shape, Evaluation at) {
    Run run = fit.run();
    run.countScan();
    StackedDual dual = StackedDual.of(at.slopes(), shape.variant().groupClasses(), fit.workers());
    try (Shared<StackedDual> point = run.partitions().share(dual);
        Shared<PenaltyShape> measured = run.partitions().share(shape)) {
      return run.exchange("lambda-max", new Largest(fit.rules(), measured, point))
          .max(Reply.Scalar::value);
    }
  }

  private record Largest(ColumnRules rules, Shared<PenaltyShape> shape, Shared<StackedDual> dual)
      implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      double[] largest = new double[1];
      new StackedGradients(partition, rules, shape.get(), dual.get())
          .forEach(
              1,
              new long[0],
              () -> largest[0],
              notable -> {
                double own = PenaltyGap.zeroingFactor(notable.penalty(), notable.gradient());
                largest[0] = Math.max(largest[0], own);
              });
      return new Outcome<>(state, new Reply.Scalar(largest[0]));
    }
  }
}

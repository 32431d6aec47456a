package dev.lariat.solve.quasinewton;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.workingset.quadratic.Hessians;
import dev.lariat.solve.workingset.quadratic.QuadraticModel;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A partition's share of a round. From y = x + momentum · (x − earlier x) it lowers the penalty
 * plus the {@link BlockModel} of its own variables, with the curvature multiplied by σ, and returns
 * the change of each output's scores.
 *
 * @param undo whether the round before is taken back first
 * @param slopes the loss's gradient at y
 */
record StackedStep(
    ColumnRules rules,
    Criterion criterion,
    boolean undo,
    double momentum,
    double sigma,
    Shared<double[][]> slopes,
    double[] interceptGradient,
    RowCurvature curvature,
    long seed)
    implements Step<StackedStep.Moved> {

  /** The row curvatures, which serve for many rounds under one version. */
  record RowCurvature(
      Shared<double[][]> rows,
      Shared<Strata> strata,
      boolean centred,
      boolean intercepts,
      long version)
      implements Serializable {}

  /**
   * @param optimality that of the new x under the gradient at y
   * @param squaredLength the step's, in the model's matrix
   * @param shifts what each intercept must move by to keep the mean scores
   */
  record Moved(Optimality optimality, double squaredLength, double[] shifts) implements Reply {
    @Override
    public long bytes() {
      return Optimality.BYTES + 8L * (1 + shifts.length);
    }
  }

  /** The state's coefficients, or if the last round is undone those before it. */
  static Stacked current(PartitionState state, int outputs, boolean undo) {
    Stacked held = Stacked.of(state, outputs);
    return undo ? held.with(state.extra()[1]) : held;
  }

  @Override
  public Outcome<Moved> apply(Partition partition, PartitionState state) {
    Stacked variables = current(state, interceptGradient.length, undo);
    double[] x = variables.values();
    double[] y = momentum == 0 ? x : Vectors.extrapolate(x, momentum, state.extra()[1]);
    StackedColumns columns = StackedColumns.of(partition, rules, variables);
    BlockModel model =
        partition.memo(
            BlockModel.class,
            new Object[] {rules.token(), curvature.version(), variables.ids(), variables.starts()},
            () -> model(columns));
    double[] gradient =
        model.gradient(columns.dots(slopes.get(), Workers.SERIAL), interceptGradient);
    // The driver moves the intercepts.
    Arrays.fill(gradient, x.length, gradient.length, 0);
    Penalty lasso = columns.penalty(rules, criterion.lambda());
    Penalty tangent = criterion.tangent(lasso, x);
    double[] origin = Arrays.copyOf(y, gradient.length);
    QuadraticModel local =
        new QuadraticModel(
            model.hessian(),
            sigma,
            gradient,
            tangent.withIntercepts(model.intercepts()),
            origin,
            Seeds.stream(seed, 0, partition.index()));
    local.minimise(0.05, 2);
    double[] next =
        new ClassShift(variables).applied(tangent, Arrays.copyOf(local.point(), x.length));
    Optimality optimality = new Optimality();
    optimality.add(criterion, lasso, next, gradient);
    double[] shifts = model.shifts(Vectors.plus(local.point(), -1, origin));
    return new Outcome<>(
        variables.with(next).state(x),
        new Moved(optimality, local.squaredDisplacement(origin), shifts),
        columns.products(Vectors.plus(next, -1, y), partition.rows()));
  }

  private BlockModel model(StackedColumns columns) {
    Hessians[] makers = new Hessians[columns.outputs()];
    Arrays.setAll(makers, k -> new Hessians(curvature.centred(), Workers.SERIAL));
    return BlockModel.of(
        curvature.strata().get().centred(columns, curvature.rows().get()),
        curvature.rows().get(),
        makers,
        curvature.intercepts(),
        JointFit.grouped(rules.shape()),
        Workers.SERIAL);
  }

  /** Ends the rounds, and returns A·x afresh. */
  record Settle(ColumnRules rules, int outputs, boolean undo) implements Step<Reply.None> {
    @Override
    public Outcome<Reply.None> apply(Partition partition, PartitionState state) {
      Stacked x = current(state, outputs, undo);
      return new Outcome<>(
          x.state(),
          Reply.NONE,
          StackedColumns.of(partition, rules, x).products(x.values(), partition.rows()));
    }
  }
}

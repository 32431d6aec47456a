package dev.lariat.solve.nested;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.QuantileLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.common.StoppingRule;
import dev.lariat.solve.workingset.AutoMethod;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Quantile regression by the method of multipliers. The pinball loss of a row is the maximum of v(z
 * − y) over −τ ≤ v ≤ 1 − τ. Each step gives the default solver the smooth loss
 *
 * <pre>
 * max_v [v(z − y) − width·(v − u)²/2]  =  smoothed(y, z + width·u) − width·u²/2,
 * </pre>
 *
 * and takes the maximisers as the next multipliers u. That loss is nowhere above the pinball loss,
 * so a lower bound on its optimum is one on ours. The bound becomes tight as u converges.
 */
final class QuantileSolver implements Solver {
  private static final int PATIENCE = 12;
  private static final double ROUNDING = 1e-15;

  /** The first width, as a share of the null model's loss per unit of τ(1 − τ). */
  private static final double FIRST_WIDTH = 0.2;

  /** A narrow corner makes the multipliers converge faster, and each smooth fit harder. */
  private static final double NARROWING = 0.3;

  /** A smooth fit is solved to this share of the last gap. */
  private static final double ROUGH = 0.03;

  private final Run run;
  private final QuantileLoss loss;
  private final MeanLoss mean;
  private final Targets targets;
  private final double[] multipliers;
  private final double nullObjective;
  private final double firstWidth;
  private double width;
  private @Nullable Solver inner;
  private Consumer<Solver> start;

  QuantileSolver(Run run) {
    this.run = run;
    this.loss = (QuantileLoss) run.problem().loss();
    this.targets = run.problem().targets();
    this.mean = new MeanLoss(loss, targets, new Workers(run.settings().threads()));
    this.multipliers = new double[targets.rows()];
    double intercept = run.problem().intercept() ? quantileOfTargets() : 0;
    double[] scores = new double[targets.rows()];
    Vectors.shift(scores, intercept);
    this.nullObjective = mean.value(scores);
    double spread = nullObjective / (loss.quantile() * (1 - loss.quantile()));
    this.firstWidth = spread > 0 ? FIRST_WIDTH * spread : 1;
    this.width = firstWidth;
    this.start = solver -> solver.warmStart(Coefficients.NONE, intercept);
    takeSubgradient(intercept);
  }

  private double target(int row) {
    return targets.labels()[row] - targets.offset(row);
  }

  private double quantileOfTargets() {
    int[] rows = IntStream.range(0, targets.rows()).filter(i -> mean.weights()[i] > 0).toArray();
    double below = 0;
    int[] order = Vectors.sortedBy(rows, this::target);
    for (int row : order) {
      below += mean.weights()[row];
      if (below >= loss.quantile()) {
        return target(row);
      }
    }
    return target(order[order.length - 1]);
  }

  /** The rows that tie with the intercept share what is needed for a sum of 0. */
  private void takeSubgradient(double intercept) {
    Arrays.setAll(multipliers, i -> loss.derivative(target(i), intercept));
    if (run.problem().intercept()) {
      int[] tied = IntStream.range(0, targets.rows()).filter(i -> target(i) == intercept).toArray();
      double weight = Vectors.sum(Vectors.pick(mean.weights(), tied));
      double share = -Vectors.dot(multipliers, mean.weights()) / weight;
      Arrays.stream(tied).forEach(i -> multipliers[i] = share);
    }
  }

  /** The weights times the multipliers. */
  double[] dualPoint() {
    double[] dual = new double[multipliers.length];
    Arrays.setAll(dual, i -> nullObjective == 0 ? 0 : mean.weights()[i] * multipliers[i]);
    return dual;
  }

  @Override
  public void warmStart(Coefficients coefficients, double intercept) {
    start = solver -> solver.warmStart(coefficients, intercept);
  }

  @Override
  public void resume(Coefficients variables, double[] scalars) {
    start = solver -> solver.resume(variables, scalars);
  }

  @Override
  public Solution solve(double lambda) {
    // Without a penalty every column is free, and there is a gap as for any other free column.
    PenaltyShape shape =
        lambda > 0
            ? run.problem().penalty()
            : run.problem()
                .penalty()
                .withFactors(FeatureValues.all(0))
                .withGroups(FeatureGroups.NONE, 0);
    StoppingRule stopping = new StoppingRule(run.settings(), 1, nullObjective);
    StallWatch watch = new StallWatch(PATIENCE);
    double tolerance = run.settings().tolerance();
    double lowerBound = 0;
    double share = inner == null ? 1 : 0.01;
    width =
        inner == null ? firstWidth : Math.min(firstWidth, Math.max(100 * width, firstWidth / 100));
    while (true) {
      Problem smooth = smoothProblem(shape);
      Nested nested = Nested.within(run, smooth, lambda, Math.max(0.3 * tolerance, ROUGH * share));
      Solution found = restart(nested).solve(lambda > 0 ? lambda : 1);
      double[] scores = scores();
      double smoothLoss =
          new MeanLoss(smooth.loss(), smooth.targets(), Workers.SERIAL).value(scores);
      double objective = mean.value(scores) + Math.max(0, found.objective() - smoothLoss);
      double lift = width * Vectors.dot(multipliers, mean.weights(), multipliers) / 2;
      lowerBound = Math.max(lowerBound, found.objective() * (1 - ROUNDING) - found.gap() - lift);
      double gap = Math.max(0, objective - lowerBound);
      Arrays.setAll(
          multipliers,
          i ->
              smooth
                  .loss()
                  .derivative(targets.labels()[i], scores[i] + smooth.targets().offset(i)));
      Coefficients x = Nested.coefficients(solver()).get(0);
      warmStart(x, found.intercept());
      Optional<Ending> ending =
          stopping.met(gap, objective)
              ? Optional.of(Ending.CONVERGED)
              : nested.run().limit(QuantileMethod.RESERVE);
      boolean stalled = watch.stalled(objective, gap);
      Solution solution = nested.end(found, objective, gap, ending.orElse(Ending.STALLED));
      if (ending.isPresent() || stalled) {
        return solution;
      }
      if (found.converged() && gap > 0.1 * share * objective) {
        width *= NARROWING;
      }
      share = Math.min(share, gap / objective);
    }
  }

  private Problem smoothProblem(PenaltyShape shape) {
    double[] offsets = new double[multipliers.length];
    Arrays.setAll(offsets, i -> targets.offset(i) + width * multipliers[i]);
    Loss smoothed = loss.smoothed(width);
    return new Problem(smoothed, targets.withOffsets(offsets), shape, run.problem().intercept());
  }

  private Solver restart(Nested nested) {
    close();
    Solver fresh = new AutoMethod().solver(nested.run());
    inner = fresh;
    start.accept(fresh);
    return fresh;
  }

  private Solver solver() {
    return Objects.requireNonNull(inner, "nothing is solved yet");
  }

  @Override
  public void coefficients(Consumer<Coefficients> sink) {
    solver().coefficients(sink);
  }

  @Override
  public double[] scores() {
    return solver().scores();
  }

  @Override
  public void close() {
    if (inner != null) {
      inner.close();
    }
  }
}

package dev.lariat.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Table.Fitted;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SquaredHingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathsTest {
  private static final PenaltyShape LASSO = PenaltyShape.elasticNet(1);
  private static final List<Loss> LOSSES =
      List.of(
          new SquaredLoss(),
          new LogisticLoss(),
          new SquaredHingeLoss(),
          new HuberLoss(1),
          new PoissonLoss());

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  @Test
  void lambdasFallByEqualFactors() {
    assertThat(Paths.Grid.of(grid(4, 0.001), 2).lambdas())
        .containsExactly(new double[] {2, 0.2, 0.02, 0.002}, within(1e-15));
    assertThat(Paths.Grid.of(grid(1, 0.001), 2).lambdas()).containsExactly(2);
  }

  @Test
  void aPathThatDoesNotFallIsRefused() {
    assertThatThrownBy(() -> grid(0, 0.1)).isInstanceOf(WrongCallException.class);
    for (double ratio : new double[] {0, 1, Double.NaN}) {
      assertThatThrownBy(() -> grid(5, ratio)).isInstanceOf(WrongCallException.class);
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachPointEqualsAColdFit(int seed) {
    Loss loss = LOSSES.get(seed % 5);
    PenaltyShape penalty = PenaltyShape.elasticNet(seed % 3 == 0 ? 0.5 : 1);
    Settings settings = seed < 10 ? Table.TIGHT : Table.TIGHT.withGatherLimit(0);
    LoadedJob job =
        Table.random(seed, loss, loss.classifies() ? 2 : 0, 80)
            .job(penalty.withStandardize(seed % 2 == 0), settings);
    List<Fitted> path = path(job, grid(6, 0.02));
    assertThat(path).hasSize(6);
    assertThat(path.get(0).solution.nonzeros()).isZero();
    assertThat(path.get(1).solution.nonzeros()).isPositive();
    for (Fitted warm : path) {
      Fitted cold = Table.coldFit(job, 0, warm.solution.lambda());
      assertThat(warm.solution.converged()).isTrue();
      assertThat(warm.solution.objective()).isCloseTo(cold.solution.objective(), within(1e-11));
      assertThat(warm.coefficients).containsExactly(cold.coefficients, within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, -7, 1e9 / 3})
  void aConstantTargetGivesTheEmptyModel(double target) {
    Table table = Table.random(1, new SquaredLoss(), 0, 30);
    Arrays.fill(table.labels, target);
    Arrays.fill(table.offsets, 0);
    List<Fitted> path = path(table.job(LASSO, Table.TIGHT), grid(100, 0.01));
    assertThat(path).hasSize(1);
    Solution only = path.get(0).solution;
    assertThat(only.converged()).isTrue();
    assertThat(only.nonzeros()).isZero();
    assertThat(only.intercept()).isCloseTo(target, within(Math.ulp(target)));
    assertThat(only.objective()).isCloseTo(0, within(1e-12));
  }

  @Test
  void aLimitEndsThePathAtAPointThatSaysSo() {
    LoadedJob job =
        Table.random(1, new SquaredLoss(), 0, 60).job(LASSO, Table.TIGHT.withMaxRounds(12));
    List<Fitted> path = path(job, grid(100, 0.01));
    assertThat(path).hasSizeLessThan(100);
    assertThat(path.get(path.size() - 1).solution.ending())
        .isEqualTo(Solution.Ending.OUT_OF_ROUNDS);
  }

  @Test
  void withManyClassesThePathStartsWhereTheFirstClassTakesAFeature() {
    LoadedJob job = Table.random(3, new LogisticLoss(), 3, 90).job(LASSO, Table.TIGHT);
    double lambdaMax;
    try (Paths paths = paths(job)) {
      lambdaMax = paths.lambdaMax(job);
    }
    assertThat(nonzeros(job, lambdaMax)).isZero();
    assertThat(nonzeros(job, 0.999 * lambdaMax)).isEqualTo(1);
  }

  private static long nonzeros(LoadedJob job, double lambda) {
    return IntStream.range(0, job.models())
        .mapToLong(model -> Table.coldFit(job, model, lambda).solution.nonzeros())
        .sum();
  }

  private static Job grid(int count, double ratio) {
    return Job.DEFAULT
        .as(Job.Command.PATH)
        .with(Options.LAMBDAS, count)
        .with(Options.MIN_RATIO, ratio);
  }

  private static Paths paths(LoadedJob job) {
    return new Paths(new Tracker(Listener.SILENT, job, null, 0), "", Paths.coldStarts(job));
  }

  private static List<Fitted> path(LoadedJob job, Job lambdas) {
    List<List<Coefficients>> parts = new ArrayList<>();
    try (Paths paths = paths(job)) {
      Paths.Grid grid = Paths.Grid.of(lambdas, paths.lambdaMax(job));
      paths.advance(
          job,
          grid,
          grid.lambdas().length,
          solved -> {
            parts.add(new ArrayList<>());
            solved.outputs().get(0).coefficients().accept(parts.get(solved.point())::add);
          });
      return IntStream.range(0, parts.size())
          .mapToObj(at -> new Fitted(paths.points().get(0).get(at).solution(), parts.get(at)))
          .toList();
    }
  }
}

package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.app.Fitter;
import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.RandomProblem.Result;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Extreme scales, singular matrices and degenerate targets, gathered and in the partitions. */
class HardProblemTest {
  private static Settings settings(long gatherLimit) {
    return Settings.DEFAULT.withTolerance(1e-9).withGatherLimit(gatherLimit).withThreads(2);
  }

  private static RandomProblem lasso(double[][] rows, double[] labels, Loss loss, double lambda) {
    return new RandomProblem(
        rows, new Problem(loss, new Targets(labels), PenaltyShape.elasticNet(1), true), lambda);
  }

  private static double[][] times(double[][] rows, double factor) {
    return Arrays.stream(rows).map(row -> times(row, factor)).toArray(double[][]::new);
  }

  private static double[] times(double[] row, double factor) {
    return Arrays.stream(row).map(value -> value * factor).toArray();
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void aHugeColumnMeanMovesOnlyTheIntercept(long gatherLimit) {
    Random random = new Random(1);
    double[][] rows = RandomProblem.matrix(random, 80, 6);
    Arrays.stream(rows).forEach(row -> row[0] = Math.rint(64 * row[0]) / 64);
    double[] labels = RandomProblem.labels(random, rows, new LogisticLoss());
    Result plain = lasso(rows, labels, new LogisticLoss(), 0.01).fit(settings(gatherLimit), 3);
    Arrays.stream(rows).forEach(row -> row[0] += 1.7e12);
    Result stamped = lasso(rows, labels, new LogisticLoss(), 0.01).fit(settings(gatherLimit), 3);
    assertThat(stamped.solution().converged()).isTrue();
    assertThat(stamped.x()).containsExactly(plain.x(), within(1e-5));
    assertThat(stamped.solution().intercept() + 1.7e12 * stamped.x()[0])
        .isCloseTo(plain.solution().intercept(), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-90, 1e-30, 1e30, 1e90})
  void scalingColumnsOrTargetsScalesTheModel(double factor) {
    Random random = new Random(2);
    double[][] rows = RandomProblem.matrix(random, 50, 8);
    double[] labels = RandomProblem.labels(random, rows, new SquaredLoss());
    double[] plain = lasso(rows, labels, new SquaredLoss(), 0.05).fit(settings(1 << 20), 2).x();
    for (long gatherLimit : new long[] {0, 1 << 20}) {
      Result wide =
          lasso(times(rows, factor), labels, new SquaredLoss(), 0.05 * factor)
              .fit(settings(gatherLimit), 2);
      Result tall =
          lasso(rows, times(labels, factor), new SquaredLoss(), 0.05 * factor)
              .fit(settings(gatherLimit), 2);
      assertThat(wide.solution().converged() && tall.solution().converged()).isTrue();
      assertThat(times(wide.x(), factor)).containsExactly(plain, within(1e-5));
      assertThat(times(tall.x(), 1 / factor)).containsExactly(plain, within(1e-5));
    }
  }

  @Test
  void valuesTooSmallToSquareAreRefused() {
    double[][] rows = {{1}, {2}, {4}};
    double[] labels = {1, 2, 3};
    assertThatThrownBy(
            () -> lasso(times(rows, 1e-200), labels, new SquaredLoss(), 1e-210).fit(settings(0), 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("feature 0");
    assertThatThrownBy(
            () -> lasso(rows, times(labels, 1e-200), new SquaredLoss(), 1e-210).fit(settings(0), 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("target");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void aConstantTargetGivesTheEmptyModel(long gatherLimit) {
    double[] labels = new double[30];
    Arrays.fill(labels, 0.1);
    for (Loss loss : new Loss[] {new SquaredLoss(), new PoissonLoss(), new HuberLoss(1)}) {
      RandomProblem data = lasso(RandomProblem.matrix(new Random(3), 30, 4), labels, loss, 0);
      try (Fitter fitter = data.fitter(settings(gatherLimit), 2, Monitor.SILENT)) {
        assertThat(fitter.lambdaMax()).isZero();
        Solution solution = fitter.solve(0);
        assertThat(solution.converged()).isTrue();
        assertThat(solution.nonzeros()).isZero();
        assertThat(loss.prediction(solution.intercept())).isCloseTo(0.1, within(1e-15));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void withoutAPenaltyAnExactPlaneIsFoundAndThereIsNoGap(long gatherLimit) {
    double[][] rows = RandomProblem.matrix(new Random(4), 40, 3);
    double[] labels =
        Arrays.stream(rows).mapToDouble(row -> 5 + row[0] - 2 * row[1] + 3 * row[2]).toArray();
    Result result = lasso(rows, labels, new SquaredLoss(), 0).fit(settings(gatherLimit), 3);
    assertThat(result.solution().converged()).isTrue();
    assertThat(result.solution().gap()).isNaN();
    assertThat(result.x()).containsExactly(new double[] {1, -2, 3}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void separableClassesGetTheCoefficientThatLambdaAllows(long gatherLimit) {
    // The derivative of log(1 + exp(−x)) + λx vanishes at x = log(1/λ − 1).
    double[][] rows = {{1}, {1}, {-1}, {-1}};
    Result result =
        lasso(rows, new double[] {1, 1, -1, -1}, new LogisticLoss(), 1e-9)
            .fit(settings(gatherLimit), 1);
    assertThat(result.solution().converged()).isTrue();
    assertThat(result.x()[0]).isCloseTo(Math.log(1e9 - 1), withinPercentage(1e-2));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void largeCountsAndResidualsFarBeyondDeltaConverge(long gatherLimit) {
    Random random = new Random(5);
    double[][] rows = RandomProblem.matrix(random, 60, 5);
    double[] labels = times(RandomProblem.labels(random, rows, new PoissonLoss()), 1e4);
    for (Loss loss : new Loss[] {new PoissonLoss(), new HuberLoss(1.35)}) {
      RandomProblem data = lasso(rows, labels, loss, 0.01);
      Result result = data.fit(settings(gatherLimit).withTolerance(1e-6), 2);
      assertThat(result.solution().converged()).as("%s", result.solution()).isTrue();
      assertThat(new Reference(data).objective(result.x(), result.solution().intercept()))
          .isCloseTo(result.solution().objective(), withinPercentage(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void aFreeIndicatorOfOneRowTakesThatRowOutOfTheFit(long gatherLimit) {
    for (Loss loss : RandomProblem.LOSSES) {
      Random random = new Random(7);
      double[][] rows = RandomProblem.matrix(random, 50, 4);
      double[] labels = RandomProblem.labels(random, rows, loss);
      Arrays.stream(rows).forEach(row -> row[3] = 0);
      double without =
          lasso(Arrays.copyOf(rows, 49), Arrays.copyOf(labels, 49), loss, 0.02 * 50 / 49)
              .fit(settings(1 << 20), 1)
              .solution()
              .objective();
      rows[49][3] = 0.7;
      RandomProblem data = lasso(rows, labels, loss, 0.02);
      FeatureValues factors = new FeatureValues(1, new Coefficients(new long[] {3}, new double[1]));
      Solution solution =
          data.with(rows, data.problem().targets(), data.problem().penalty().withFactors(factors))
              .fit(settings(gatherLimit).withTolerance(1e-6), 2)
              .solution();
      assertThat(solution.converged()).as("%s %s", loss, solution).isTrue();
      assertThat(solution.objective()).isCloseTo(without * 49 / 50, withinPercentage(1e-4));
    }
  }

  @Test
  void aTinyLambdaOnFewRowsFitsThemAllWithNoMoreColumnsThanRows() {
    for (Loss loss : RandomProblem.LOSSES) {
      Random random = new Random(8);
      double[][] rows = RandomProblem.matrix(random, 12, 40);
      Solution solution =
          lasso(rows, RandomProblem.labels(random, rows, loss), loss, 1e-6)
              .fit(settings(1 << 20).withTolerance(1e-6).withMaxRounds(200), 2)
              .solution();
      assertThat(solution.converged()).as("%s %s", loss, solution).isTrue();
      assertThat(solution.nonzeros()).isLessThanOrEqualTo(12);
    }
  }

  /**
   * The sample takes every fourth panel of 512 rows, which here may be unlike the others or empty.
   */
  @ParameterizedTest
  @CsvSource({
    "false, 1",
    "false, 0.05",
    "false, 20",
    "false, 0",
    "true, 1",
    "true, 0.05",
    "true, 0"
  })
  void aTallProblemMeetsTheOptimalityConditionsWhateverItsSampleOfRowsIsLike(
      boolean logistic, double factor) {
    Random random = new Random(9);
    int width = 30;
    double lambda = 1e-3;
    double[][] rows = RandomProblem.matrix(random, 17_000, width);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < width && i / 512 % 4 == 0; j += 3) {
        rows[i][j] *= factor;
      }
    }
    Loss loss = logistic ? new LogisticLoss() : new SquaredLoss();
    double[] labels = RandomProblem.labels(random, rows, loss);
    Result result =
        lasso(rows, labels, loss, lambda).fit(settings(1 << 28).withTolerance(1e-13), 2);
    // A gap bounds the error of the gradient only by about its square root.
    assertThat(result.solution().converged()).isTrue();
    double[] gradient = new double[width];
    for (int i = 0; i < rows.length; i++) {
      double score = result.solution().intercept() + Vectors.dot(rows[i], result.x());
      Vectors.add(gradient, loss.derivative(labels[i], score) / rows.length, rows[i]);
    }
    for (int j = 0; j < width; j++) {
      double x = result.x()[j];
      assertThat(gradient[j])
          .isCloseTo(-lambda * Math.signum(x), within(x == 0 ? lambda * 1.0001 : 1e-7));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 700})
  void wideAndTallProblemsWithCopiedColumnsMeetTheOptimalityConditions(int height) {
    Random random = new Random(height);
    double[][] rows = RandomProblem.matrix(random, height, 400);
    Arrays.stream(rows).forEach(row -> System.arraycopy(row, 0, row, 350, 50));
    double[] labels = RandomProblem.labels(random, rows, new SquaredLoss());
    for (long gatherLimit : new long[] {0, 1 << 26}) {
      Result result = lasso(rows, labels, new SquaredLoss(), 0.01).fit(settings(gatherLimit), 4);
      double[] gradient = new double[400];
      for (int i = 0; i < height; i++) {
        double residual = result.solution().intercept() - labels[i];
        for (int j = 0; j < 400; j++) {
          residual += rows[i][j] * result.x()[j];
        }
        for (int j = 0; j < 400; j++) {
          gradient[j] += rows[i][j] * residual / height;
        }
      }
      assertThat(result.solution().converged()).isTrue();
      for (int j = 0; j < 400; j++) {
        double x = result.x()[j];
        assertThat(gradient[j])
            .isCloseTo(-0.01 * Math.signum(x), within(x == 0 ? 0.01 + 1e-6 : 1e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void aToleranceBelowRoundingEnds(long gatherLimit) {
    Random random = new Random(6);
    double[][] rows = RandomProblem.matrix(random, 50, 9);
    RandomProblem data =
        lasso(
            rows, RandomProblem.labels(random, rows, new SquaredLoss()), new SquaredLoss(), 1e-18);
    Solution solution = data.fit(settings(gatherLimit), 3).solution();
    assertThat(solution.ending()).isEqualTo(Solution.Ending.STALLED);
    assertThat(solution.objective()).isCloseTo(new Reference(data).optimum(), within(1e-10));
  }
}

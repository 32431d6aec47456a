package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.workingset.RandomProblem.Result;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kinds of problem on which first-order methods crawl. Rounds stand in for time. */
class IllConditionedTest {
  /** All pairs of columns are correlated by a half. */
  private static double[][] correlated(Random random, int height, int width) {
    double[][] rows = new double[height][width];
    for (double[] row : rows) {
      double common = random.nextGaussian();
      Arrays.setAll(row, j -> common + random.nextGaussian());
    }
    return rows;
  }

  private static double[] gradient(RandomProblem data, Result result) {
    double[] gradient = new double[result.x().length];
    Problem problem = data.problem();
    for (int i = 0; i < data.rows().length; i++) {
      double score = result.solution().intercept() + Vectors.dot(data.rows()[i], result.x());
      Vectors.add(
          gradient,
          problem.loss().derivative(problem.targets().labels()[i], score) / data.rows().length,
          data.rows()[i]);
    }
    return gradient;
  }

  /**
   * Follows a path down by the ratio, and checks the elastic net's optimality conditions at each
   * point.
   */
  private static void assertOptimalPath(RandomProblem data, double ratio) {
    PenaltyShape shape = data.problem().penalty();
    try (Fitter fitter =
        data.fitter(Settings.DEFAULT.withTolerance(1e-12).withMaxRounds(200), 3, Monitor.SILENT)) {
      double largest = fitter.lambdaMax();
      for (int point = 1; point <= 30; point++) {
        double lambda = largest * Math.pow(ratio, point / 30.0);
        Result result = data.solve(fitter, lambda);
        assertThat(result.solution().converged()).as("%s", result.solution()).isTrue();
        double[] gradient = gradient(data, result);
        for (int j = 0; j < gradient.length; j++) {
          double x = result.x()[j];
          double l1 = lambda * shape.factors().get(j) * shape.l1Ratio();
          double l2 = lambda * shape.factors().get(j) - l1;
          assertThat(gradient[j] + l2 * x)
              .isCloseTo(-l1 * Math.signum(x), within((x == 0 ? l1 : 0) + 1e-5));
        }
      }
    }
  }

  @Test
  void aNearlySquarePathIsOptimalDownToATinyLambda() {
    Random random = new Random(1);
    double[][] rows = correlated(random, 150, 130);
    Targets targets = new Targets(RandomProblem.labels(random, rows, new SquaredLoss()));
    assertOptimalPath(
        new RandomProblem(
            rows, new Problem(new SquaredLoss(), targets, PenaltyShape.elasticNet(1), true), 0),
        1e-5);
  }

  @ParameterizedTest
  @CsvSource({"0, true, 1", "0.02, true, 1", "0, false, 0", "0.02, true, 0"})
  void aWidePathWithMostlyRidgeIsOptimal(double l1Ratio, boolean intercept, double firstFactor) {
    Random random = new Random(2);
    double[][] rows = correlated(random, 30, 600);
    Targets targets = new Targets(RandomProblem.labels(random, rows, new LogisticLoss()));
    PenaltyShape shape =
        PenaltyShape.elasticNet(l1Ratio)
            .withFactors(
                new FeatureValues(1, new Coefficients(new long[] {0}, new double[] {firstFactor})));
    assertOptimalPath(
        new RandomProblem(rows, new Problem(new LogisticLoss(), targets, shape, intercept), 0),
        1e-3);
  }

  /**
   * The Huber loss lies below δ|r| by at most δ²/2, so a small δ must not change the scaled optimum
   * by more.
   */
  @ParameterizedTest
  @CsvSource({"60, 200, 0", "60, 200, 1000000", "60, 1500, 1000000", "900, 12, 1000000"})
  void hugeResidualsUnderHuberTakeFewRounds(int height, int width, long gatherLimit) {
    Random random = new Random(3);
    double[][] rows = correlated(random, height, width);
    Targets targets =
        new Targets(
            Arrays.stream(RandomProblem.labels(random, rows, new SquaredLoss()))
                .map(y -> 1000 * y)
                .toArray());
    double[] perDelta = new double[2];
    for (int k = 0; k < 2; k++) {
      double delta = k == 0 ? 1 : 0.1;
      RandomProblem data =
          new RandomProblem(
              rows,
              new Problem(new HuberLoss(delta), targets, PenaltyShape.elasticNet(1), true),
              0.05 * delta);
      Result result = data.fit(Settings.DEFAULT.withGatherLimit(gatherLimit).withMaxRounds(300), 4);
      assertThat(result.solution().converged()).as("%s", result.solution()).isTrue();
      assertThat(result.solution().nonzeros()).isLessThanOrEqualTo(height);
      perDelta[k] =
          new Reference(data).objective(result.x(), result.solution().intercept()) / delta;
    }
    assertThat(perDelta[1] - perDelta[0]).isBetween(0.0, 0.45 + 1e-3);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void aSharpHuberLossIsSolvedWithEveryOptionOfTheObjective(long seed) {
    RandomProblem plain = RandomProblem.of(6 * seed + 3);
    Problem problem = plain.problem();
    PenaltyShape shape = problem.penalty().withGroups(FeatureGroups.NONE, 0);
    RandomProblem data =
        new RandomProblem(
            plain.rows(),
            new Problem(new HuberLoss(0.01), problem.targets(), shape, problem.intercept()),
            plain.lambda() / 100);
    Result interior = data.fit(Settings.DEFAULT.withGatherLimit(0).withMaxRounds(400), 3);
    Result newton = data.fit(Settings.DEFAULT.withTolerance(1e-9), 3);

    assertThat(interior.solution().converged()).as("%s", interior.solution()).isTrue();
    Reference reference = new Reference(data);
    assertThat(reference.objective(interior.x(), interior.solution().intercept()))
        .isCloseTo(
            reference.objective(newton.x(), newton.solution().intercept()), withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.5})
  void groupsOfNearCopiesMeetTheOptimalityConditions(double groupRatio) {
    Random random = new Random(4);
    int size = 20;
    double[][] rows = new double[50][30 * size];
    for (double[] row : rows) {
      Arrays.setAll(
          row,
          j ->
              j % size == 0
                  ? random.nextGaussian()
                  : 0.97 * row[j - 1] + 0.24 * random.nextGaussian());
    }
    FeatureGroups groups =
        new FeatureGroups(
            LongStream.range(0, rows[0].length).toArray(),
            IntStream.range(0, rows[0].length).map(j -> j / size).toArray());
    Problem problem =
        new Problem(
            new SquaredLoss(),
            new Targets(RandomProblem.labels(random, rows, new SquaredLoss())),
            PenaltyShape.elasticNet(1).withGroups(groups, groupRatio),
            true);
    RandomProblem data = new RandomProblem(rows, problem, 0.01);
    Result result = data.fit(Settings.DEFAULT.withTolerance(1e-12).withMaxRounds(60), 7);

    assertThat(result.solution().converged()).isTrue();
    double[] gradient = gradient(data, result);
    double l1 = data.lambda() * (1 - groupRatio);
    double weight = data.lambda() * groupRatio * Math.sqrt(size);
    for (int first = 0; first < gradient.length; first += size) {
      double[] x = Arrays.copyOfRange(result.x(), first, first + size);
      double norm = Math.sqrt(Vectors.dot(x, x));
      double squares = 0;
      for (int k = 0; k < size; k++) {
        double miss =
            x[k] == 0
                ? Math.max(0, Math.abs(gradient[first + k]) - l1)
                : gradient[first + k] + l1 * Math.signum(x[k]) + weight * x[k] / norm;
        squares += miss * miss;
      }
      assertThat(Math.sqrt(squares)).isLessThan((norm == 0 ? weight : 0) + 1e-6);
    }
  }
}

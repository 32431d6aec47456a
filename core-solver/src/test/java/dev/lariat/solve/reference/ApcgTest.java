package dev.lariat.solve.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.svm.PlainApcg;
import dev.lariat.solve.workingset.AutoMethod;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ApcgTest {
  private static final int N = 7;
  private static final double LAMBDA = 0.05;

  /** The loss and the ridge term as f, and the L1 term as Ψ. */
  private record Split(Dense dense, double l1Ratio, double[] constants)
      implements PlainApcg.Composite {
    Split(Dense dense, double l1Ratio) {
      this(dense, l1Ratio, dense.lipschitz());
    }

    double ridge() {
      return LAMBDA * (1 - l1Ratio);
    }

    double mu() {
      return ridge() / (Arrays.stream(constants).max().orElseThrow() + ridge());
    }

    @Override
    public double partial(double[] y, int i) {
      return dense.partial(y, i) + ridge() * y[i];
    }

    @Override
    public double lipschitz(int i) {
      return constants[i] + ridge();
    }

    @Override
    public double prox(int i, double target, double curvature) {
      return Dense.shrink(target, LAMBDA * l1Ratio / curvature);
    }

    /** The product's x after some rounds. */
    double[] after(long seed, int rounds, long updates) {
      LocalProblem problem = dense.alone(LAMBDA, l1Ratio, new double[dense.columns()]);
      SplittableRandom random = new SplittableRandom(seed);
      for (int round = 0; round < rounds; round++) {
        new PrimalApcg(Double.NaN, false).run(problem, round * updates, updates, random);
      }
      return problem.x();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, false", "2, 1, true", "3, 0.5, false", "4, 0, true"})
  void theEfficientFormsFollowAlgorithm1AcrossRounds(long seed, double l1Ratio, boolean logistic) {
    Loss loss = logistic ? new LogisticLoss() : new SquaredLoss();
    Split split = new Split(Dense.random(seed, 20, N, loss), l1Ratio);
    PlainApcg plain = new PlainApcg(split, split.mu(), new double[N]);
    SplittableRandom random = new SplittableRandom(seed);
    for (int k = 0; k < 60; k++) {
      plain.iterate(random.nextInt(N));
    }
    assertThat(split.after(seed, 6, 10)).containsExactly(plain.x(), within(1e-11));
  }

  @Test
  void oneRoundFarLongerThanRhoToTheKLastsEndsAtTheOptimum() {
    Split split = new Split(Dense.random(5, 20, N, new SquaredLoss()), 0.5);
    double alpha = Math.sqrt(split.mu()) / N;
    assertThat(Math.pow((1 - alpha) / (1 + alpha), 50_000)).isZero();
    assertThat(split.after(5, 1, 50_000))
        .containsExactly(split.dense().optimum(LAMBDA, 0.5), within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "1, 30", "0.2, 10", "0.2, 60"})
  void theMeanErrorKeepsTheRateOfTheorem1(double l1Ratio, int passes) {
    Dense dense = Dense.random(6, 20, N, new SquaredLoss());
    Split split = new Split(dense, l1Ratio);
    double[] best = dense.optimum(LAMBDA, l1Ratio);
    double least = dense.objective(best, LAMBDA, l1Ratio);
    double radius =
        IntStream.range(0, N).mapToDouble(i -> split.lipschitz(i) * best[i] * best[i]).sum();
    double first = l1Ratio < 1 ? split.mu() : N / (N - 1.0);
    double rate =
        Math.min(
            Math.pow(1 - Math.sqrt(split.mu()) / N, N * passes),
            Math.pow(2 / (2 + passes * Math.sqrt(first)), 2));
    double mean =
        LongStream.range(0, 20)
            .mapToDouble(seed -> dense.objective(split.after(seed, passes, N), LAMBDA, l1Ratio))
            .average()
            .orElseThrow();
    double start = dense.objective(new double[N], LAMBDA, l1Ratio);
    assertThat(mean - least).isBetween(-1e-14, rate * (start - least + first / 2 * radius));
  }

  static IntStream cases() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void itReachesTheOptimumOfAutoWithAnyPenaltyAndPartitions(int seed) {
    Loss loss =
        List.of(
                new SquaredLoss(),
                new LogisticLoss(),
                new HuberLoss(0.5),
                new SmoothedHingeLoss(0.5))
            .get(seed % 4);
    FeatureGroups groups = new FeatureGroups(new long[] {0, 1, 4, 5}, new int[] {0, 0, 1, 1});
    PenaltyShape net = PenaltyShape.elasticNet(0.5);
    PenaltyShape shape =
        List.of(
                net,
                net.withL1Ratio(1).withStandardize(true),
                net.withBounds(FeatureValues.all(-0.1), FeatureValues.all(0.3)),
                net.withGroups(groups, 0.5),
                net.withFactors(
                    new FeatureValues(2, new Coefficients(new long[] {1}, new double[1]))))
            .get(seed % 5);
    Dense dense = Dense.random(seed, 40, N, loss);
    Problem problem = dense.problem(shape, seed < 20);
    Settings settings = Settings.DEFAULT.withTolerance(1e-10).withThreads(1);
    double optimum =
        dense.fit(new AutoMethod(), problem, LAMBDA, 1, settings).solution().objective();
    for (int partitions : new int[] {1, 3}) {
      Solution solution = dense.fit(new Apcg(), problem, LAMBDA, partitions, settings).solution();
      assertThat(solution.ending()).isEqualTo(Ending.CONVERGED);
      assertThat(solution.objective()).isCloseTo(optimum, within(1e-10 * optimum));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void oneCoordinateIsSolvedAlthoughItsWeightsVanish(double convexity) {
    Dense dense = new Dense(new double[][] {{2}}, new double[] {3}, new SquaredLoss());
    LocalProblem problem = dense.alone(1, 0, new double[1]);
    new PrimalApcg(convexity, false).run(problem, 0, 3, new SplittableRandom(1));
    assertThat(problem.x(0)).isCloseTo(6.0 / 5, within(1e-15));
  }
}

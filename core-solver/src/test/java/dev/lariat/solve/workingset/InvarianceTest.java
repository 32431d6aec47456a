package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.workingset.RandomProblem.Result;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Changes of the input that must not change the optimum. */
class InvarianceTest {
  private static final Settings TIGHT = Settings.DEFAULT.withTolerance(1e-11).withThreads(1);

  static LongStream seeds() {
    return LongStream.range(1000, 1036);
  }

  private static RandomProblem pickRows(RandomProblem data, int[] order, boolean weighted) {
    Targets old = data.problem().targets();
    Targets targets =
        new Targets(
            Arrays.stream(order).mapToDouble(i -> old.labels()[i]).toArray(),
            weighted ? Arrays.stream(order).mapToDouble(old::weight).toArray() : null,
            Arrays.stream(order).mapToDouble(old::offset).toArray());
    double[][] rows = Arrays.stream(order).mapToObj(i -> data.rows()[i]).toArray(double[][]::new);
    return data.with(rows, targets, data.problem().penalty());
  }

  private static void assertSameOptimum(Result left, Result right) {
    assertThat(left.solution().converged() && right.solution().converged()).isTrue();
    assertThat(left.solution().objective()).isCloseTo(right.solution().objective(), within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void rowOrderAndPartitionCountDoNotMatter(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    int[] order = IntStream.range(0, data.rows().length).toArray();
    Seeds.shuffle(order, order.length, new SplittableRandom(seed));
    assertSameOptimum(data.fit(TIGHT, 1), pickRows(data, order, true).fit(TIGHT, 7));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anIntegerWeightEqualsARepeatedRowAndWeightZeroNoRow(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    int[] repeated =
        IntStream.range(0, data.rows().length)
            .flatMap(
                i -> IntStream.generate(() -> i).limit((long) data.problem().targets().weight(i)))
            .toArray();
    RandomProblem plain = pickRows(data, repeated, false);
    assertSameOptimum(data.fit(TIGHT, 2), plain.fit(TIGHT, 2));
    if (!data.problem().penalty().excludesZero()) {
      try (Fitter left = data.fitter(TIGHT, 2, Monitor.SILENT);
          Fitter right = plain.fitter(TIGHT, 2, Monitor.SILENT)) {
        double expected = right.lambdaMax();
        assertThat(left.lambdaMax()).isCloseTo(expected, within(1e-6 * expected));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void standardisingEqualsScalingByHand(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    Reference reference = new Reference(data);
    PenaltyShape shape =
        data.problem()
            .penalty()
            .withBounds(FeatureValues.all(0), FeatureValues.all(Double.POSITIVE_INFINITY));
    double[][] scaled = new double[data.rows().length][data.rows()[0].length];
    for (int j = 0; j < scaled[0].length; j++) {
      double deviation = reference.deviation(j);
      for (int i = 0; i < scaled.length; i++) {
        scaled[i][j] = data.rows()[i][j] / deviation;
      }
    }
    Result inside =
        data.with(data.rows(), data.problem().targets(), shape.withStandardize(true)).fit(TIGHT, 2);
    Result byHand =
        data.with(scaled, data.problem().targets(), shape.withStandardize(false)).fit(TIGHT, 2);
    assertSameOptimum(inside, byHand);
    for (int j = 0; j < scaled[0].length; j++) {
      assertThat(inside.x()[j] * reference.deviation(j)).isCloseTo(byHand.x()[j], within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aWarmStartFromAnyModelReachesTheSameOptimum(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    try (Fitter fitter = data.fitter(TIGHT.withGatherLimit(seed % 2 << 20), 3, Monitor.SILENT)) {
      fitter.warmStart(new Coefficients(new long[] {0, 2, 999}, new double[] {-2, 1.5, 7}), 1);
      assertSameOptimum(data.solve(fitter, data.lambda()), data.fit(TIGHT, 1));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theThreadCountDoesNotChangeABit(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    Settings settings = TIGHT.withGatherLimit(seed % 2 << 20);
    assertThat(data.fit(settings.withThreads(3), 4).x()).isEqualTo(data.fit(settings, 4).x());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void lambdaMaxIsWhereTheFirstPenalisedCoefficientLeavesZero(long seed) {
    RandomProblem drawn = RandomProblem.of(seed);
    PenaltyShape shape =
        drawn
            .problem()
            .penalty()
            .withL1Ratio(0.7)
            .withBounds(FeatureValues.all(seed % 2 == 0 ? 0 : -9), FeatureValues.all(9));
    RandomProblem data = drawn.with(drawn.rows(), drawn.problem().targets(), shape);
    try (Fitter fitter = data.fitter(TIGHT, 3, Monitor.SILENT)) {
      double largest = fitter.lambdaMax();
      assertThat(penalised(shape, data.solve(fitter, largest * 1.0001).x())).isZero();
      assertThat(penalised(shape, data.solve(fitter, largest * 0.99).x()) > 0)
          .isEqualTo(largest > 0);
    }
  }

  private static long penalised(PenaltyShape shape, double[] x) {
    return IntStream.range(0, x.length)
        .filter(j -> x[j] != 0 && (shape.factors().get(j) > 0 || shape.groupRatio() > 0))
        .count();
  }
}

package dev.lariat.solve.models;

import static dev.lariat.solve.models.Instance.TIGHT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.CoxLoss;
import dev.lariat.objective.loss.GammaLoss;
import dev.lariat.objective.loss.MultinomialLoss;
import dev.lariat.objective.loss.QuantileLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.loss.TweedieLoss;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.models.Instance.Fitted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random weights, offsets, factors, bounds and standardising, against independent optima. */
class NewGapsTest {
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("lariat.seeds", 60));
  }

  static Instance smooth(long seed) {
    return switch ((int) (seed % 6)) {
      case 0, 1 -> Instance.of(new CoxLoss(), seed);
      case 2 -> Instance.of(new MultinomialLoss(), seed);
      case 3 -> Instance.of(new MultinomialLoss(), seed).with(new Variant(null, true, false));
      case 4 -> Instance.of(new GammaLoss(), seed);
      default -> Instance.of(new TweedieLoss(1.1 + 0.2 * (seed % 5)), seed);
    };
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyGapOfASmoothLossBoundsTheDistanceToAnIndependentOptimum(long seed) {
    Instance data = smooth(seed);
    requireTrueGaps(data, new Definition(data).optimum(), 1 + (int) (seed % 5));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyQuantileGapBoundsTheDistanceToTheBestVertex(long seed) {
    Random random = new Random(seed);
    Instance drawn = Instance.of(new QuantileLoss(random.nextDouble(0.1, 0.9)), random, 15, 3);
    Instance data = drawn.with(drawn.shape().withL1Ratio(1));
    requireTrueGaps(data, new Vertices(data).best(), 1 + (int) (seed % 3));
  }

  /** For odd seeds the first column is a free constant, whose bounds are those of intercepts. */
  @ParameterizedTest
  @MethodSource("seeds")
  void boundsThatDifferByClassKeepEveryGapTrue(long seed) {
    Instance drawn = Instance.of(new MultinomialLoss(), seed);
    Random random = new Random(Seeds.mix(~seed));
    Targets targets = drawn.problem().targets();
    long classes = Arrays.stream(targets.labels()).distinct().count();
    PenaltyShape shape =
        drawn
            .shape()
            .withVariant(new Variant(null, seed % 3 == 0, false))
            .withBounds(
                LongStream.range(0, classes)
                    .mapToObj(k -> Instance.bounds(drawn.width(), random))
                    .toList());
    boolean constant = seed % 2 == 1;
    if (constant) {
      Arrays.stream(drawn.rows()).forEach(row -> row[0] = 1);
      shape = shape.withStandardize(false).withFactors(FeatureValues.all(1).with(0, 0));
    }
    Problem problem =
        new Problem(
            new MultinomialLoss(), targets, shape, !constant && drawn.problem().intercept());
    Instance data = new Instance(drawn.rows(), problem, drawn.lambda());
    requireTrueGaps(data, new Definition(data).optimum(), 1 + (int) (seed % 5));
  }

  private static void requireTrueGaps(Instance data, double optimum, int partitions) {
    Definition definition = new Definition(data);
    for (long gatherLimit : new long[] {1 << 20, 0}) {
      List<Progress> trace = new ArrayList<>();
      Monitor monitor =
          new Monitor() {
            @Override
            public void round(Progress progress) {
              trace.add(progress);
            }
          };
      try (Solver solver = data.solver(TIGHT.withGatherLimit(gatherLimit), partitions, monitor)) {
        Fitted fitted = data.solve(solver);
        Solution solution = fitted.solution();
        assertThat(solution.converged()).as("limit %d: %s", gatherLimit, solution).isTrue();
        assertThat(solution.gap()).isBetween(0.0, 1e-10 * solution.objective());
        assertThat(solution.objective()).isBetween(optimum - 1e-6, optimum + 1e-9);
        assertThat(definition.objective(definition.variables(fitted)))
            .isCloseTo(solution.objective(), within(1e-12));
        assertThat(trace).hasSize((int) solution.rounds());
      }
      assertThat(trace.stream().filter(line -> !Double.isNaN(line.gap())))
          .isNotEmpty()
          .allMatch(line -> line.gap() >= 0 && line.objective() - line.gap() <= optimum + 1e-13);
    }
  }

  /** A shift of a column within a stratum changes nothing, however large it is. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 20})
  void matchedSetsAreSolvedLikeTheirDifferences(long gatherLimit) {
    Random random = new Random(1);
    Instance drawn = Instance.of(new CoxLoss(), random, 300, 12).with(PenaltyShape.elasticNet(1));
    Targets targets = drawn.problem().targets();
    double[] sets = IntStream.range(0, 300).mapToDouble(i -> i % 100).toArray();
    Instance plain =
        drawn
            .with(new CoxLoss(), targets.withSurvival(targets.events(), sets), drawn.shape())
            .at(1e-3);
    double[][] shifted = new double[300][];
    Arrays.setAll(
        shifted,
        i ->
            Vectors.plus(
                plain.rows()[i], 100, new Random(Seeds.mix(i % 100)).doubles(12, -1, 1).toArray()));
    Settings settings = TIGHT.withTolerance(1e-8).withGatherLimit(gatherLimit).withMaxRounds(400);
    Solution solution = new Instance(shifted, plain.problem(), 1e-3).fit(settings, 2).solution();
    assertThat(solution.converged()).as("%s", solution).isTrue();
    assertThat(solution.objective())
        .isCloseTo(plain.fit(TIGHT, 1).solution().objective(), within(1e-8));
  }

  private static Instance any(long seed) {
    return seed % 7 == 6 ? Instance.of(new QuantileLoss(0.3), seed) : smooth(seed);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRunThatIsCutShortReportsItsTrueObjectiveAndATrueGap(long seed) {
    Instance data = any(seed);
    Definition definition = new Definition(data);
    Solution best = data.fit(TIGHT, 1).solution();
    assertThat(best.converged()).as("%s", best).isTrue();
    int rounds = 2 + (int) (seed % 13);
    Fitted cut = data.fit(TIGHT.withGatherLimit(0).withMaxRounds(rounds), 3);
    assertThat(cut.solution().rounds()).isLessThanOrEqualTo(rounds);
    assertThat(definition.objective(definition.variables(cut)))
        .isCloseTo(cut.solution().objective(), within(1e-12));
    assertThat(cut.solution().objective() - cut.solution().gap())
        .isLessThanOrEqualTo(best.objective() + 1e-13);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void lambdaMaxIsWhereTheFirstPenalisedCoefficientEnters(long seed) {
    Instance drawn = any(seed).unbounded();
    Instance data = drawn.with(drawn.shape().withL1Ratio(Math.max(0.5, drawn.shape().l1Ratio())));
    double largest = Methods.auto().lambdaMax(data.run(TIGHT, 2, Monitor.SILENT));
    assertThat(penalisedSize(data.at(1.001 * largest))).isZero();
    assertThat(penalisedSize(data.at(0.9 * largest))).isPositive();
  }

  private static double penalisedSize(Instance data) {
    double size = 0;
    for (double[] x : data.fit(TIGHT, 2).x()) {
      for (int j = 0; j < x.length; j++) {
        size += data.shape().factors().get(j) * Math.abs(x[j]);
      }
    }
    return size;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPathEndsWhereASingleFitDoes(long seed) {
    Instance data = any(seed);
    try (Solver solver = data.solver(TIGHT, 2, Monitor.SILENT)) {
      for (int point = 8; point > 0; point--) {
        assertThat(solver.solve(data.lambda() * Math.pow(1.15, point)).converged()).isTrue();
      }
      assertThat(solver.solve(data.lambda()).objective())
          .isCloseTo(data.fit(TIGHT, 1).solution().objective(), within(1e-9));
    }
  }
}

package dev.lariat.solve.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.reference.sampling.Sampling;
import dev.lariat.solve.reference.sampling.Subsets;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundsTest {
  private static final int N = 8;
  private static final double LAMBDA = 0.05;
  private static final Settings TIGHT = Settings.DEFAULT.withTolerance(1e-10).withThreads(1);
  private static final PenaltyShape NET = PenaltyShape.elasticNet(0.5);

  private final Dense squared = Dense.random(1, 40, N, new SquaredLoss());

  static List<Algorithm> algorithms() {
    long[] ids = {0, 1, 2, 3, 4, 5, 6, 7};
    Sampling.Given given =
        new Sampling.Given(new Coefficients(ids, new double[] {1, 2, 3, 4, 1, 2, 3, 4}));
    long[][] sets = {{0, 1, 2, 3, 4}, {3, 4, 5, 6}, {0, 7}};
    return List.of(
        new Ucdc(),
        new Rcdc(new Sampling.Lipschitz(1, Double.POSITIVE_INFINITY)),
        new Rcdc(new Sampling.Shrinking(0.9, 2)),
        new Rcdc(given),
        new Nsync(Subsets.nice(1), true),
        new Nsync(Subsets.nice(Subsets.ALL), false),
        new Nsync(Subsets.serial(given), false),
        new Nsync(new Subsets(2, sets, new double[] {1, 1, 1}), true),
        new Nsync(new Subsets(Subsets.ALL, sets, new double[] {3, 2, 1}), false),
        new Ista(),
        new Ccd(StepConstant.GRADIENT),
        new Ccm(),
        new Scd(StepConstant.COORDINATE));
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void everyMethodReachesTheOptimumOnAnyNumberOfPartitions(Algorithm algorithm) {
    for (Dense data : List.of(squared, Dense.random(2, 40, N, new LogisticLoss()))) {
      double best = data.objective(data.optimum(LAMBDA, 0.5), LAMBDA, 0.5);
      for (int partitions : new int[] {1, 3, N + 2}) {
        Dense.Result result =
            data.fit(
                new PrimalMethod(algorithm), data.problem(NET, false), LAMBDA, partitions, TIGHT);
        assertThat(result.solution().ending()).isEqualTo(Ending.CONVERGED);
        assertThat(data.objective(result.x(), LAMBDA, 0.5))
            .isCloseTo(result.solution().objective(), within(1e-14))
            .isBetween(best - 1e-13, best + result.solution().gap() + 1e-15);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("algorithms")
  void everyMethodAgreesWithAutoGivenInterceptWeightsOffsetsScalesAndBounds(Algorithm algorithm) {
    for (Loss loss : List.of(new SquaredLoss(), new HuberLoss(0.5))) {
      Dense data = Dense.random(3, 40, N, loss);
      double[] weights = IntStream.range(0, 40).mapToDouble(i -> i % 4).toArray();
      double[] offsets = new SplittableRandom(1).doubles(40).toArray();
      for (double[] row : data.a()) {
        row[2] += 1e9;
        row[5] = 0.1;
      }
      PenaltyShape shape =
          NET.withStandardize(true).withBounds(FeatureValues.all(-0.1), FeatureValues.all(0.5));
      Problem problem = new Problem(loss, new Targets(data.y(), weights, offsets), shape, true);
      assertAgreesWithAuto(algorithm, data, problem, LAMBDA, 2);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 1})
  void blockMethodsAgreeWithAutoOnGroups(double ratio) {
    FeatureGroups groups = new FeatureGroups(new long[] {0, 2, 3, 4, 7}, new int[] {0, 1, 0, 1, 1});
    Problem problem = squared.problem(PenaltyShape.elasticNet(0).withGroups(groups, ratio), true);
    Sampling shrinking = new Sampling.Shrinking(0.5, 1);
    Algorithm last = ratio == 0 ? new Rcds(shrinking) : new Rcdc(shrinking);
    for (Algorithm algorithm : List.of(new Ucdc(), new Ista(), last)) {
      assertAgreesWithAuto(algorithm, squared, problem, LAMBDA, 1);
    }
  }

  @Test
  void ccmAgreesWithAutoOnThePoissonLoss() {
    Dense counts = Dense.random(4, 40, N, new PoissonLoss());
    assertAgreesWithAuto(new Ccm(), counts, counts.problem(NET, true), LAMBDA, 3);
  }

  @Test
  void rcdsAgreesWithAutoWithoutAPenalty() {
    assertAgreesWithAuto(new Rcds(Sampling.UNIFORM), squared, squared.problem(NET, true), 0, 2);
  }

  @Test
  void addedMovesNeverRaiseTheObjectiveEvenWhenAllPartitionsHoldTheSameColumn() {
    Dense twins = Dense.random(5, 30, N, new LogisticLoss());
    Arrays.stream(twins.a()).forEach(row -> Arrays.fill(row, row[0]));
    double[] objectives =
        twins
            .fit(new PrimalMethod(new Ccm()), twins.problem(NET, false), LAMBDA, N, TIGHT)
            .objectives("update");
    double last = Math.log(2);
    assertThat(objectives).isNotEmpty();
    for (double objective : objectives) {
      assertThat(objective).isLessThanOrEqualTo(last + 1e-15);
      last = objective;
    }
  }

  @Test
  void theBitsDependOnTheSeedButNotOnTheThreads() {
    Method method = Methods.named("ucdc");
    Problem problem = squared.problem(NET, true);
    double[] x = squared.fit(method, problem, LAMBDA, 4, TIGHT).x();
    assertThat(squared.fit(method, problem, LAMBDA, 4, TIGHT.withThreads(3)).x()).isEqualTo(x);
    assertThat(squared.fit(method, problem, LAMBDA, 4, TIGHT.withSeed(2)).x()).isNotEqualTo(x);
  }

  @Test
  void aCycleGoesOnWhereTheRoundBeforeLeftIt() {
    Method method = new PrimalMethod(new Ccm(), new RoundPlan(1, 3, 1, 1));
    Problem problem = squared.problem(NET, false);
    double[] short3 = squared.fit(method, problem, LAMBDA, 1, TIGHT).objectives("update");
    double[] whole =
        squared.fit(Methods.named("ccm"), problem, LAMBDA, 1, TIGHT).objectives("update");
    assertThat(short3[N - 1]).isCloseTo(whole[2], within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void restartingGoesBackToTheStartAndThenOnFromTheBestRun(long seed) {
    Dense.Result result =
        squared.fit(
            new PrimalMethod(new Ucdc(), new RoundPlan(0.5, 0, 3, 1)),
            squared.problem(NET, true),
            LAMBDA,
            2,
            TIGHT.withSeed(seed));
    double start = result.objectives("scan")[0];
    double[] updates = result.objectives("update");
    double best = Math.min(updates[1], Math.min(updates[3], updates[5]));
    assertThat(result.objectives("restart"))
        .containsExactly(new double[] {start, start, best}, within(1e-14));
    assertThat(result.solution().converged()).isTrue();
  }

  @Test
  void aRunThatCannotMeetTheToleranceEndsAsStalledWithATrueGap() {
    Dense.Result result =
        squared.fit(new PrimalMethod(new Ucdc(0.5)), squared.problem(NET, false), LAMBDA, 1, TIGHT);
    double best = squared.objective(squared.optimum(LAMBDA, 0.5), LAMBDA, 0.5);
    Solution solution = result.solution();
    assertThat(solution.ending()).isEqualTo(Ending.STALLED);
    assertThat(solution.objective() - best).isBetween(1e-4, solution.gap());
    assertThat(solution.rounds()).isLessThan(500);
    assertThat(result.notes()).singleElement().asString().contains("--regularize");
  }

  @Test
  void slowTrueProgressIsNotTakenForAStall() {
    Dense skewed = Dense.random(6, 20, 2, new SquaredLoss());
    Arrays.stream(skewed.a()).forEach(row -> row[1] *= 20);
    Solution solution =
        skewed.fit(Methods.named("ista"), skewed.problem(NET, false), 1e-3, 1, TIGHT).solution();
    assertThat(solution.ending()).isEqualTo(Ending.CONVERGED);
    assertThat(solution.rounds()).isGreaterThan(10_000);
  }

  @Test
  void aRarelyDrawnFeatureIsWaitedFor() {
    double[] p = {0.002, 1, 1, 1, 1, 1, 1, 1};
    Method method =
        new PrimalMethod(new Rcdc(new Sampling.Given(new Coefficients(squared.block().ids(), p))));
    assertThat(
            squared.fit(method, squared.problem(NET, false), LAMBDA, 1, TIGHT).solution().ending())
        .isEqualTo(Ending.CONVERGED);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 3, 4, 5, 40})
  void theLimitOnRoundsHoldsAndTheObjectiveIsThatOfTheModel(long limit) {
    Dense.Result result =
        squared.fit(
            Methods.named("ista"),
            squared.problem(NET, false),
            LAMBDA,
            2,
            TIGHT.withMaxRounds(limit));
    assertThat(result.solution().ending()).isEqualTo(Ending.OUT_OF_ROUNDS);
    assertThat(result.solution().rounds()).isBetween(limit - 1, limit);
    assertThat(result.solution().objective())
        .isCloseTo(squared.objective(result.x(), LAMBDA, 0.5), within(1e-14));
  }

  @Test
  void aFeatureThatWouldNeverBeDrawnIsBadInput() {
    Sampling.Given few = new Sampling.Given(new Coefficients(new long[] {0}, new double[] {1}));
    for (Algorithm algorithm : List.of(new Rcdc(few), new Nsync(Subsets.serial(few), false))) {
      Problem problem = squared.problem(NET, false);
      assertThatThrownBy(() -> squared.fit(new PrimalMethod(algorithm), problem, LAMBDA, 1, TIGHT))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("feature 1");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ucdc, hinge, false, smoothed-hinge",
    "ccm, hinge, false, sdca",
    "ista, poisson, false, ccm",
    "rcds, squared, false, rcdc",
    "nsync, squared, true, ucdc",
    "ccd, squared, true, ista"
  })
  void aRefusalNamesWhatWouldWork(String name, String lossName, boolean groups, String advice) {
    Loss loss =
        switch (lossName) {
          case "hinge" -> new HingeLoss();
          case "poisson" -> new PoissonLoss();
          default -> new SquaredLoss();
        };
    Method.Outline outline =
        new Method.Outline(
            loss, 1, false, true, false, false, false, groups, groups ? 1 : 0, Variant.PLAIN);
    assertThatThrownBy(() -> Methods.named(name).check(outline))
        .isInstanceOf(WrongCallException.class)
        .hasMessageContaining(advice);
  }

  private static void assertAgreesWithAuto(
      Algorithm algorithm, Dense data, Problem problem, double lambda, int partitions) {
    Dense.Result auto = data.fit(Methods.auto(), problem, lambda, 1, TIGHT);
    Dense.Result result = data.fit(new PrimalMethod(algorithm), problem, lambda, partitions, TIGHT);
    assertThat(result.solution().ending()).isEqualTo(Ending.CONVERGED);
    assertThat(result.solution().objective()).isCloseTo(auto.solution().objective(), within(1e-9));
    assertThat(result.x()).containsExactly(auto.x(), within(1e-4));
  }
}

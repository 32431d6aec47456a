package dev.lariat.solve.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Snapshot;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import dev.lariat.solve.svm.Planted.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DualSolverTest {
  private static final Settings TIGHT = Settings.DEFAULT.withTolerance(1e-10).withThreads(1);
  private static final List<Method> METHODS =
      List.of(new DualAuto(), new Sdca(), new DualApcg(Double.NaN, true), new Afg());

  static LongStream seeds() {
    return LongStream.range(32, 48);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyMethodReachesThePlantedOptimumOnAnyPartitions(long seed) {
    Planted svm = Planted.of(seed);
    for (int partitions : new int[] {1, 2 + (int) seed % 5}) {
      for (Method method : METHODS) {
        assertOptimal(svm, svm.fit(method, partitions, TIGHT));
      }
      assertOptimal(svm, svm.fit(new DualAuto(), partitions, TIGHT.withGatherLimit(0)));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theGapBoundsTheDistanceWhereverTheRoundsRunOut(long seed) {
    Planted svm = Planted.of(seed);
    for (Method method : METHODS) {
      for (int rounds : new int[] {1, 3, 4, 5, 6, 9, 20, 45}) {
        Settings settings = TIGHT.withMaxRounds(rounds).withGatherLimit(seed % 3 * 2000);
        Result result = svm.fit(method, 1 + rounds % 3, settings);
        assertCertified(svm, result);
        assertThat(result.solution().ending()).isIn(Ending.OUT_OF_ROUNDS, Ending.CONVERGED);
        // Bounds that exclude 0 need the survey and one scan before there is any model.
        int least = svm.problem().penalty().excludesZero() ? 2 : 0;
        assertThat(result.solution().rounds()).isLessThanOrEqualTo(Math.max(least, rounds));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 4, 5})
  void gatheringTheExamplesNearTheMarginSavesRounds(long seed) {
    Planted svm = Planted.of(seed);
    Result partly = svm.fit(new DualAuto(), 4, TIGHT.withGatherLimit(2500));
    Result never = svm.fit(new DualAuto(), 4, TIGHT.withGatherLimit(0));
    assertOptimal(svm, partly);
    assertThat(partly.solution().rounds()).isLessThan(never.solution().rounds() / 2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e-3, 1, 4, 1e3, 1e9})
  void twoPointsGetTheWidestMarginThatLambdaAllows(double lambda) {
    // With the points 1 and 3, the objective at the best intercept is max(0, 1 − x) + λx²/2.
    double x = Math.min(1, 1 / lambda);
    Problem problem = ridge(new Targets(new double[] {-1, 1}));
    Planted svm = new Planted(new double[][] {{1}, {3}}, problem, lambda, new double[] {x}, -2 * x);
    for (Method method : METHODS) {
      Result result = svm.fit(method, 3, TIGHT.withTolerance(1e-6));
      assertThat(result.solution().converged()).as(method.name()).isTrue();
      assertCertified(svm, result);
    }
  }

  @Test
  void theInterceptSettlesWhereTheMarginLiesFarFromNearlyAllWeight() {
    double[][] a = {{0.31, 0.31}, {-0.56, -0.56}, {-1.08, -1.08}, {0.15, 0.15}};
    Targets targets =
        new Targets(new double[] {1, -1, -1, 1}, new double[] {1, 1, 100, 1e-6}, null);
    Problem problem = hinge(targets, PenaltyShape.elasticNet(0).withStandardize(true));
    // The margin from −0.56 to 0.31 leaves the light row a small loss, and bounds the optimum.
    double x = 1 / 0.87;
    Planted svm = new Planted(a, problem, 1e-7, new double[] {x, x}, 1 - 0.62 * x);
    Result result = svm.fit(new DualAuto(), 1, TIGHT.withTolerance(1e-6).withMaxRounds(12));
    assertThat(result.solution().ending()).isEqualTo(Ending.CONVERGED);
    assertThat(result.solution().objective()).isLessThan((1 + 1e-6) * svm.optimum());
  }

  @Test
  void dataWithoutEntriesGetsTheInterceptOfTheLargerClass() {
    Problem problem = ridge(new Targets(new double[] {-1, 1, 1}));
    Planted svm = new Planted(new double[3][1], problem, 1, new double[1], 1);
    for (Method method : METHODS) {
      assertOptimal(svm, svm.fit(method, 2, TIGHT));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2})
  void anIntegerWeightEqualsARepeatedRow(long seed) {
    Planted source = Planted.of(seed);
    double[] labels = source.problem().targets().labels();
    double[] weights = IntStream.range(0, labels.length).mapToDouble(i -> i % 3).toArray();
    int[] rows =
        IntStream.range(0, labels.length)
            .flatMap(i -> IntStream.generate(() -> i).limit(i % 3))
            .toArray();
    double[][] repeated = Arrays.stream(rows).mapToObj(i -> source.a()[i]).toArray(double[][]::new);
    Result byWeight =
        new Planted(source.a(), ridge(new Targets(labels, weights, null)), 0.1, source.x(), 0)
            .fit(new DualAuto(), 2, TIGHT);
    Result byRows =
        new Planted(repeated, ridge(new Targets(Vectors.pick(labels, rows))), 0.1, source.x(), 0)
            .fit(new DualAuto(), 2, TIGHT);
    assertThat(byWeight.solution().objective())
        .isCloseTo(byRows.solution().objective(), within(1e-10));
    assertThat(byWeight.x()).containsExactly(byRows.x(), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 7, 13})
  void aSequenceOfLambdasEndsAtTheSameOptimum(long seed) {
    Planted svm = Planted.of(seed);
    for (Method method : METHODS) {
      try (Fitter fitter = svm.fitter(method, 1 + (int) seed % 3, TIGHT, Monitor.SILENT)) {
        for (double factor : new double[] {1e4, 100, 0.5}) {
          assertThat(fitter.solve(factor * svm.lambda()).converged()).isTrue();
        }
        assertOptimal(svm, svm.solve(fitter));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 3, 7, 15})
  void aWarmStartAtTheOptimumIsNeverGivenUp(long seed) {
    Planted svm = Planted.of(seed);
    Coefficients optimum = new Coefficients(Planted.block(svm.a()).ids(), svm.x());
    try (Fitter fitter = svm.fitter(new Sdca(), 2, TIGHT.withMaxRounds(6), Monitor.SILENT)) {
      fitter.warmStart(optimum, svm.intercept());
      assertThat(svm.solve(fitter).solution().objective()).isCloseTo(svm.optimum(), within(1e-11));
    }
    try (Fitter fitter = svm.fitter(new DualAuto(), 2, TIGHT, Monitor.SILENT)) {
      fitter.warmStart(optimum, svm.intercept());
      assertOptimal(svm, svm.solve(fitter));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 3, 13})
  void anInterruptedRunGoesOnFromItsSnapshotOnOtherPartitions(long seed) {
    Planted svm = Planted.of(seed);
    for (Method method : METHODS) {
      Interrupter monitor = new Interrupter();
      Settings settings = TIGHT.withGatherLimit(0);
      Solution stopped;
      try (Fitter fitter = svm.fitter(method, 3, settings, monitor)) {
        stopped = fitter.solve(svm.lambda());
      }
      assertThat(stopped.ending()).isEqualTo(Ending.INTERRUPTED);
      try (Fitter fitter = svm.fitter(method, 2, settings, monitor.watcher())) {
        fitter.resume(stopped.rounds(), Coefficients.join(monitor.variables), monitor.scalars);
        assertOptimal(svm, svm.solve(fitter));
      }
      assertThat(monitor.firstBound).isGreaterThan(0.9 * (stopped.objective() - stopped.gap()));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 9})
  void aToleranceOfZeroEndsAtTheLimitOfTheArithmetic(long seed) {
    Planted svm = Planted.of(seed);
    for (Method method : METHODS) {
      Result result = svm.fit(method, 2, TIGHT.withTolerance(0));
      assertThat(result.solution().ending()).isIn(Ending.STALLED, Ending.CONVERGED);
      assertThat(result.solution().gap()).isLessThan(1e-12);
      assertCertified(svm, result);
    }
  }

  @Test
  void theThreadCountChangesNoBit() {
    Planted svm = Planted.of(13);
    for (Method method : METHODS) {
      Settings settings = TIGHT.withGatherLimit(2500);
      Result alone = svm.fit(method, 4, settings);
      Result together = svm.fit(method, 4, settings.withThreads(3));
      assertThat(together.solution()).isEqualTo(alone.solution());
      assertThat(together.x()).containsExactly(alone.x());
    }
  }

  @Test
  void whatTheDualCannotSolveIsRefusedWithWhatWould() {
    Targets targets = new Targets(new double[] {-1, 1});
    PenaltyShape ridge = PenaltyShape.elasticNet(0);
    FeatureGroups pair = new FeatureGroups(new long[] {0, 10}, new int[2]);
    assertRefused(new Problem(new SquaredLoss(), targets, ridge, true), 1, "auto or apcg");
    assertRefused(ridge(targets), 0, "above 0");
    assertRefused(hinge(targets, ridge.withL1Ratio(1)), 1, "--l1-ratio 0");
    assertRefused(hinge(targets, ridge.withGroups(pair, 1)), 1, "smoothed-hinge");
    assertRefused(hinge(targets, ridge.withFactors(FeatureValues.all(0))), 1, "smoothed-hinge");
  }

  private static void assertRefused(Problem problem, double lambda, String advice) {
    Planted svm = new Planted(new double[][] {{1, 2}, {3, 1}}, problem, lambda, new double[2], 0);
    for (Method method : METHODS) {
      assertThatThrownBy(() -> svm.fit(method, 1, TIGHT))
          .isInstanceOf(WrongCallException.class)
          .hasMessageContaining(advice);
    }
  }

  private static Problem ridge(Targets targets) {
    return hinge(targets, PenaltyShape.elasticNet(0));
  }

  private static Problem hinge(Targets targets, PenaltyShape shape) {
    return new Problem(new HingeLoss(), targets, shape, true);
  }

  private static void assertOptimal(Planted svm, Result result) {
    assertThat(result.solution().ending()).isEqualTo(Ending.CONVERGED);
    assertThat(result.solution().relativeGap()).isLessThanOrEqualTo(1e-10);
    assertThat(result.x()).containsExactly(svm.x(), within(1e-3));
    assertCertified(svm, result);
  }

  private static void assertCertified(Planted svm, Result result) {
    Solution solution = result.solution();
    double objective = svm.objective(result.x(), solution.intercept());
    assertThat(solution.objective()).isCloseTo(objective, within(1e-12 * (1 + objective)));
    assertThat(objective - svm.optimum()).isBetween(-1e-12, solution.gap() + 1e-12);
    for (int i = 0; i < result.scores().length; i++) {
      assertThat(result.scores()[i])
          .isCloseTo(svm.score(i, result.x(), solution.intercept()), within(1e-9));
    }
  }

  /** Keeps the last snapshot, and stops the run after 16 rounds. */
  private static final class Interrupter implements Monitor {
    final List<Coefficients> variables = new ArrayList<>();
    double[] scalars = new double[0];
    double firstBound = Double.NaN;
    private long rounds;

    @Override
    public void round(Progress progress) {
      rounds = progress.round();
    }

    @Override
    public boolean stopRequested() {
      return rounds >= 16;
    }

    @Override
    public void safePoint(Snapshot snapshot) {
      variables.clear();
      snapshot.variables(variables::add);
      scalars = snapshot.scalars();
    }

    /** Notes the first lower bound of the run that follows. */
    Monitor watcher() {
      return new Monitor() {
        @Override
        public void round(Progress progress) {
          firstBound =
              Double.isNaN(firstBound) ? progress.objective() - progress.gap() : firstBound;
        }
      };
    }
  }
}

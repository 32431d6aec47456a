package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.ResourceException;
import dev.lariat.data.load.Layout;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.RandomProblem.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random losses with random weights, offsets, factors, bounds and standardising, by rows. */
class RoundsByRowsTest {
  private static final Settings TIGHT =
      Settings.DEFAULT.withTolerance(1e-10).withThreads(1).withRoundsBy(Layout.ROWS);

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("lariat.seeds", 120));
  }

  private static RandomProblem problem(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    PenaltyShape plain = data.problem().penalty().withGroups(FeatureGroups.NONE, 0);
    return data.with(data.rows(), data.problem().targets(), plain);
  }

  private static Result fit(
      RandomProblem data, Settings settings, int shards, List<Progress> trace) {
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            trace.add(progress);
          }
        };
    try (Fitter fitter = data.fitter(settings, shards, monitor, new LayoutMethod())) {
      return data.solve(fitter, data.lambda());
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyGapBoundsTheDistanceToAnIndependentOptimumAndTheLastMeetsTheTolerance(long seed) {
    RandomProblem data = problem(seed);
    Reference reference = new Reference(data);
    double optimum = reference.optimum();
    List<Progress> trace = new ArrayList<>();
    Result result = fit(data, TIGHT, 1 + (int) (seed % 5), trace);
    Solution solution = result.solution();
    assertThat(solution.ending()).as("%s", solution).isEqualTo(Solution.Ending.CONVERGED);
    assertThat(solution.gap()).isBetween(0.0, 1e-10 * solution.objective());
    assertThat(solution.objective()).isCloseTo(optimum, within(1e-8));
    assertThat(reference.objective(result.x(), solution.intercept()))
        .isCloseTo(solution.objective(), within(1e-13));
    assertThat(trace)
        .hasSize((int) solution.rounds())
        .noneMatch(line -> line.phase().equals("descend"));
    assertThat(trace.stream().filter(line -> !Double.isNaN(line.gap())))
        .isNotEmpty()
        .allMatch(line -> line.gap() >= 0 && line.objective() - line.gap() <= optimum + 1e-14);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRunThatIsCutShortReportsItsTrueObjectiveAndATrueGap(long seed) {
    RandomProblem data = problem(seed);
    Solution best = data.fit(TIGHT, 1).solution();
    int rounds = 7 + (int) (seed % 23);
    Result cut = fit(data, TIGHT.withMaxRounds(rounds), 3, new ArrayList<>());
    assertThat(cut.solution().rounds()).isLessThanOrEqualTo(rounds);
    assertThat(new Reference(data).objective(cut.x(), cut.solution().intercept()))
        .isCloseTo(cut.solution().objective(), within(1e-12));
    assertThat(cut.solution().gap())
        .isGreaterThanOrEqualTo(Math.max(0, cut.solution().objective() - best.objective() - 1e-14));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aPathReachesTheOptimumOfEachLambda(long seed) {
    RandomProblem data = problem(seed);
    try (Fitter fitter =
        data.fitter(TIGHT.withTolerance(1e-8), 2, Monitor.SILENT, new LayoutMethod())) {
      for (double factor : new double[] {9, 3}) {
        assertThat(fitter.solve(factor * data.lambda()).converged()).isTrue();
      }
      assertThat(fitter.solve(data.lambda()).objective())
          .isCloseTo(new Reference(data).optimum(), within(2e-8));
    }
  }

  @Test
  void aColumnOfTimestampsChangesOnlyTheIntercept() {
    Random random = new Random(5);
    double[][] rows = RandomProblem.matrix(random, 60, 5);
    Arrays.stream(rows).forEach(row -> row[0] = Math.rint(1024 * row[0]) / 1024);
    Targets targets = new Targets(RandomProblem.labels(random, rows, new SquaredLoss()));
    PenaltyShape lasso = PenaltyShape.elasticNet(1);
    RandomProblem plain =
        new RandomProblem(rows, new Problem(new SquaredLoss(), targets, lasso, true), 0.01);
    double[][] shifted = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    Arrays.stream(shifted).forEach(row -> row[0] += 0x1p30);
    Solution solution =
        fit(plain.with(shifted, targets, lasso), TIGHT, 3, new ArrayList<>()).solution();
    assertThat(solution.converged()).isTrue();
    assertThat(solution.objective()).isCloseTo(new Reference(plain).optimum(), within(1e-9));
  }

  @Test
  void aWorkingSetThatTheTasksCannotHoldIsRefusedWithItsSize() {
    RandomProblem data = RandomProblem.tall(3);
    RandomProblem lasso =
        data.with(data.rows(), data.problem().targets(), PenaltyShape.elasticNet(1));
    for (Layout layout : List.of(Layout.ROWS, Layout.COLUMNS)) {
      Settings cramped = TIGHT.withRoundsBy(layout).withGatherLimit(0).withTaskMemory(1 << 16);
      assertThatThrownBy(() -> fit(lasso, cramped, 2, new ArrayList<>()))
          .isInstanceOf(ResourceException.class)
          .hasMessageMatching("a working set of .* needs about \\d+ [kM]B .* have 64 kB.*");
    }
  }
}

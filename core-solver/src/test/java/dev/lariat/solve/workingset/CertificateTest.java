package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.RandomProblem.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random losses with random weights, offsets, factors, bounds, groups and standardising. */
class CertificateTest {
  private static final Settings TIGHT = Settings.DEFAULT.withTolerance(1e-10).withThreads(1);

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("lariat.seeds", 120));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyGapBoundsTheDistanceToAnIndependentOptimumAndTheLastMeetsTheTolerance(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    Reference reference = new Reference(data);
    double optimum = reference.optimum();
    for (long gatherLimit : new long[] {1 << 20, 0}) {
      List<Progress> trace = new ArrayList<>();
      Monitor monitor =
          new Monitor() {
            @Override
            public void round(Progress progress) {
              trace.add(progress);
            }
          };
      try (Fitter fitter =
          data.fitter(TIGHT.withGatherLimit(gatherLimit), 1 + (int) (seed % 5), monitor)) {
        Result result = data.solve(fitter, data.lambda());
        Solution solution = result.solution();
        assertThat(solution.ending())
            .as("gather limit %d: %s", gatherLimit, solution)
            .isEqualTo(Solution.Ending.CONVERGED);
        assertThat(solution.gap()).isBetween(0.0, 1e-10 * solution.objective());
        assertThat(solution.objective()).isCloseTo(optimum, within(1e-8));
        assertThat(reference.objective(result.x(), solution.intercept()))
            .isCloseTo(solution.objective(), within(1e-13));
        assertThat(trace).hasSize((int) solution.rounds());
      }
      assertThat(trace.stream().filter(line -> !Double.isNaN(line.gap())))
          .isNotEmpty()
          .allMatch(line -> line.gap() >= 0 && line.objective() - line.gap() <= optimum + 1e-14);
    }
  }

  static LongStream tallSeeds() {
    return LongStream.range(0, Long.getLong("lariat.seeds", 120) / 10);
  }

  @ParameterizedTest
  @MethodSource("tallSeeds")
  void theGapOfATallProblemBoundsTheDistanceToAnIndependentOptimum(long seed) {
    RandomProblem data = RandomProblem.tall(seed);
    Reference reference = new Reference(data);
    double optimum = reference.optimum();
    for (double tolerance : new double[] {1e-4, 1e-7}) {
      Result result = data.fit(TIGHT.withTolerance(tolerance), 2);
      Solution solution = result.solution();
      assertThat(solution.converged()).isTrue();
      assertThat(reference.objective(result.x(), solution.intercept()) - optimum)
          .isLessThanOrEqualTo(solution.gap() + 1e-13);
      assertThat(solution.gap()).isLessThanOrEqualTo(tolerance * solution.objective());
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRunThatIsCutShortReportsItsTrueObjectiveAndATrueGap(long seed) {
    RandomProblem data = RandomProblem.of(seed);
    Solution best = data.fit(TIGHT, 1).solution();
    int rounds = 2 + (int) (seed % 13);
    Result cut = data.fit(TIGHT.withGatherLimit(0).withMaxRounds(rounds), 3);
    assertThat(cut.solution().rounds()).isLessThanOrEqualTo(rounds);
    assertThat(new Reference(data).objective(cut.x(), cut.solution().intercept()))
        .isCloseTo(cut.solution().objective(), within(1e-12));
    assertThat(cut.solution().gap())
        .isGreaterThanOrEqualTo(Math.max(0, cut.solution().objective() - best.objective() - 1e-14));
  }
}

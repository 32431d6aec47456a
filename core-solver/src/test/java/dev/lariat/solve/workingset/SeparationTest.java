package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Free features that leave the problem without an optimum. */
class SeparationTest {
  private static final int ROWS = 120;
  private static final int RARE = 6;

  private static RandomProblem free(
      double[][] rows, double[] labels, Loss loss, double lambda, long... ids) {
    FeatureValues factors = new FeatureValues(1, new Coefficients(ids, new double[ids.length]));
    return new RandomProblem(
        rows,
        new Problem(
            loss, new Targets(labels), PenaltyShape.elasticNet(1).withFactors(factors), true),
        lambda);
  }

  /** Columns 4 and 5 are 0 but in the last rows, whose label is the lowest. */
  private static RandomProblem rareLevel(Loss loss, boolean together) {
    Random random = new Random(3);
    double[][] rows = RandomProblem.matrix(random, ROWS, 6);
    double[] labels = RandomProblem.labels(random, rows, loss);
    for (int i = 0; i < ROWS; i++) {
      boolean rare = i >= ROWS - RARE;
      labels[i] = !rare ? labels[i] : loss.classifies() ? -1 : 0;
      rows[i][4] = rare ? 1 + i % 3 : together ? rows[i][5] : 0;
      rows[i][5] = together && !rare ? rows[i][5] : 0;
    }
    return free(rows, labels, loss, 0.01, 4, 5);
  }

  @ParameterizedTest
  @CsvSource({
    "true, false, 0",
    "true, false, 1000000",
    "false, false, 0",
    "false, false, 1000000",
    "true, true, 1000000",
    "false, true, 1000000"
  })
  void theInfimumIsTheOptimumWithoutTheSeparatedRows(
      boolean logistic, boolean together, long gatherLimit) {
    Loss loss = logistic ? new LogisticLoss() : new PoissonLoss();
    RandomProblem data = rareLevel(loss, together);
    int kept = ROWS - RARE;
    RandomProblem rest =
        free(
            Arrays.copyOf(data.rows(), kept),
            Arrays.copyOf(data.problem().targets().labels(), kept),
            loss,
            data.lambda() * ROWS / kept,
            4,
            5);
    double infimum = new Reference(rest).optimum() * kept / ROWS;

    Solution solution = data.fit(Settings.DEFAULT.withGatherLimit(gatherLimit), 2).solution();

    assertThat(solution.converged()).as("%s", solution).isTrue();
    assertThat(solution.objective() - infimum).isBetween(-1e-11, solution.gap() + 1e-11);
    assertThat(solution.separation().orElseThrow().features())
        .isEqualTo(together ? List.of() : List.of(4L));
  }

  @Test
  void aPathNeedsNoRoundsOfProjection() {
    try (Fitter fitter =
        rareLevel(new LogisticLoss(), false).fitter(Settings.DEFAULT, 2, Monitor.SILENT)) {
      Solution solution = fitter.solve(0.1);
      for (int point = 1; point < 50; point++) {
        solution = fitter.solve(0.1 * Math.pow(0.9, point));
        assertThat(solution.converged()).isTrue();
      }
      assertThat(solution.rounds()).isLessThan(3 * 50);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void completeSeparationIsReported(double lambda) {
    double[][] rows = RandomProblem.matrix(new Random(4), 60, 4);
    double[] labels =
        Arrays.stream(rows).mapToDouble(row -> row[0] + row[2] > 0.2 ? 1 : -1).toArray();
    Solution solution =
        free(rows, labels, new LogisticLoss(), lambda, 0, 2).fit(Settings.DEFAULT, 2).solution();
    assertThat(solution.separation().orElseThrow().complete()).isTrue();
  }

  @Test
  void aBoundOrOneRowOfTheOtherClassLeavesAnOptimum() {
    RandomProblem data = rareLevel(new LogisticLoss(), false);
    PenaltyShape bounded =
        data.problem()
            .penalty()
            .withBounds(FeatureValues.all(-3), FeatureValues.all(Double.POSITIVE_INFINITY));
    assertThat(
            data.with(data.rows(), data.problem().targets(), bounded)
                .fit(Settings.DEFAULT, 2)
                .solution()
                .separation())
        .isEmpty();
    data.problem().targets().labels()[ROWS - 1] = 1;
    assertThat(data.fit(Settings.DEFAULT, 2).solution().separation()).isEmpty();
  }
}

package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.app.Fitter;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreenedPathTest {
  /** Wide enough for bounds to be carried between scans. Every third column has a huge mean. */
  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "true, true"})
  void eachPointOfAPathIsWhatAFitFromNothingFinds(boolean logistic, boolean standardize) {
    Random random = new Random(5);
    double[][] rows = new double[60][];
    Arrays.setAll(rows, i -> random.doubles(400, -2, 2).toArray());
    Loss loss = logistic ? new LogisticLoss() : new SquaredLoss();
    Targets targets = new Targets(RandomProblem.labels(random, rows, loss));
    Arrays.stream(rows).forEach(row -> Arrays.setAll(row, j -> j % 3 == 0 ? row[j] + 50 : row[j]));
    Problem problem =
        new Problem(loss, targets, PenaltyShape.elasticNet(1).withStandardize(standardize), true);
    Settings settings = Settings.DEFAULT.withTolerance(1e-11);
    try (Fitter fitter = new RandomProblem(rows, problem, 0).fitter(settings, 2, Monitor.SILENT)) {
      double lambda = fitter.lambdaMax();
      for (int point = 1; point <= 60; point++) {
        lambda *= 0.955;
        Solution solution = fitter.solve(lambda);
        if (point % 6 == 0) {
          assertThat(solution.objective())
              .isCloseTo(
                  new RandomProblem(rows, problem, lambda).fit(settings, 1).solution().objective(),
                  withinPercentage(1e-8));
        }
      }
    }
  }
}

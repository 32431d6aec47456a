package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RidgePathTest {
  private static final int POINTS = 40;

  static List<Loss> losses() {
    return RandomProblem.LOSSES;
  }

  /** Every third column has a huge mean, and some rows have no weight. */
  private static RandomProblem wide(Loss loss) {
    Random random = new Random(3);
    double[][] rows = RandomProblem.matrix(random, 30, 200);
    double[] labels = RandomProblem.labels(random, rows, loss);
    double[] weights = random.ints(30, 0, 4).asDoubleStream().toArray();
    Arrays.stream(rows).forEach(row -> Arrays.setAll(row, j -> j % 3 == 0 ? row[j] + 50 : row[j]));
    Targets targets = new Targets(labels, weights, null);
    return new RandomProblem(rows, new Problem(loss, targets, PenaltyShape.elasticNet(0), true), 0);
  }

  private static List<RandomProblem.Result> path(RandomProblem problem, Settings settings) {
    List<RandomProblem.Result> results = new ArrayList<>();
    try (Fitter fitter = problem.fitter(settings, 3, Monitor.SILENT)) {
      for (int point = 0; point < POINTS; point++) {
        results.add(problem.solve(fitter, 20 * Math.pow(0.9, point)));
      }
    }
    return results;
  }

  private static double objective(RandomProblem problem, RandomProblem.Result model) {
    Targets targets = problem.problem().targets();
    double[] shares = targets.shares();
    double sum = model.solution().lambda() * Vectors.dot(model.x(), model.x()) / 2;
    for (int i = 0; i < shares.length; i++) {
      double score = Vectors.dot(problem.rows()[i], model.x()) + model.solution().intercept();
      sum += shares[i] * problem.problem().loss().value(targets.labels()[i], score);
    }
    return sum;
  }

  @ParameterizedTest
  @MethodSource("losses")
  void everyGapBoundsTheDistanceFromTheOptimum(Loss loss) {
    RandomProblem problem = wide(loss);
    List<RandomProblem.Result> results = path(problem, Settings.DEFAULT);
    for (int point = 0; point < POINTS; point += 3) {
      Solution found = results.get(point).solution();
      RandomProblem.Result best =
          new RandomProblem(problem.rows(), problem.problem(), found.lambda())
              .fit(Settings.DEFAULT.withTolerance(1e-12), 1);
      assertThat(found.converged()).isTrue();
      assertThat(found.objective())
          .isCloseTo(objective(problem, results.get(point)), within(1e-13))
          .isLessThanOrEqualTo(objective(problem, best) + found.gap() + 1e-13);
    }
  }

  @Test
  void aPointTakesOneRoundAndHasTheSameBitsOnAnyThreads() {
    RandomProblem problem = wide(RandomProblem.LOSSES.get(1));
    List<RandomProblem.Result> one = path(problem, Settings.DEFAULT.withThreads(1));
    List<RandomProblem.Result> three = path(problem, Settings.DEFAULT.withThreads(3));
    assertThat(one.get(POINTS - 1).solution().rounds() - one.get(0).solution().rounds())
        .isEqualTo(POINTS - 1);
    assertThat(three.get(POINTS - 1).x()).containsExactly(one.get(POINTS - 1).x());
  }
}

package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.workingset.AutoMethod;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SameFitsTest {
  private static final int ROWS = 200;
  private static final int COUNT = 3;

  @SuppressWarnings("NullAway.Init")
  private static SparkEngine spark;

  @BeforeAll
  static void start() {
    spark = LocalSpark.start("local[2]");
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @ParameterizedTest
  @CsvSource({
    "1, false, 1000000, true, 1000000",
    "2, true, 1000000, false, 1000000",
    "3, false, 0, false, 1000000",
    "4, true, 0, true, 1000000",
    "5, false, 1000000, false, 0",
    "6, false, 0, true, 0"
  })
  void threadsAndSparkFitTheSameBits(
      long seed, boolean logistic, long gatherLimit, boolean byReference, long directBytes) {
    Engine.Task<ColumnSource> columns = new RandomColumns(ROWS, 20, seed);
    double[] labels = new SplittableRandom(seed).doubles(ROWS).map(u -> u < 0.4 ? -1 : 1).toArray();
    Loss loss = logistic ? new LogisticLoss() : new SquaredLoss();
    PenaltyShape penalty = PenaltyShape.elasticNet(0.9).withStandardize(seed % 2 == 0);
    Problem problem = new Problem(loss, new Targets(labels), penalty, true);
    Settings settings = Settings.DEFAULT.withSeed(seed).withGatherLimit(gatherLimit);
    ThreadEngine threads = new ThreadEngine(1);
    Partitions onSpark =
        new SparkPartitions(
            (SparkSpread<ColumnSource>) spark.spread("columns", COUNT, columns),
            ROWS,
            new Transport(byReference, directBytes, 2));
    Partitions onThreads = threads.partitions(threads.spread("columns", COUNT, columns), ROWS);
    assertThat(fit(onSpark, problem, settings)).isEqualTo(fit(onThreads, problem, settings));
  }

  private static List<Object> fit(Partitions partitions, Problem problem, Settings settings) {
    try (partitions;
        Fitter fitter =
            new Fitter(partitions, problem, settings, new AutoMethod(), Monitor.SILENT)) {
      Solution solution = fitter.solve(fitter.lambdaMax() / 4);
      assertThat(solution.converged()).isTrue();
      assertThat(solution.nonzeros()).isPositive();
      List<Object> result = new ArrayList<>(List.of(solution));
      fitter.coefficients(
          part -> result.add(Arrays.toString(part.ids()) + Arrays.toString(part.values())));
      return result;
    }
  }
}

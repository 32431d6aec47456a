package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SameDualFitsTest {
  private static final int ROWS = 120;
  private static final int COUNT = 3;

  @Test
  void threadsAndSparkTakeTheSameStepsOnTheExamples() {
    try (SparkEngine spark = LocalSpark.start("local[2]")) {
      ThreadEngine threads = new ThreadEngine(1);
      for (String name : List.of("auto", "sdca", "apcg", "afg")) {
        assertThat(fit(spark, name, 0)).as(name).isEqualTo(fit(threads, name, 0));
      }
      assertThat(fit(spark, "auto", 1 << 20)).isEqualTo(fit(threads, "auto", 1 << 20));
    }
  }

  private static List<Object> fit(Engine engine, String method, long gatherLimit) {
    double[] labels = new SplittableRandom(1).doubles(ROWS).map(u -> u < 0.4 ? -1 : 1).toArray();
    PenaltyShape penalty = PenaltyShape.elasticNet(0.2).withStandardize(true);
    Problem problem = new Problem(new HingeLoss(), new Targets(labels), penalty, true);
    Settings settings = Settings.DEFAULT.withMaxRounds(11).withGatherLimit(gatherLimit);
    List<Double> figures = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            figures.add(progress.objective());
            figures.add(progress.gap());
          }
        };
    Spread<ColumnSource> columns = engine.spread("columns", COUNT, new RandomColumns(ROWS, 20, 1));
    try (Partitions partitions = engine.partitions(columns, ROWS);
        Fitter fitter = new Fitter(partitions, problem, settings, Methods.named(method), monitor)) {
      Solution solution = fitter.solve(0.1);
      assertThat(figures.stream().distinct().count()).isGreaterThan(3);
      List<Object> result =
          new ArrayList<>(List.of(solution, figures, Arrays.toString(fitter.scores())));
      fitter.coefficients(
          part -> result.add(Arrays.toString(part.ids()) + Arrays.toString(part.values())));
      return result;
    }
  }
}

package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Concavity;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every message and state is serialised here, as it is on a cluster. */
class SameModelsTest {
  private static final int ROWS = 200;
  private static final int COUNT = 2;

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
    "multinomial, plain, 0",
    "multinomial, together, 1000000",
    "cox, relaxed, 0",
    "squared, concave, 0",
    "quantile, relaxed, 1000000"
  })
  void threadsAndSparkFitTheSameBits(String name, String form, long gatherLimit) {
    Engine.Task<ColumnSource> columns = new RandomColumns(ROWS, 10, 1);
    Family loss = Losses.named(name, Map.of());
    SplittableRandom random = new SplittableRandom(2);
    double[] labels =
        (loss.classifies() ? random.ints(ROWS, 0, 3).asDoubleStream() : random.doubles(ROWS))
            .toArray();
    Variant variant =
        new Variant(
            form.equals("concave") ? new Concavity(Concavity.Kind.SCAD, 3.7) : null,
            form.equals("together"),
            form.equals("relaxed"));
    PenaltyShape penalty = PenaltyShape.elasticNet(1).withStandardize(true).withVariant(variant);
    Problem problem = new Problem(loss, new Targets(labels), penalty, !loss.survival());
    Settings settings = Settings.DEFAULT.withTolerance(1e-3).withGatherLimit(gatherLimit);
    ThreadEngine threads = new ThreadEngine(1);
    Partitions onSpark =
        new SparkPartitions(
            (SparkSpread<ColumnSource>) spark.spread("columns", COUNT, columns),
            ROWS,
            new Transport(false, 1_000_000, 2));
    Partitions onThreads = threads.partitions(threads.spread("columns", COUNT, columns), ROWS);
    assertThat(fit(onSpark, problem, settings)).isEqualTo(fit(onThreads, problem, settings));
  }

  private static List<Object> fit(Partitions partitions, Problem problem, Settings settings) {
    try (partitions;
        Fitter fitter = new Fitter(partitions, problem, settings, Methods.auto(), Monitor.SILENT)) {
      Solution solution = fitter.solve(fitter.lambdaMax() / 2);
      assertThat(solution.converged()).isTrue();
      assertThat(solution.nonzeros()).isPositive();
      List<Object> result = new ArrayList<>(List.of(solution));
      for (int k = 0; k < solution.intercepts().size(); k++) {
        fitter.coefficients(
            k, part -> result.add(Arrays.toString(part.ids()) + Arrays.toString(part.values())));
      }
      return result;
    }
  }
}

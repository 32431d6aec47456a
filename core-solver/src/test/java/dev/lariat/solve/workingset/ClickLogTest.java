package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Fitter;
import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.Layout;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Nested one-hot fields with power-law levels, which give the metric a head, near-copies and a
 * tail. The optimality conditions are checked from the rows, with none of the solver's code.
 */
class ClickLogTest {
  private static final int LEVELS = 4000;
  private static final int FIELDS = 6;

  private record Log(int[][] columns, double[][] values, double[] labels) {
    static Log of(int rows, Loss loss, boolean ones) {
      SplittableRandom random = new SplittableRandom(rows);
      Log log = new Log(new int[rows][], new double[rows][FIELDS], new double[rows]);
      for (int i = 0; i < rows; i++) {
        int advert = (int) Math.pow(LEVELS, random.nextDouble());
        int page = (int) Math.pow(LEVELS, random.nextDouble());
        int campaign = hash(advert) % 1500;
        int slot = random.nextInt(3);
        int[] levels = {
          advert, page, campaign, hash(page) % 300, slot, 3 * (hash(page) % 300) + slot
        };
        log.columns[i] = IntStream.range(0, FIELDS).map(f -> f * LEVELS + levels[f]).toArray();
        double score = -1;
        for (int f = 0; f < FIELDS; f++) {
          log.values[i][f] = ones ? 1 : 0.5 + random.nextDouble();
          score += log.values[i][f] * (hash(log.columns[i][f]) % 5 - 2) / 6;
        }
        double draw = score + random.nextGaussian();
        log.labels[i] = loss.classifies() ? Math.signum(draw) : Math.floor(Math.exp(draw / 2));
      }
      return log;
    }

    private static int hash(int value) {
      return (int) (Seeds.mix(value + 1L) >>> 33);
    }

    ColumnBlock block() {
      int[] starts = new int[FIELDS * LEVELS + 1];
      Arrays.stream(columns).flatMapToInt(Arrays::stream).forEach(j -> starts[j + 1]++);
      Arrays.parallelPrefix(starts, Integer::sum);
      int[] next = starts.clone();
      int[] rows = new int[FIELDS * labels.length];
      double[] entries = new double[rows.length];
      for (int i = 0; i < labels.length; i++) {
        for (int f = 0; f < FIELDS; f++) {
          rows[next[columns[i][f]]] = i;
          entries[next[columns[i][f]]++] = values[i][f];
        }
      }
      return ColumnBlock.of(LongStream.range(0, FIELDS * LEVELS).toArray(), starts, rows, entries);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "40000, logistic, 1, false, true, ROWS, 2, false, true",
    "40000, squared, 0.5, true, false, ROWS, 7, false, true",
    "40000, poisson, 1, true, true, ROWS, 1, false, true",
    "40000, huber, 1, true, true, ROWS, 3, false, true",
    "120000, logistic, 1, true, true, AUTO, 2, true, true",
    // The finish crawls on both. The first is too large for a Gram matrix.
    "40000, squared, 1, true, true, AUTO, 2, true, true",
    "5000, squared, 1, true, true, AUTO, 2, true, false"
  })
  void theModelMeetsTheOptimalityConditions(
      int rows,
      String name,
      double l1Ratio,
      boolean intercept,
      boolean ones,
      Layout layout,
      int shards,
      boolean byColumns,
      boolean byRows) {
    Loss loss = (Loss) Losses.named(name, Map.of());
    Log log = Log.of(rows, loss, ones);
    double lambda = 1.0 / rows;
    Problem problem =
        new Problem(loss, new Targets(log.labels), PenaltyShape.elasticNet(l1Ratio), intercept);
    Set<String> phases = new HashSet<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            phases.add(progress.phase());
          }
        };
    Settings settings = Settings.DEFAULT.withTolerance(1e-8).withRoundsBy(layout);
    List<Coefficients> parts = new ArrayList<>();
    Solution solution;
    double[] scores;
    try (Fitter fitter =
        new Fitter(
            ThreadPartitions.split(log.block(), rows, shards, new Workers(2)),
            problem,
            settings,
            new LayoutMethod(),
            monitor)) {
      solution = fitter.solve(lambda);
      fitter.coefficients(parts::add);
      scores = fitter.scores();
    }
    assertThat(solution.converged()).as("%s", solution).isTrue();
    assertThat(phases.containsAll(List.of("families", "cluster", "gram", "rows")))
        .isEqualTo(byRows);
    assertThat(phases.contains("gather")).isEqualTo(byColumns);

    double[] x = Coefficients.join(parts).at(LongStream.range(0, FIELDS * LEVELS).toArray());
    double[] gradient = new double[x.length];
    double objective = 0;
    double worstScore = 0;
    for (int i = 0; i < rows; i++) {
      double score = solution.intercept();
      for (int f = 0; f < FIELDS; f++) {
        score += log.values[i][f] * x[log.columns[i][f]];
      }
      worstScore = Math.max(worstScore, Math.abs(score - scores[i]));
      objective += loss.value(log.labels[i], score) / rows;
      for (int f = 0; f < FIELDS; f++) {
        gradient[log.columns[i][f]] +=
            log.values[i][f] * loss.derivative(log.labels[i], score) / rows;
      }
    }
    double worst = 0;
    for (int j = 0; j < x.length; j++) {
      objective += lambda * (l1Ratio * Math.abs(x[j]) + (1 - l1Ratio) * x[j] * x[j] / 2);
      double pull = -gradient[j] / lambda - (1 - l1Ratio) * x[j];
      worst =
          Math.max(
              worst,
              x[j] == 0 ? Math.abs(pull) - l1Ratio : Math.abs(pull - Math.signum(x[j]) * l1Ratio));
    }
    assertThat(worstScore).isLessThan(1e-12);
    assertThat(objective).isCloseTo(solution.objective(), within(1e-11));
    // With a ridge term the gap is of second order in the violations, and else of first.
    assertThat(worst).isLessThan(l1Ratio < 1 ? 0.05 : 1e-3);
  }
}

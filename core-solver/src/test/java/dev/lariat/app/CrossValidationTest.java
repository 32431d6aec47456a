package dev.lariat.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Curve.Estimate;
import dev.lariat.app.Curve.Point;
import dev.lariat.app.Table.Fitted;
import dev.lariat.app.files.Checkpoints;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.engine.Partitions;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Metrics;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrossValidationTest {
  private static final PenaltyShape PENALTY = PenaltyShape.elasticNet(0.9).withStandardize(true);
  private static final double[] LAMBDAS = {0.2, 0.05, 0.01};
  private static final int FOLDS = 3;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void theCurveEqualsFitsOnTheRowsReallySplit(int seed) {
    Loss loss =
        List.of(new SquaredLoss(), new PoissonLoss(), new LogisticLoss(), new LogisticLoss())
            .get(seed % 4);
    Table table = Table.random(seed, loss, loss.classifies() ? seed % 4 : 0, 100);
    Settings settings = seed < 4 ? Table.TIGHT : Table.TIGHT.withGatherLimit(0);
    LoadedJob job = table.job(PENALTY, settings);
    Folds validation = new Folds(job, FOLDS, null);
    Curve curve = curve(job, LAMBDAS, Listener.SILENT, null, List.of(job.partitions()));
    assertThat(curve.misses()).isEmpty();
    assertThat(curve.points()).hasSize(LAMBDAS.length);
    for (Point point : curve.points()) {
      List<Score> scores =
          IntStream.range(0, FOLDS)
              .mapToObj(validation::heldOut)
              .map(rows -> score(table.without(rows), table.select(rows), point.lambda()))
              .toList();
      double[] weights = scores.stream().mapToDouble(Score::weight).toArray();
      assertEstimates(
          point.loss(), scores.stream().mapToDouble(Score::loss).toArray(), weights, false);
      assertEstimates(
          point.metric(),
          scores.stream().mapToDouble(Score::metric).toArray(),
          weights,
          seed % 4 == 0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void foldsShareOutEveryWeightedRowAndEachClassEvenly(int seed) {
    Table table = Table.random(seed, new LogisticLoss(), 4, 203);
    Folds validation = new Folds(table.job(PENALTY, Table.TIGHT), 7, null);
    List<int[]> folds = IntStream.range(0, 7).mapToObj(validation::heldOut).toList();
    assertThat(folds.stream().flatMapToInt(Arrays::stream).sorted().toArray())
        .containsExactly(table.all().filter(row -> table.weights[row] > 0).toArray());
    assertThat(range(folds.stream().mapToInt(rows -> rows.length))).isLessThanOrEqualTo(1);
    for (int k = 0; k < 4; k++) {
      int label = k;
      IntStream counts =
          folds.stream()
              .mapToInt(
                  rows -> (int) Arrays.stream(rows).filter(i -> table.labels[i] == label).count());
      assertThat(range(counts)).isLessThanOrEqualTo(1);
    }
  }

  @Test
  void theSeedDecidesTheFoldsAndRowsOfWeightZeroDoNot() {
    Table table = Table.random(1, new LogisticLoss(), 2, 60);
    int[] kept = table.all().filter(row -> table.weights[row] > 0).toArray();
    assertThat(Arrays.stream(firstFold(table.select(kept), 5)).map(i -> kept[i]).toArray())
        .isEqualTo(firstFold(table, 5))
        .isNotEqualTo(firstFold(table, 6));
  }

  @Test
  void tooFewRowsOfAClassAreRefusedWithTheCounts() {
    Table table = Table.random(1, new LogisticLoss(), 2, 20);
    Arrays.setAll(table.labels, row -> row < 4 ? 1 : -1);
    Arrays.setAll(table.weights, row -> row == 0 ? 0 : 1);
    assertThatThrownBy(() -> new Folds(table.job(PENALTY, Table.TIGHT), 4, null))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("4 folds", "'class0' has 16", "'class1' has 3", "at most 3");
    assertThatThrownBy(() -> Job.DEFAULT.with(Options.FOLDS, 1))
        .isInstanceOf(WrongCallException.class);
  }

  @Test
  void aFoldThatMeetsALimitIsReportedAndShortensTheCurve() {
    LoadedJob job =
        Table.random(1, new SquaredLoss(), 0, 60).job(PENALTY, Table.TIGHT.withMaxRounds(12));
    double[] lambdas = Paths.Grid.of(Job.DEFAULT.as(Job.Command.CV), 1).lambdas();
    Curve curve = curve(job, lambdas, Listener.SILENT, null, List.of(job.partitions()));
    assertThat(curve.misses()).hasSize(FOLDS);
    assertThat(curve.points()).hasSizeLessThan(100);
  }

  @Test
  void anInterruptionLeavesNoCurve() {
    LoadedJob job = Table.random(1, new SquaredLoss(), 0, 60).job(PENALTY, Table.TIGHT);
    Listener stopping =
        new Listener() {
          @Override
          public boolean stopRequested() {
            return true;
          }
        };
    assertThatThrownBy(() -> curve(job, LAMBDAS, stopping, null, List.of(job.partitions())))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void recalledFoldsAreNotFittedAgainAndGiveTheSameCurve(@TempDir Path root) throws IOException {
    LoadedJob job = Table.random(1, new SquaredLoss(), 0, 60).job(PENALTY, Table.TIGHT);
    Checkpoints saved =
        new Checkpoints(new LocalStorage(), root.toString(), new JsonObject(), warning -> {});
    List<String> fitted = new ArrayList<>();
    Listener titles =
        new Listener() {
          @Override
          public void solved(String title, Outcome.Point point) {
            fitted.add(title);
          }
        };
    Curve whole = curve(job, LAMBDAS, Listener.SILENT, saved, List.of(job.partitions()));
    Files.delete(root.resolve("done-fold-2.checkpoint"));
    assertThat(curve(job, LAMBDAS, titles, saved, List.of(job.partitions())).points())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("nonzeros")
        .isEqualTo(whole.points());
    assertThat(fitted).hasSize(LAMBDAS.length).allMatch(title -> title.startsWith("fold 2/3"));
  }

  @Test
  void foldsSideBySideGiveTheSameBits() {
    Table table = Table.random(2, new LogisticLoss(), 3, 90);
    LoadedJob job = table.job(PENALTY, Table.TIGHT);
    List<Partitions> lanes =
        List.of(job.partitions(), table.job(PENALTY, Table.TIGHT).partitions());
    assertThat(curve(job, LAMBDAS, Listener.SILENT, null, lanes).points())
        .isEqualTo(curve(job, LAMBDAS, Listener.SILENT, null, lanes.subList(0, 1)).points());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void rowsWithOneKeyShareAFoldAndTheFoldsAreNearlyEven(int seed) {
    Table table = Table.random(seed, new LogisticLoss(), 2, 200);
    int[] keys = new SplittableRandom(seed).ints(200, 0, 40).toArray();
    Folds folds = new Folds(table.job(PENALTY, Table.TIGHT), 4, keys);
    List<int[]> rows = IntStream.range(0, 4).mapToObj(folds::heldOut).toList();
    assertThat(
            rows.stream()
                .flatMapToInt(fold -> Arrays.stream(fold).map(row -> keys[row]).distinct())
                .boxed())
        .doesNotHaveDuplicates();
    assertThat(rows.stream().mapToInt(fold -> fold.length).sum())
        .isEqualTo(table.all().filter(row -> table.weights[row] > 0).count());
    assertThat(range(rows.stream().mapToInt(fold -> fold.length))).isLessThanOrEqualTo(3);
  }

  private static Curve curve(
      LoadedJob job,
      double[] lambdas,
      Listener listener,
      @Nullable Checkpoints saved,
      List<Partitions> lanes) {
    Curve empty = new Curve(List.of(), job.problem().family().metrics().get(0), false, List.of());
    return new CrossValidation(
            job, new Folds(job, FOLDS, null), FOLDS, empty, new Tracker(listener, job, saved, 60))
        .run(new Paths.Grid(lambdas, false, Long.MAX_VALUE), lanes, Table.COLUMNS);
  }

  @Test
  void theOneStandardErrorPointIsTheFirstWithinTheBestPointsError() {
    List<Point> points =
        DoubleStream.of(Double.NaN, 9, 5.5, 5, 4, 4, 6)
            .mapToObj(loss -> new Point(1, new Estimate(loss, loss / 4), new Estimate(0, 0), 0))
            .toList();
    Curve curve = new Curve(points, Metrics.AUC, false, List.of());
    assertThat(curve.best()).isEqualTo(4);
    assertThat(curve.oneStandardError()).isEqualTo(3);
  }

  private record Score(double loss, double metric, double weight) {}

  /** From coefficients and rows, with none of the code under test. */
  private static Score score(Table training, Table held, double lambda) {
    int models = training.classes > 2 ? training.classes : 1;
    LoadedJob job = training.job(PENALTY, Table.TIGHT);
    List<Fitted> fits =
        IntStream.range(0, models).mapToObj(k -> Table.coldFit(job, k, lambda)).toList();
    double loss = 0;
    double right = 0;
    for (int i = 0; i < held.rows.length; i++) {
      double highest = Double.NEGATIVE_INFINITY;
      double predicted = 0;
      for (int k = 0; k < models; k++) {
        double z = fits.get(k).score(held.rows[i]) + held.offsets[i];
        double y = models == 1 ? held.labels[i] : held.labels[i] == k ? 1 : -1;
        loss += held.weights[i] * held.loss.value(y, z) / models;
        if (z > highest) {
          highest = z;
          predicted = models == 1 ? Math.signum(z) : k;
        }
      }
      right += predicted == held.labels[i] ? held.weights[i] : 0;
    }
    double weight = Arrays.stream(held.weights).sum();
    double deviance = 2 * loss / weight;
    double metric = held.loss instanceof PoissonLoss ? deviance : Math.sqrt(deviance);
    return new Score(loss / weight, held.loss.classifies() ? right / weight : metric, weight);
  }

  /** The mean and its standard error as cv.glmnet defines them. */
  private static void assertEstimates(
      Estimate found, double[] values, double[] weights, boolean root) {
    double total = Arrays.stream(weights).sum();
    double mean = IntStream.range(0, FOLDS).mapToDouble(k -> weights[k] * values[k]).sum() / total;
    double squares =
        IntStream.range(0, FOLDS)
            .mapToDouble(k -> weights[k] * Math.pow(values[k] - mean, 2))
            .sum();
    // The mean of the squares is the squared mean plus the variance.
    assertThat(found.mean())
        .isCloseTo(root ? Math.sqrt(mean * mean + squares / total) : mean, within(1e-5));
    assertThat(found.standardError())
        .isCloseTo(Math.sqrt(squares / total / (FOLDS - 1)), within(1e-5));
  }

  private static int[] firstFold(Table table, long seed) {
    return new Folds(table.job(PENALTY, Table.TIGHT.withSeed(seed)), FOLDS, null).heldOut(0);
  }

  private static int range(IntStream counts) {
    IntSummaryStatistics seen = counts.summaryStatistics();
    return seen.getMax() - seen.getMin();
  }
}

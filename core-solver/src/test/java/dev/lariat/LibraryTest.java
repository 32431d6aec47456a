package dev.lariat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Arrays and files in, paths and choices of λ, and models out. */
class LibraryTest {
  private static final int WIDTH = 12;
  private static final Lariat LASSO =
      Lariat.of(Loss.squared(), Penalty.lasso(0.05)).tolerance(1e-10).threads(1).partitions(2);
  private static final Lariat LOGISTIC = LASSO.set("loss", "logistic");

  @TempDir Path root;

  private record Sample(double[][] rows, double[] signal) {
    static Sample of(int seed, int size, double firstScale) {
      SplittableRandom random = new SplittableRandom(seed);
      Sample sample = new Sample(new double[size][WIDTH], new double[size]);
      for (int i = 0; i < size; i++) {
        double[] row = sample.rows[i];
        Arrays.setAll(row, j -> random.nextDouble() < 0.7 ? random.nextGaussian() : 0);
        sample.signal[i] = row[0] - row[1] + row[2] + random.nextGaussian();
        row[0] *= firstScale;
      }
      return sample;
    }

    Data data() {
      return Data.dense(rows, signal);
    }

    /** The label is the number of cuts below the signal. */
    Data cut(double... cuts) {
      return Data.dense(
          rows,
          Arrays.stream(signal)
              .map(s -> (double) Arrays.stream(cuts).filter(c -> c < s).count())
              .toArray());
    }
  }

  @Test
  void everyLayoutOfAMatrixGivesTheSameBits() {
    Sample sample = Sample.of(1, 40, 1);
    double[] byRows = Arrays.stream(sample.rows).flatMapToDouble(Arrays::stream).toArray();
    double[] byColumns =
        IntStream.range(0, byRows.length).mapToDouble(k -> sample.rows[k % 40][k / 40]).toArray();
    int[] features = IntStream.range(0, byRows.length).map(k -> k % WIDTH).toArray();
    int[] rows = IntStream.range(0, byRows.length).map(k -> k % 40).toArray();
    for (Data data :
        List.of(
            Data.dense(byRows, false, sample.signal),
            Data.dense(byColumns, true, sample.signal),
            Data.csr(
                IntStream.rangeClosed(0, 40).map(i -> i * WIDTH).toArray(),
                features,
                byRows,
                sample.signal),
            Data.csc(
                IntStream.rangeClosed(0, WIDTH).map(j -> j * 40).toArray(),
                rows,
                byColumns,
                sample.signal))) {
      assertThat(LASSO.fit(data).coefficients(0))
          .isNotEmpty()
          .isEqualTo(LASSO.fit(sample.data()).coefficients(0));
    }
    assertThatThrownBy(
            () -> Data.csc(new int[] {0, 2}, new int[] {1, 0}, new double[2], new double[2]))
        .hasMessageContaining("ascend");
    assertThatThrownBy(() -> Data.csr(new int[] {0, 3}, new int[2], new double[2], new double[1]))
        .hasMessageContaining("starts");
  }

  @Test
  void lambdaMaxIsTheLargestCovarianceAndStartsThePath() {
    Data plane =
        Data.dense(
            new double[][] {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}, new double[] {9, 17, 3, 11});
    assertThat(LASSO.lambdaMax(plane)).isCloseTo(4, within(1e-9));
    assertThat(LASSO.set("lambdaRatio", 0.5).fit(plane).coefficient(1)).isCloseTo(-2, within(1e-6));
    FitPath listed =
        LASSO.set("lambdaList", new double[] {1, 3.5, 5, 0.5}).set("maxNonzeros", 1).path(plane);
    assertThat(listed.lambdas()).containsExactly(5, 3.5, 1);
    assertThat(listed.fit(2).coefficients(0)).containsExactly(new double[] {2, -3}, within(1e-6));
  }

  @Test
  void theValidationCurveIsWhatEachModelScoresOnThoseRows() {
    Data held = Sample.of(3, 150, 1).cut(1.5);
    FitPath path =
        LOGISTIC
            .set("lambdas", 8)
            .set("chooseBy", "auc")
            .validate(Sample.of(2, 80, 1).cut(1.5), held);
    double[] auc = path.heldOut().get("metric");
    for (int point = 0; point < 8; point++) {
      assertThat(auc[point]).isCloseTo(path.fit(point).evaluate(held).get("auc"), within(1e-12));
      assertThat(path.heldOut().get("loss")[point])
          .isCloseTo(path.fit(point).evaluate(held).get("log-loss"), within(1e-12));
    }
    assertThat(path.chosen().evaluate(held).get("auc"))
        .isCloseTo(Arrays.stream(auc).max().orElseThrow(), within(1e-12));
  }

  /** The first column is so large that the others enter only far below the default grid. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOpenEndedGridCrossesAPlateauAndEndsSoonAfterTheBest(boolean folds) {
    Data data = Sample.of(4, 40, 1000).data();
    Function<Lariat, FitPath> choose =
        solver ->
            folds
                ? solver.crossValidate(data)
                : solver.validate(data, Sample.of(5, 400, 1000).data());
    Lariat coarse = LASSO.tolerance(1e-7).set("lambdas", 11);
    FitPath open = choose.apply(coarse.set("lambdaMinRatio", "auto"));
    FitPath whole = choose.apply(coarse.set("lambdas", 41).set("lambdaMinRatio", 1e-8));
    assertThat(open.chosen().lambda()).isCloseTo(whole.chosen().lambda(), withinPercentage(1e-6));
    assertThat(open.chosen().features()).contains(0, 1, 2);
    assertThat(open.lambdas()).hasSizeLessThan(36);
  }

  @Test
  void balancedClassesHaveEqualOddsWithoutFeatures() {
    Data rare = Sample.of(6, 100, 1).cut(2);
    Lariat empty = LOGISTIC.set("lambda", 100);
    assertThat(empty.fit(rare).intercept()).isLessThan(-1);
    assertThat(empty.set("classWeights", "balanced").fit(rare).intercept())
        .isCloseTo(0, within(1e-9));
  }

  @Test
  void aOneVsRestModelKeepsItsNamesAndClassesOnDisk() {
    String[] names = IntStream.range(0, WIDTH).mapToObj(j -> "x" + j).toArray(String[]::new);
    Data data = Sample.of(7, 90, 1).cut(-1, 1).names(names).classes("low", "middle", "high");
    Fit fit = LOGISTIC.set("multiclass", "ovr").fit(data);
    fit.save(root + "/m");
    Fit loaded = Fit.load(root + "/m");
    assertThat(loaded.classes()).containsExactly("high", "low", "middle");
    assertThat(loaded.names(0)).startsWith("x0", "x1", "x2");
    assertThat(loaded.coefficients(0)[0]).isPositive();
    assertThat(loaded.probabilities(data)).isDeepEqualTo(fit.probabilities(data));
    assertThat(loaded.evaluate(data).get("accuracy")).isGreaterThan(0.6);
    assertThat(Fit.report(root + "/m")).contains("Converged");
  }

  @Test
  void aTableIsReadWithTheCommandLinesOptions() throws IOException {
    Path file = Files.writeString(root.resolve("t.csv"), "y,town\n1,a\n1,a\n5,b\n5,b\n");
    Data data = Data.read(file.toString(), Map.of("label", "y", "categorical", "town"));
    // The two groups lie 4 apart, and the lasso takes λ over the column's variance off that.
    assertThat(LASSO.fit(data).predict(data))
        .containsExactly(new double[] {1.1, 1.1, 4.9, 4.9}, within(1e-6));
    assertThatThrownBy(() -> Data.read(file.toString()))
        .hasMessageContaining("with label")
        .hasMessageNotContaining("--");
  }

  @Test
  void messagesAndWarningsNameSettingsByTheirKeys() {
    Data data = Sample.of(8, 30, 1).cut(0);
    assertThatThrownBy(() -> LASSO.set("loss", "hinge").fit(data))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("give l1Ratio 0")
        .hasMessageNotContaining("--");
    assertThatThrownBy(() -> LASSO.set("tolerence", 1))
        .hasMessageContaining("Did you mean tolerance?");
    assertThat(LOGISTIC.maxRounds(1).fit(data).warnings())
        .anyMatch(warning -> warning.contains("at maxRounds"));
  }

  @Test
  void aFlagStopsAFit() {
    assertThatThrownBy(() -> LASSO.stopOn(new AtomicBoolean(true)).path(Sample.of(9, 30, 1).data()))
        .isInstanceOf(CancellationException.class);
  }
}

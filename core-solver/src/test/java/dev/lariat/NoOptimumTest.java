package dev.lariat;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Features without a penalty that leave no optimum, as the library reports them. */
class NoOptimumTest {
  private static final int ROWS = 120;
  private static final int SITE = 5;

  private final Random random = new Random(1);

  /** The first feature marks a site of a few rows, and the others are noise. */
  private final double[][] rows =
      IntStream.range(0, ROWS)
          .mapToObj(
              i ->
                  new double[] {
                    i < SITE ? 1 : 0,
                    random.nextGaussian(),
                    random.nextGaussian(),
                    random.nextGaussian()
                  })
          .toArray(double[][]::new);

  private static Lariat withFreeSite(String loss, double lower) {
    Penalty penalty =
        Penalty.lasso(0.02).factors(Map.of(0L, 0.0)).bounds(lower, Double.POSITIVE_INFINITY);
    return Lariat.of(Loss.named(loss, Map.of()), penalty).threads(1).maxRounds(2000);
  }

  private static Lariat withFreeSite(String loss) {
    return withFreeSite(loss, Double.NEGATIVE_INFINITY);
  }

  /** The fold that holds out the site's one event has only the other class there. */
  @Test
  void aSeparationInsideOneFoldLeavesTheTruePredictorAndAWarning() {
    double[] labels = new double[ROWS];
    Arrays.setAll(
        labels, i -> (i < SITE ? i == 0 : rows[i][1] + random.nextGaussian() > 0) ? 1 : 0);
    FitPath path =
        withFreeSite("logistic").set("lambdas", 15).crossValidate(Data.dense(rows, labels));
    assertThat(path.converged()).isTrue();
    assertThat(path.chosen().coefficient(1)).isPositive();
    assertThat(path.warnings())
        .anyMatch(text -> text.startsWith("within a fold, feature 0 has no"));
  }

  @Test
  void aFreeFeatureThatNeverOccursInSomeClassIsNamed() {
    double[] labels = new double[ROWS];
    Arrays.setAll(labels, i -> i < SITE ? i % 2 : i % 3);
    Fit fit = withFreeSite("multinomial").fit(Data.dense(rows, labels));
    assertThat(fit.converged()).isTrue();
    assertThat(fit.warnings())
        .anyMatch(text -> text.startsWith("feature 0 has no penalty, and rules out some class"));
    labels[0] = 2;
    assertThat(withFreeSite("multinomial").fit(Data.dense(rows, labels)).warnings())
        .noneMatch(text -> text.contains("no optimum"));
  }

  @Test
  void classesThatAPlaneSeparatesHaveNoOptimumWithoutAPenalty() {
    double[] labels = new double[ROWS];
    Arrays.setAll(labels, i -> Math.max(-1, Math.min(1, Math.round(rows[i][1] + rows[i][2]))));
    Fit fit =
        Lariat.of(Loss.named("multinomial", Map.of()), Penalty.lasso(0))
            .fit(Data.dense(rows, labels));
    assertThat(fit.warnings()).anyMatch(text -> text.contains("separate the classes completely"));
  }

  @Test
  void aFreeFeatureWithoutEventsIsNamedUnlessABoundHoldsIt() {
    double[] times = random.doubles(ROWS, 1, 100).toArray();
    double[] events = new double[ROWS];
    Arrays.setAll(events, i -> i < SITE || i % 4 == 0 ? 0 : 1);
    Fit fit = withFreeSite("cox").fit(Data.dense(rows, times).events(events));
    assertThat(fit.converged()).isTrue();
    assertThat(fit.warnings())
        .anyMatch(text -> text.startsWith("feature 0 has no penalty, and has every event"));
    assertThat(withFreeSite("cox", -3).fit(Data.dense(rows, times).events(events)).warnings())
        .noneMatch(text -> text.contains("no optimum"));
    events[0] = 1;
    assertThat(withFreeSite("cox").fit(Data.dense(rows, times).events(events)).warnings())
        .noneMatch(text -> text.contains("no optimum"));
  }
}

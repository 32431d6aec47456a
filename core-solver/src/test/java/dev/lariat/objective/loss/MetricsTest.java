package dev.lariat.objective.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetricsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void aucIsTheWeightedShareOfPairsInOrderWithTiesAsHalves(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] labels = random.ints(70, 0, 2).mapToDouble(k -> 2 * k - 1).toArray();
    double[] weights = random.ints(70, 0, 4).asDoubleStream().toArray();
    double[] scores =
        random.ints(70, 0, 4).mapToDouble(k -> random.nextBoolean() ? k : -(double) k).toArray();
    double wins = 0;
    double pairs = 0;
    for (int i = 0; i < 70; i++) {
      for (int k = 0; k < 70; k++) {
        double weight = labels[i] > labels[k] ? weights[i] * weights[k] : 0;
        wins += weight * (1 + Math.signum(scores[i] - scores[k])) / 2;
        pairs += weight;
      }
    }
    assertThat(Metrics.AUC.of(new Targets(labels, weights, null), scores))
        .isCloseTo(wins / pairs, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 600_000})
  void mergedTalliesEqualThatOfAllRows(int rows) {
    SplittableRandom random = new SplittableRandom(rows);
    double[] scores = random.doubles(rows, -3, 3).toArray();
    double[] labels = Arrays.stream(scores).map(z -> z > random.nextGaussian() ? 1 : -1).toArray();
    double[] weights = random.ints(rows, 0, 3).asDoubleStream().toArray();
    for (Metric metric : List.of(Metrics.AUC, Metrics.ACCURACY, Metrics.rmse(Link.LOG))) {
      Metric.Tally merged = metric.tally(new Targets(new double[0]), new double[0]);
      for (int from = 0, to = rows / 5; from < rows; from = to, to += rows / 5) {
        Targets part =
            new Targets(
                Arrays.copyOfRange(labels, from, to), Arrays.copyOfRange(weights, from, to), null);
        merged = merged.merge(metric.tally(part, Arrays.copyOfRange(scores, from, to)));
      }
      assertThat(merged.value())
          .isCloseTo(
              metric.of(new Targets(labels, weights, null), scores),
              within(rows > 50 ? 1e-7 : 1e-14));
    }
  }

  @Test
  void oneClassHasNoAuc() {
    assertThat(Metrics.AUC.of(new Targets(new double[] {1, 1}), new double[] {1, 2})).isNaN();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-200, 1e200})
  void rmseIsWeightedAtAnyScaleAndIgnoresRowsOfWeightZero(double unit) {
    Targets targets = new Targets(new double[3], new double[] {3, 1, 0}, new double[] {unit, 0, 0});
    double[] scores = {unit, -4 * unit, Double.POSITIVE_INFINITY};
    assertThat(Metrics.rmse(Link.IDENTITY).of(targets, scores))
        .isCloseTo(Math.sqrt(7) * unit, withinPercentage(1e-12));
  }

  @Test
  void aScoreOfZeroPredictsTheNegativeClass() {
    Targets targets = new Targets(new double[] {1, -1, 1}, new double[] {1, 2, 5}, null);
    assertThat(Metrics.ACCURACY.of(targets, new double[] {0, 0, 3}))
        .isCloseTo(7 / 8.0, within(1e-15));
  }

  @Test
  void poissonDevianceHasItsTextbookValue() {
    // 2(y log(y/μ) − y + μ) at μ = 2 is 4 for y = 0, and 8 log 2 − 4 for y = 4.
    double[] scores = {Math.log(2), Math.log(2)};
    assertThat(Metrics.deviance(new PoissonLoss()).of(new Targets(new double[] {0, 4}), scores))
        .isCloseTo(4 * Math.log(2), within(1e-14));
  }

  @Test
  void classProbabilitiesAreSharesEvenWhereAllUnderflow() {
    assertThat(Link.LOGIT.probabilities(new double[] {0, Math.log(3), -Math.log(3)}))
        .containsExactly(new double[] {1 / 3.0, 1 / 2.0, 1 / 6.0}, within(1e-15));
    assertThat(Link.LOGIT.probabilities(new double[] {-2000, -2000 + Math.log(3)}))
        .containsExactly(new double[] {0.25, 0.75}, within(1e-12));
  }
}

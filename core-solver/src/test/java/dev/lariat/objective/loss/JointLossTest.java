package dev.lariat.objective.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JointLossTest {
  private static final int ROWS = 40;

  static LongStream seeds() {
    return LongStream.range(0, 20);
  }

  /** Labels from 0 to 3, which as times have many ties. */
  private static Targets targets(Random random) {
    return new Targets(
        IntStream.range(0, ROWS).mapToDouble(i -> i % 4).toArray(),
        random.ints(ROWS, 0, 4).asDoubleStream().toArray(),
        null,
        random.ints(ROWS, 0, 2).asDoubleStream().toArray(),
        random.ints(ROWS, 0, 3).asDoubleStream().toArray());
  }

  private static JointLoss loss(long seed, Random random) {
    return JointLoss.of(
        seed % 2 == 0 ? new CoxLoss() : new MultinomialLoss(), targets(random), Workers.SERIAL);
  }

  private static double[][] draw(JointLoss loss, Random random, double size) {
    double[][] scores = new double[loss.outputs()][];
    Arrays.setAll(scores, k -> random.doubles(ROWS, -size, size).toArray());
    return scores;
  }

  private static Evaluation at(JointLoss loss, double[][] from, double length, double[][] step) {
    double[][] scores = new double[from.length][];
    Arrays.setAll(scores, k -> Vectors.plus(from[k], length, step[k]));
    return loss.evaluate(scores, null);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theHessianMatchesDifferenceQuotientsOfTheGradient(long seed) {
    Random random = new Random(seed);
    JointLoss loss = loss(seed, random);
    double[][] scores = draw(loss, random, 3);
    double[][] step = draw(loss, random, 1);
    double[][] product = loss.hessianTimes(loss.evaluate(scores, null), step);
    for (int k = 0; k < product.length; k++) {
      double[] change =
          Vectors.plus(
              at(loss, scores, 1e-5, step).slopes()[k],
              -1,
              at(loss, scores, -1e-5, step).slopes()[k]);
      assertThat(product[k])
          .containsExactly(Arrays.stream(change).map(it -> it / 2e-5).toArray(), within(1e-9));
    }
  }

  /** At another point's gradient the exact gap is the Bregman divergence from that point. */
  @ParameterizedTest
  @MethodSource("seeds")
  void theFenchelGapBoundsTheBregmanDivergenceAndIsTightNearby(long seed) {
    Random random = new Random(seed);
    JointLoss loss = loss(seed, random);
    double[][] scores = draw(loss, random, 3);
    double[][] step = draw(loss, random, 1);
    Evaluation here = loss.evaluate(scores, null);
    for (double length : new double[] {4, 0.3, 0.001}) {
      Evaluation there = at(loss, scores, length, step);
      double divergence = here.value() - there.value();
      for (int k = 0; k < step.length; k++) {
        divergence += length * Vectors.dot(there.slopes()[k], step[k]);
      }
      assertThat(loss.fenchelGap(here, there.slopes(), 1))
          .isBetween(divergence - 1e-14, divergence * (1 + Math.min(0.7, 2 * length)));
    }
  }

  @Test
  void aCoxDualPointThatMovesMassBetweenStrataProvesNothing() {
    Targets targets =
        new Targets(new double[] {1, 2, 1, 2}, null, null, null, new double[] {0, 0, 1, 1});
    JointLoss loss = new CoxLoss().on(targets, Workers.SERIAL);
    Evaluation at = loss.evaluate(new double[1][4], null);
    double[] moved = Vectors.plus(at.slopes()[0], 0.01, new double[] {1, 0, -1, 0});
    assertThat(loss.fenchelGap(at, new double[][] {moved}, 1)).isInfinite();
  }

  @Test
  void hugeScoresNeitherOverflowNorLoseASmallLoss() {
    JointLoss classes = new MultinomialLoss().on(new Targets(new double[] {0, 1}), Workers.SERIAL);
    assertThat(classes.evaluate(new double[][] {{2000, 900}, {0, -900}}, null).value())
        .isEqualTo(900);
    assertThat(classes.evaluate(new double[][] {{50, 1000}, {0, 1050}}, null).value())
        .isCloseTo(Math.exp(-50), withinPercentage(1e-10));
    JointLoss times = new CoxLoss().on(new Targets(new double[] {1, 2, 3}), Workers.SERIAL);
    assertThat(times.evaluate(new double[][] {{3000, -3000, 0}}, null).value())
        .isCloseTo(1000, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theConcordanceCountsAllComparablePairsHoweverTheRowsAreSplit(long seed) {
    Random random = new Random(seed);
    Targets rows = targets(random);
    double[] scores = random.ints(ROWS, 0, 6).asDoubleStream().toArray();
    double agreeing = 0;
    double pairs = 0;
    for (int i = 0; i < ROWS; i++) {
      for (int j = 0; j < ROWS; j++) {
        double longer = rows.labels()[j] - rows.labels()[i];
        if (rows.event(i)
            && rows.stratum(i) == rows.stratum(j)
            && (longer > 0 || (longer == 0 && !rows.event(j)))) {
          pairs += rows.weight(i) * rows.weight(j);
          agreeing +=
              rows.weight(i) * rows.weight(j) * (1 + Math.signum(scores[i] - scores[j])) / 2;
        }
      }
    }
    int[] first = IntStream.range(0, 15).toArray();
    int[] second = IntStream.range(15, ROWS).toArray();
    Metric metric = SurvivalMetric.CONCORDANCE;
    assertThat(
            metric
                .tally(rows.pick(first), Vectors.pick(scores, first))
                .merge(metric.tally(rows.pick(second), Vectors.pick(scores, second)))
                .value())
        .isCloseTo(agreeing / pairs, within(1e-14));
  }

  /** Three events in turn: all have the loss log 3 + log 2, and any two log 2. */
  @Test
  void aHeldOutRowsCoxLossIsWhatItAddsToThatOfTheOthers() {
    assertThat(
            SurvivalMetric.LOSS.ofRows(
                new int[] {2}, new Targets(new double[] {1, 2, 3}), new double[3]))
        .isCloseTo(Math.log(3), within(1e-14));
  }
}

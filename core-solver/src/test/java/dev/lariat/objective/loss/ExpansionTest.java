package dev.lariat.objective.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExpansionTest {
  private static final int ROWS = 5000;

  static List<Loss> losses() {
    return List.of(
        new SquaredLoss(),
        new LogisticLoss(),
        new HuberLoss(0.7),
        new PoissonLoss(),
        new SquaredHingeLoss());
  }

  @ParameterizedTest
  @MethodSource("losses")
  void onePassGivesWhatTheFormulasGiveRowByRow(Loss loss) {
    Random random = new Random(1);
    double[] labels =
        random.ints(ROWS, 0, 2).mapToDouble(k -> loss.classifies() ? 2 * k - 1 : 3 * k).toArray();
    double[] offsets = random.doubles(ROWS, -1, 1).toArray();
    double[] scores = random.doubles(ROWS, -6, 6).toArray();
    double[] given = new double[ROWS];
    Arrays.setAll(given, i -> i < 3000 ? 1 : random.nextInt(3));
    Arrays.setAll(scores, i -> given[i] == 0 ? Double.NaN : scores[i]);
    MeanLoss mean = new MeanLoss(loss, new Targets(labels, given, offsets), new Workers(2));
    double total = Arrays.stream(given).sum();

    Expansion expansion = mean.expand(scores);

    double value = 0;
    for (int i = 0; i < ROWS; i++) {
      double weight = given[i] / total;
      double z = weight == 0 ? 0 : scores[i] + offsets[i];
      value += weight * loss.value(labels[i], z);
      assertThat(expansion.slopes()[i])
          .isCloseTo(weight * loss.derivative(labels[i], z), within(1e-15));
      assertThat(expansion.curvature()[i])
          .isCloseTo(weight * loss.curvature(labels[i], z), within(1e-15));
    }
    assertThat(expansion.value()).isCloseTo(value, withinPercentage(1e-11));
    assertThat(mean.value(scores)).isEqualTo(expansion.value());
    assertThat(Vectors.sum(mean.atBestShift(expansion).slopes())).isCloseTo(0, within(1e-11));
  }

  @Test
  void theLogisticLossKeepsItsDigitsAtAnyMargin() {
    double[] labels = new double[ROWS];
    Arrays.fill(labels, -1);
    MeanLoss mean = new MeanLoss(new LogisticLoss(), new Targets(labels), Workers.SERIAL);
    for (double margin : new double[] {-5000, -30, -0.0, 0, 1e-9, 30, 600}) {
      double[] scores = new double[ROWS];
      Arrays.fill(scores, -margin);
      Expansion expansion = mean.expand(scores);
      double exact = margin < -700 ? -margin : StrictMath.log1p(StrictMath.exp(-margin));
      assertThat(expansion.value()).isCloseTo(exact, withinPercentage(1e-12));
      assertThat(ROWS * expansion.slopes()[0])
          .isCloseTo(1 / (1 + StrictMath.exp(margin)), withinPercentage(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void theGapFromAnExpansionBoundsTheBregmanDivergenceClosely(Loss loss) {
    Random random = new Random(2);
    for (int trial = 0; trial < 2000; trial++) {
      double y = loss.classifies() ? 2 * random.nextInt(2) - 1 : random.nextInt(4);
      double z = 2 * random.nextGaussian();
      double step = random.nextGaussian() * (trial % 2 == 0 ? 3 : 0.01);
      double slope = loss.derivative(y, z + step);
      double exact = loss.value(y, z) - loss.value(y, z + step) + slope * step;
      MeanLoss mean = new MeanLoss(loss, new Targets(new double[] {y}), Workers.SERIAL);
      assertThat(mean.fenchelGap(mean.expand(new double[] {z}), new double[] {slope}, 1))
          .isBetween(
              exact * (1 - 1e-13) - 1e-10, exact * (1 + Math.min(0.06, step * step)) + 1e-10);
    }
  }

  @Test
  void aDualPointOutsideTheDomainHasNoFiniteGap() {
    for (Loss loss : List.of(new LogisticLoss(), new PoissonLoss())) {
      MeanLoss mean = new MeanLoss(loss, new Targets(new double[] {1}), Workers.SERIAL);
      assertThat(mean.fenchelGap(mean.expand(new double[1]), new double[] {-1.001}, 1))
          .isInfinite();
    }
  }

  @Test
  void theExponentialIsWithinTwoUnitsInTheLastPlace() {
    Random random = new Random(3);
    for (int trial = 0; trial < 20_000; trial++) {
      double x = random.nextDouble(-750, 709) / (1L << (random.nextInt(3) * random.nextInt(20)));
      double exact = StrictMath.exp(x);
      assertThat(Math.abs(Exponential.of(x) - exact) / Math.ulp(exact)).isLessThanOrEqualTo(2);
    }
    assertThat(Exponential.of(0)).isEqualTo(1);
    assertThat(Exponential.of(710)).isInfinite();
    assertThat(Exponential.of(Double.NaN)).isNaN();
  }
}

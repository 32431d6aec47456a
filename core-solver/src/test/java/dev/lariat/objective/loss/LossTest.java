package dev.lariat.objective.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.base.Workers;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LossTest {
  static List<Loss> losses() {
    return List.of(
        new SquaredLoss(),
        new LogisticLoss(),
        new SquaredHingeLoss(),
        new HingeLoss(),
        new SmoothedHingeLoss(0.5),
        new HuberLoss(1.35),
        new GammaLoss(),
        new TweedieLoss(1.05),
        new TweedieLoss(1.7),
        new QuantileLoss(0.2),
        new QuantileLoss(0.2).smoothed(0.5),
        new PoissonLoss());
  }

  private static double label(Loss loss, Random random) {
    if (loss.labels() == Labels.POSITIVE) {
      return 0.5 + random.nextInt(4);
    }
    return loss.classifies() ? 2 * random.nextInt(2) - 1 : random.nextInt(4);
  }

  @Test
  void valuesAreThoseOfTheDefinitions() {
    assertThat(new SquaredLoss().value(1, 4)).isEqualTo(4.5);
    assertThat(new LogisticLoss().value(-1, 2)).isCloseTo(Math.log(1 + Math.exp(2)), within(1e-15));
    assertThat(new LogisticLoss().value(1, 50)).isCloseTo(Math.exp(-50), withinPercentage(1e-12));
    assertThat(new LogisticLoss().value(1, -1000)).isEqualTo(1000);
    assertThat(new SquaredHingeLoss().value(-1, 2)).isEqualTo(9);
    assertThat(new HingeLoss().value(-1, 2)).isEqualTo(3);
    assertThat(new SmoothedHingeLoss(0.5).value(-1, 2)).isEqualTo(2.75);
    assertThat(new SmoothedHingeLoss(0.5).value(1, 0.75)).isEqualTo(0.0625);
    assertThat(new HuberLoss(2).value(1, 6)).isEqualTo(8);
    assertThat(new HuberLoss(2).value(1, 2)).isEqualTo(0.5);
    assertThat(new PoissonLoss().value(3, 2))
        .isCloseTo(Math.exp(2) - 6 + 3 * Math.log(3) - 3, within(1e-14));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void derivativesMatchDifferenceQuotients(Loss loss) {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      double y = label(loss, random);
      double z = 2 * random.nextGaussian();
      double h = 1e-6;
      assertThat(loss.derivative(y, z))
          .isCloseTo((loss.value(y, z + h) - loss.value(y, z - h)) / (2 * h), within(1e-6));
      assertThat(loss.curvature(y, z))
          .isCloseTo(
              (loss.derivative(y, z + h) - loss.derivative(y, z - h)) / (2 * h), within(1e-6))
          .isLessThanOrEqualTo(loss.smoothness());
    }
  }

  @ParameterizedTest
  @MethodSource("losses")
  void theFenchelGapAtAnotherPointsDerivativeIsTheBregmanDivergence(Loss loss) {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      double y = label(loss, random);
      double z = 2 * random.nextGaussian();
      double other = 2 * random.nextGaussian();
      double slope = loss.derivative(y, other);
      assertThat(loss.fenchelGap(y, z, slope))
          .isCloseTo(loss.value(y, z) - loss.value(y, other) - slope * (z - other), within(1e-11));
    }
  }

  @Test
  void theNullInterceptsAreTheMeanItsLogarithmAndTheLogOdds() {
    double[] weights = {1, 3, 0};
    Targets counts = new Targets(new double[] {2e6, 6e6, 1e9}, weights, null);
    Targets classes = new Targets(new double[] {-1, 1, -1}, weights, null);
    assertThat(new MeanLoss(new SquaredLoss(), counts, Workers.SERIAL).nullIntercept())
        .isCloseTo(5e6, within(1e-8));
    assertThat(new MeanLoss(new PoissonLoss(), counts, Workers.SERIAL).nullIntercept())
        .isCloseTo(Math.log(5e6), within(1e-13));
    assertThat(new MeanLoss(new LogisticLoss(), classes, Workers.SERIAL).nullIntercept())
        .isCloseTo(Math.log(3), within(1e-14));
  }
}

package dev.lariat.solve.svm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InteriorDualTest {
  private static final class InteriorOnly extends DualMethod {
    InteriorOnly() {
      super("interior");
    }

    @Override
    Ascent ascent(DualPoint point) {
      return new Ascent() {
        @Override
        public void review(DualCertificate latest) {}

        @Override
        public boolean step() {
          InteriorDual.solve(point, 5e-9);
          return true;
        }
      };
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15})
  void findsThePlantedOptimumInOneRun(long seed) {
    Planted svm = Planted.of(seed);
    Planted.Result result =
        svm.fit(
            new InteriorOnly(),
            1 + (int) seed % 3,
            Settings.DEFAULT.withTolerance(1e-8).withMaxRounds(150));

    assertThat(result.solution().converged()).as("%s", result.solution()).isTrue();
    assertThat(result.x()).containsExactly(svm.x(), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1 << 26})
  void columnsInUnitsFarApartAreCertifiedInFewRounds(long gatherLimit) {
    Random random = new Random(1);
    double[] units = random.doubles(40, -2, 3).map(power -> Math.pow(10, power)).toArray();
    double[][] rows = new double[150][units.length];
    double[] labels = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double common = random.nextGaussian();
      Arrays.setAll(rows[i], j -> units[j] * (2 + common + random.nextGaussian()));
      labels[i] = Math.signum(rows[i][0] / units[0] - 2 + 2 * random.nextGaussian());
    }
    Problem problem =
        new Problem(new HingeLoss(), new Targets(labels), PenaltyShape.elasticNet(0), true);
    Planted svm = new Planted(rows, problem, 1e-3, new double[units.length], 0);
    Planted.Result result =
        svm.fit(
            new DualAuto(), 4, Settings.DEFAULT.withGatherLimit(gatherLimit).withMaxRounds(150));

    assertThat(result.solution().converged()).as("%s", result.solution()).isTrue();
    assertThat(svm.objective(result.x(), result.solution().intercept()))
        .isCloseTo(result.solution().objective(), withinPercentage(1e-8));
  }
}

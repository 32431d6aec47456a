package dev.lariat.solve.models;

import static dev.lariat.solve.models.Instance.TIGHT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.objective.loss.CoxLoss;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.MultinomialLoss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.QuantileLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Concavity;
import dev.lariat.objective.penalty.Concavity.Kind;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.models.Instance.Fitted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConcaveAndRelaxedTest {
  private static final List<Family> LOSSES =
      List.of(
          new SquaredLoss(),
          new LogisticLoss(),
          new PoissonLoss(),
          new HuberLoss(0.8),
          new CoxLoss(),
          new MultinomialLoss(),
          new QuantileLoss(0.6));

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("lariat.seeds", 42));
  }

  private static Instance withL1(Family loss, long seed) {
    Instance drawn = Instance.of(loss, seed);
    return drawn.with(drawn.shape().withL1Ratio(Math.max(0.7, drawn.shape().l1Ratio())));
  }

  /** Columns of a Hadamard matrix, with the least-squares coefficients z. λ is 1. */
  @ParameterizedTest
  @EnumSource(Kind.class)
  void orthogonalColumnsGetTheKnownThresholds(Kind kind) {
    double[] z = {0.5, -1.2, 1.9, 2.5, -2.9, 3.4, -5};
    double[][] rows = new double[8][7];
    double[] labels = new double[8];
    for (int i = 0; i < 8; i++) {
      for (int j = 0; j < 7; j++) {
        rows[i][j] = 1 - 2 * (Integer.bitCount(i & (j + 1)) % 2);
        labels[i] += rows[i][j] * z[j];
      }
    }
    double gamma = kind.usualGamma();
    double[] expected = new double[7];
    for (int j = 0; j < 7; j++) {
      double size = Math.abs(z[j]);
      double soft = Math.max(0, size - 1);
      double scad = size <= 2 ? soft : ((gamma - 1) * size - gamma) / (gamma - 2);
      double inside = kind == Kind.MCP ? soft / (1 - 1 / gamma) : scad;
      expected[j] = Math.signum(z[j]) * (size > gamma ? size : inside);
    }
    PenaltyShape shape =
        PenaltyShape.elasticNet(1)
            .withVariant(new Variant(new Concavity(kind, gamma), false, false));
    Instance data =
        new Instance(rows, new Problem(new SquaredLoss(), new Targets(labels), shape, true), 1);
    for (long gatherLimit : new long[] {1 << 20, 0}) {
      assertThat(data.fit(TIGHT.withGatherLimit(gatherLimit), 3).x()[0])
          .containsExactly(expected, within(1e-8));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aConcaveFitMeetsItsOptimalityConditionsAndClaimsNoGap(long seed) {
    Kind kind = seed / 6 % 2 == 0 ? Kind.MCP : Kind.SCAD;
    Instance data =
        withL1(LOSSES.get((int) (seed % 6)), seed)
            .with(new Variant(new Concavity(kind, kind.usualGamma()), false, false));
    for (long gatherLimit : new long[] {1 << 20, 0}) {
      Fitted fitted = data.fit(TIGHT.withTolerance(1e-8).withGatherLimit(gatherLimit), 2);
      assertThat(fitted.solution().converged()).as("limit %d: %s", gatherLimit, fitted).isTrue();
      assertThat(fitted.solution().gap()).isNaN();
      assertThat(fitted.solution().stationarity()).isBetween(0.0, 1e-8);
      requireStationary(data, kind, fitted);
    }
  }

  private static void requireStationary(Instance data, Kind kind, Fitted fitted) {
    Definition definition = new Definition(data);
    PenaltyShape shape = data.shape();
    double[][] u = definition.variables(fitted);
    double[][] gradient = new double[u.length][data.width() + 1];
    double objective = definition.loss(u, gradient);
    double gamma = kind.usualGamma();
    double slack = 2e-7 * data.lambda();
    for (int k = 0; k < u.length; k++) {
      assertThat(gradient[k][data.width()]).isCloseTo(0, within(slack));
      for (int j = 0; j < data.width(); j++) {
        double level = data.lambda() * shape.l1Ratio() * shape.factors().get(j);
        double ridge = data.lambda() * (1 - shape.l1Ratio()) * shape.factors().get(j);
        double t = Math.min(Math.abs(u[k][j]), gamma * level);
        double slope = level - t / gamma;
        double value = level * t - t * t / (2 * gamma);
        if (kind == Kind.SCAD) {
          slope = t <= level ? level : (gamma * level - t) / (gamma - 1);
          value =
              t <= level
                  ? level * t
                  : (2 * gamma * level * t - t * t - level * level) / (2 * (gamma - 1));
        }
        objective += value + ridge * u[k][j] * u[k][j] / 2;
        double smooth = gradient[k][j] + ridge * u[k][j];
        if (fitted.x()[k][j] < shape.upper().get(j)) {
          assertThat(smooth + (u[k][j] >= 0 ? slope : -slope)).isGreaterThan(-slack);
        }
        if (fitted.x()[k][j] > shape.lower().get(j)) {
          assertThat(-smooth + (u[k][j] <= 0 ? slope : -slope)).isGreaterThan(-slack);
        }
      }
    }
    assertThat(fitted.solution().objective()).isCloseTo(objective, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aRelaxedFitIsTheRidgeFitOnTheChosenFeatures(long seed) {
    Instance data = withL1(LOSSES.get((int) (seed % 7)), seed);
    PenaltyShape shape = data.shape();
    double[][] chosen = data.fit(TIGHT, 2).x();
    double[] lower = new double[data.width()];
    double[] upper = new double[data.width()];
    for (int j = 0; j < lower.length; j++) {
      int column = j;
      boolean kept = Arrays.stream(chosen).anyMatch(x -> x[column] != 0);
      lower[j] = kept ? shape.lower().get(j) : 0;
      upper[j] = kept ? shape.upper().get(j) : 0;
    }
    Instance refit =
        data.with(
                shape
                    .withL1Ratio(0)
                    .withBounds(
                        new FeatureValues(0, new Coefficients(data.ids(), lower)),
                        new FeatureValues(0, new Coefficients(data.ids(), upper))))
            .at(data.lambda() * (1 - shape.l1Ratio()));
    Definition definition = new Definition(refit);
    double optimum =
        data.problem().family().differentiable()
            ? definition.optimum()
            : refit.fit(TIGHT, 1).solution().objective();
    Fitted relaxed =
        data.with(new Variant(null, false, true)).fit(TIGHT.withGatherLimit(seed % 2 << 20), 2);
    assertThat(relaxed.solution().converged()).as("%s", relaxed).isTrue();
    assertThat(relaxed.solution().lambda()).isEqualTo(data.lambda());
    assertThat(relaxed.solution().gap()).isBetween(0.0, 1e-10 * optimum);
    assertThat(definition.objective(definition.variables(relaxed)))
        .isCloseTo(optimum, within(1e-8))
        .isCloseTo(relaxed.solution().objective(), within(1e-12));
  }
}

package dev.lariat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Losses;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A loss is one class and one line of registration; nothing else needs to know of it. */
class AddedLossTest {
  /** Asymmetric least squares: τ r²/2 for r = y − z above 0, else (1 − τ) r²/2. */
  record ExpectileLoss(double level) implements dev.lariat.objective.loss.Loss {
    @Override
    public String name() {
      return "expectile";
    }

    @Override
    public List<Parameter> parameters() {
      return List.of(new Parameter("expectileLevel", level, "The level of the expectile"));
    }

    @Override
    public Family with(double... values) {
      return new ExpectileLoss(values[0]);
    }

    @Override
    public double value(double y, double z) {
      return derivative(y, z) * (z - y) / 2;
    }

    @Override
    public double derivative(double y, double z) {
      return curvature(y, z) * (z - y);
    }

    @Override
    public double curvature(double y, double z) {
      return y > z ? level : 1 - level;
    }

    @Override
    public double smoothness() {
      return Math.max(level, 1 - level);
    }

    @Override
    public double fenchelGap(double y, double z, double u) {
      return Math.max(0, value(y, z) + u * (y - z) + u * u / (2 * (u < 0 ? level : 1 - level)));
    }
  }

  /** At each x the labels are 2x ± 1, whose expectile at τ is 2x + 2τ − 1. */
  @Test
  void itFitsCrossValidatesSavesAndPredicts(@TempDir Path root) {
    Runnable forget = Losses.register(new ExpectileLoss(0.5));
    try {
      double[] x = IntStream.range(0, 200).mapToDouble(i -> i / 2 % 5).toArray();
      Data data =
          Data.dense(
              x,
              true,
              IntStream.range(0, 200).mapToDouble(i -> 2 * x[i] + 2 * (i % 2) - 1).toArray());
      Lariat solver =
          Lariat.of(Loss.named("expectile", Map.of("expectileLevel", 0.9)), Penalty.lasso(1e-7))
              .tolerance(1e-10);
      assertThat(solver.fit(data).intercept()).isCloseTo(0.8, within(1e-4));
      FitPath path = solver.set("lambdas", 6).set("lambdaMinRatio", 1e-5).crossValidate(data);
      assertThat(path.converged()).isTrue();
      path.save(root + "/cv");
      Fit loaded = Fit.load(root + "/cv");
      assertThat(loaded.json()).contains("\"expectileLevel\": 0.9");
      assertThat(loaded.predict(data)).isEqualTo(path.chosen().predict(data));
      assertThat(loaded.predict(data)[4]).isCloseTo(4.8, within(1e-2));
    } finally {
      forget.run();
    }
  }
}

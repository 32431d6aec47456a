package dev.lariat.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Separation;
import dev.lariat.solve.common.Settings;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FitterTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void separableClassesHaveNoOptimumWithoutAPenalty(int seed) {
    Table table = Table.random(seed, new LogisticLoss(), 2, 80);
    // Rows of weight 0 lie on the wrong side, and do not count.
    Arrays.setAll(table.labels, i -> (table.rows[i][0] > 0.2) == (table.weights[i] > 0) ? 1 : -1);
    assertThat(separation(table, 0)).isPresent();
    assertThat(separation(table, 1e-6)).isEmpty();

    table.rows[1] = table.rows[0];
    table.labels[1] = -table.labels[0];
    Arrays.fill(table.weights, 0, 2, 1);
    assertThat(separation(table, 0)).isEmpty();
  }

  private static Optional<Separation> separation(Table table, double lambda) {
    try (Fitter fitter =
        table.job(PenaltyShape.elasticNet(1), Settings.DEFAULT).fitter(0, Monitor.SILENT)) {
      return fitter.solve(lambda).separation();
    }
  }
}

package dev.lariat.solve.workingset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.Data;
import dev.lariat.Fit;
import dev.lariat.Lariat;
import dev.lariat.Loss;
import dev.lariat.Penalty;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * A lasso on one-hot fields that are nested in each other, by rows. It is tall enough for a sampled
 * head, and wide enough for clusters and for repairs outside the head.
 */
class NestedFieldsTest {
  private static final int ROWS = 300_000;
  private static final int FIELDS = 5;
  private static final int LEVELS = 20_000;
  private static final double LAMBDA = 4.0 / ROWS;
  private static final int[] FEATURES = new int[ROWS * FIELDS];
  private static final double[] LABELS = new double[ROWS];

  private static Data data;
  private static Fit tight;

  @BeforeAll
  static void makeAndFit() {
    Random random = new Random(1);
    double[] effects =
        random.doubles(FIELDS * LEVELS, -1, 1).map(v -> Math.abs(v) < 0.5 ? v : 0).toArray();
    for (int i = 0; i < ROWS; i++) {
      int item = (int) Math.pow(LEVELS, random.nextDouble());
      int slot = random.nextInt(5);
      int[] levels = {item, item % 2000, item % 40, slot, 5 * (item % 2000) + slot};
      LABELS[i] = 2 + random.nextGaussian();
      for (int field = 0; field < FIELDS; field++) {
        FEATURES[FIELDS * i + field] = LEVELS * field + levels[field];
        LABELS[i] += effects[LEVELS * field + levels[field]];
      }
    }
    int[] starts = new int[ROWS + 1];
    Arrays.setAll(starts, i -> FIELDS * i);
    double[] ones = new double[FEATURES.length];
    Arrays.fill(ones, 1);
    data = Data.csr(starts, FEATURES, ones, LABELS);
    tight = lasso().tolerance(1e-8).fit(data);
  }

  private static Lariat lasso() {
    return Lariat.of(Loss.squared(), Penalty.lasso(LAMBDA))
        .intercept(false)
        .partitions(2)
        .set("roundsBy", "rows");
  }

  private static double[] residuals(Fit fit) {
    double[] x = new double[FIELDS * LEVELS];
    Arrays.setAll(x, fit::coefficient);
    double[] residuals = LABELS.clone();
    for (int e = 0; e < FEATURES.length; e++) {
      residuals[e / FIELDS] -= x[FEATURES[e]];
    }
    return residuals;
  }

  private static double objective(Fit fit) {
    return Arrays.stream(residuals(fit)).map(r -> r * r).sum() / (2 * ROWS)
        + LAMBDA * Arrays.stream(fit.coefficients(0)).map(Math::abs).sum();
  }

  /** The lasso's dual objective at the residuals, scaled to be feasible. */
  private static double dual(Fit fit) {
    double[] residuals = residuals(fit);
    double[] products = new double[FIELDS * LEVELS];
    for (int e = 0; e < FEATURES.length; e++) {
      products[FEATURES[e]] += residuals[e / FIELDS] / ROWS;
    }
    double scale = Math.min(1, LAMBDA / Arrays.stream(products).map(Math::abs).max().orElseThrow());
    double sum = 0;
    for (int i = 0; i < ROWS; i++) {
      sum += scale * residuals[i] * (LABELS[i] - scale * residuals[i] / 2);
    }
    return sum / ROWS;
  }

  @Test
  void theTightFitIsOptimalByTheTextbookDual() {
    assertThat(tight.converged()).isTrue();
    assertThat(objective(tight)).isCloseTo(tight.objective(), within(1e-12));
    assertThat(dual(tight)).isCloseTo(tight.objective(), within(1e-5));
  }

  @Test
  void looserTolerancesEndSoonerWithTrueGapsThatTheResidualsAloneCannotProve() {
    List<Fit> fits =
        Stream.of(1e-3, 1e-4, 1e-6).map(gap -> lasso().tolerance(gap).fit(data)).toList();
    assertThat(fits.get(0).rounds()).isLessThan(tight.rounds());
    assertThat(fits)
        .allMatch(fit -> fit.converged() && objective(fit) - fit.gap() <= objective(tight))
        .anyMatch(fit -> 3 * fit.gap() < objective(fit) - dual(fit));
  }
}

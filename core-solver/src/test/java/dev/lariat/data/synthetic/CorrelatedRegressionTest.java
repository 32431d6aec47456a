package dev.lariat.data.synthetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CorrelatedRegressionTest {
  @Test
  void theRowsHaveTheStatedCorrelationAndNoise() {
    CorrelatedRegression data = new CorrelatedRegression(40_000, 3, 0.3, 3, 1);
    double[] x = {-1, Math.exp(-0.1), -Math.exp(-0.2)};
    double variance = 0;
    double covariance = 0;
    double signal = 0;
    double noise = 0;
    for (int i = 0; i < data.rows(); i++) {
      CorrelatedRegression.Row row = data.row(i);
      double[] a = row.values();
      double mean = a[0] * x[0] + a[1] * x[1] + a[2] * x[2];
      variance += a[1] * a[1] / data.rows();
      covariance += a[0] * a[2] / data.rows();
      signal += mean * mean;
      noise += (row.label() - mean) * (row.label() - mean);
    }
    assertThat(variance).isCloseTo(1, within(0.03));
    assertThat(covariance).isCloseTo(0.3, within(0.02));
    assertThat(signal / noise).isCloseTo(3, within(0.1));
  }
}

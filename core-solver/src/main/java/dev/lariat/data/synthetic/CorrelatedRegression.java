package dev.lariat.data.synthetic;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Seeds;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The data of section 9 of Saha and Tewari, "On the nonasymptotic convergence of cyclic coordinate
 * descent methods": dense Gaussian rows with unit variances and one correlation between any two
 * features, and y = Xx + αZ with xⱼ = (−1)ʲ exp(−2(j − 1)/20) and standard normal noise Z.
 *
 * @param correlation 0.3 in the paper
 * @param signalToNoise the variance of Xx over that of αZ; 3 in the paper
 */
public record CorrelatedRegression(
    int rows, int columns, double correlation, double signalToNoise, long seed) {

  /** One row: the values of the features 1 to d, and y. */
  public record Row(double[] values, double label) {}

  public CorrelatedRegression {
    require(rows >= 1 && columns >= 1, "there must be at least one row and one column");
    require(correlation >= 0 && correlation < 1, "the correlation must be at least 0 and below 1");
    require(signalToNoise > 0, "the signal-to-noise ratio must be above 0");
  }

  /** The x of the linear model. */
  public double[] coefficients() {
    double[] x = new double[columns];
    Arrays.setAll(x, k -> (k % 2 == 0 ? -1 : 1) * StrictMath.exp(-2.0 * k / 20));
    return x;
  }

  /** Writes the rows as LIBSVM text, holding one at a time. */
  public void writeLibsvm(Writer out) throws IOException {
    double[] x = coefficients();
    for (int i = 0; i < rows; i++) {
      Row row = row(i, x);
      out.write(Double.toString(row.label()));
      for (int j = 0; j < columns; j++) {
        out.write(" " + (j + 1) + ":" + row.values()[j]);
      }
      out.write('\n');
    }
  }

  public Row row(int index) {
    return row(index, coefficients());
  }

  private Row row(int index, double[] x) {
    SplittableRandom random = Seeds.stream(seed, index, 0);
    double common = Math.sqrt(correlation) * random.nextGaussian();
    double[] values = new double[columns];
    double signal = 0;
    double sum = 0;
    double squares = 0;
    for (int j = 0; j < columns; j++) {
      values[j] = common + Math.sqrt(1 - correlation) * random.nextGaussian();
      signal += values[j] * x[j];
      sum += x[j];
      squares += x[j] * x[j];
    }
    double variance = (1 - correlation) * squares + correlation * sum * sum;
    return new Row(values, signal + Math.sqrt(variance / signalToNoise) * random.nextGaussian());
  }
}

package dev.lariat.base.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantisedColumnsTest {
  private static final int COLUMNS = 70;

  /** Some columns are constant, some have an outlier, and some have a centre. */
  @ParameterizedTest
  @CsvSource({"1, 1, 1", "5, 1e-90, 1", "103, 1, 1e-60", "1000, 1e90, 1e9"})
  void aBoundIsAboveTheProductByLessThanARoundedColumnCanBeOff(
      int rows, double valueScale, double vectorScale) {
    Random random = new Random(rows);
    double[] values = new double[rows * COLUMNS];
    double[] centres = new double[COLUMNS];
    for (int j = 0; j < COLUMNS; j++) {
      centres[j] = j % 3 == 0 ? 1e6 * valueScale : 0;
      for (int i = 0; i < rows; i++) {
        double own = j % 7 == 0 ? 2 : j % 5 == 0 && i == 0 ? 1000 : random.nextGaussian();
        values[j * rows + i] = centres[j] + valueScale * own;
      }
    }
    ColumnBlock block =
        ColumnBlock.of(
            LongStream.range(0, COLUMNS).toArray(),
            IntStream.rangeClosed(0, COLUMNS).map(j -> j * rows).toArray(),
            IntStream.range(0, values.length).map(e -> e % rows).toArray(),
            values);
    QuantisedColumns rounded = new QuantisedColumns(block, rows, centres);
    for (double least : new double[] {-1, 0.99}) {
      double[] vector = random.doubles(rows, least, 1).map(v -> v * vectorScale).toArray();
      double[] bounds = new double[COLUMNS];
      rounded.bound(vector, bounds);
      for (int j = 0; j < COLUMNS; j++) {
        double centre = centres[j];
        double[] column =
            Arrays.stream(values, j * rows, (j + 1) * rows).map(v -> v - centre).toArray();
        double product = Math.abs(Vectors.dot(column, vector));
        // An entry is off by at most 1/255 of the largest, once in the product and once in the
        // room.
        double room = Vectors.largestSize(column) * Math.sqrt(rows * Vectors.dot(vector, vector));
        assertThat(bounds[j]).isBetween(product, product + room / 100);
      }
    }
  }
}

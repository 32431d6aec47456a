package dev.lariat.base.blas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 130})
  void solvesWhateverRowsWereAddedAndRemoved(int batch) {
    Random random = new Random(batch);
    int size = 3 * batch;
    double[][] columns = new double[size][];
    Arrays.setAll(columns, j -> random.doubles(size + 20, -1, 1).toArray());
    boolean[] removed = new boolean[size];
    Cholesky cholesky = new Cholesky(0);
    for (int turn = 0; turn < 3; turn++) {
      cholesky.append(
          batch,
          (row, out, at) -> {
            for (int k = 0; k <= row; k++) {
              out[at + k] = removed[k] ? 0 : Vectors.dot(columns[row], columns[k]);
            }
          });
      for (int row = turn; row < cholesky.size() - 1; row += 5) {
        removed[row] = true;
        cholesky.remove(row);
      }
    }
    double[] x = new double[size];
    Arrays.setAll(x, j -> removed[j] ? 0 : random.nextGaussian());
    double[] image = new double[size + 20];
    for (int j = 0; j < size; j++) {
      Vectors.add(image, x[j], columns[j]);
    }
    double[] product = new double[size];
    Arrays.setAll(product, j -> removed[j] ? 0 : Vectors.dot(columns[j], image));

    cholesky.solve(product);

    assertThat(product).containsExactly(x, within(1e-10));
  }

  /** The matrix min(i, k) + 1 has the inverse with 2 on its diagonal and −1 beside it. */
  @Test
  void aLargeFactorSolvesAlikeOnAnyThreads() {
    int size = 901;
    double[] vector = new Random(1).doubles(size, -1, 1).toArray();
    double[] expected = new double[size];
    Arrays.setAll(
        expected,
        i ->
            vector[i]
                - (i > 0 ? vector[i - 1] : 0)
                + (i < size - 1 ? vector[i] - vector[i + 1] : 0));
    double[][] found = {vector.clone(), vector.clone()};
    for (int k = 0; k < found.length; k++) {
      Cholesky cholesky = new Cholesky(0, new Workers(k + 1));
      Cholesky.Rows rows =
          (row, out, at) -> IntStream.rangeClosed(0, row).forEach(i -> out[at + i] = i + 1);
      cholesky.append(size - 1, rows);
      cholesky.append(1, rows);
      cholesky.solve(found[k]);
    }
    assertThat(found[0]).containsExactly(expected, within(1e-10)).containsExactly(found[1]);
  }
}

package dev.lariat.base.blas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.Random;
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
}

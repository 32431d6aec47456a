package dev.lariat.base.blas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RandomColumns;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PanelProductsTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 13})
  void theChosenBlasAndTheJavaOneAgreeWithTheSparseLoops(int known) {
    Random random = new Random(known);
    ColumnBlock block = RandomColumns.of(random, 1501, 31, 0.5, random::nextGaussian);
    double[] weights = random.doubles(1501).toArray();
    for (BLAS blas : List.of(Kernels.blas(), JavaBLAS.getInstance())) {
      double[] products =
          PanelProducts.of(blas, ColumnList.of(block), known, weights, new Workers(2));
      for (int j = known; j < 31; j++) {
        double[] weighted = new double[1501];
        block.addTo(j, 1, weighted);
        for (int i = 0; i < weighted.length; i++) {
          weighted[i] *= weights[i];
        }
        for (int k = 0; k <= j; k++) {
          assertThat(products[k + (j - known) * 31])
              .isCloseTo(block.dot(k, weighted), within(1e-10));
        }
      }
    }
  }
}

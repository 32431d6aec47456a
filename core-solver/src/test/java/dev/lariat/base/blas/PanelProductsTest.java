package dev.lariat.base.blas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.RandomColumns;
import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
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

  @Test
  void aGrowingPanelFollowsColumnsThatComeAndGo() {
    Random random = new Random(1);
    ColumnList all = ColumnList.of(RandomColumns.of(random, 400, 120, 0.5, random::nextGaussian));
    double[] weights = random.doubles(400).toArray();
    GrowingPanel panel = new GrowingPanel();
    double[] first =
        panel.products(all.pick(IntStream.range(0, 80).toArray()), 70, weights, Workers.SERIAL);
    assertThat(first[70]).isCloseTo(all.block(70).squaredNorm(70, weights), within(1e-10));
    int[] kept = IntStream.range(0, 120).filter(j -> j % 4 > 0).toArray();
    panel.keep(Arrays.copyOf(kept, 66));
    double[] products = panel.products(all.pick(kept), 66, weights, new Workers(2));
    for (int j = 66; j < 90; j++) {
      double[] weighted = new double[400];
      all.block(0).addTo(kept[j], 1, weighted);
      Arrays.setAll(weighted, i -> weights[i] * weighted[i]);
      assertThat(Arrays.copyOfRange(products, (j - 66) * 90, (j - 65) * 90))
          .containsExactly(all.pick(kept).dots(weighted, Workers.SERIAL), within(1e-10));
    }
  }
}

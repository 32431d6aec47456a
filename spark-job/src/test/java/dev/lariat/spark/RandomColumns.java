package dev.lariat.spark;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.engine.Engine;
import java.util.Arrays;
import java.util.SplittableRandom;

/** For each partition some columns with about a third of their entries filled. */
record RandomColumns(int rows, int each, long seed) implements Engine.Task<ColumnSource> {
  @Override
  public ColumnSource run(int partition) {
    SplittableRandom random = new SplittableRandom(seed * 1000 + partition);
    long[] ids = new long[each];
    Arrays.setAll(ids, j -> (long) partition * each + j);
    int[] starts = new int[each + 1];
    int[] filled = new int[rows * each];
    double[] values = new double[rows * each];
    int entries = 0;
    for (int j = 0; j < each; j++) {
      for (int row = 0; row < rows; row++) {
        if (random.nextInt(3) == 0) {
          filled[entries] = row;
          values[entries++] = random.nextGaussian();
        }
      }
      starts[j + 1] = entries;
    }
    return new ResidentColumns(ColumnBlock.of(ids, starts, filled, values));
  }
}

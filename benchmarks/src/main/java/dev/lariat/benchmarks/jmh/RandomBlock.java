package dev.lariat.benchmarks.jmh;

import dev.lariat.base.matrix.ColumnBlock;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Seeded columns of equal length, with one entry in each stratum of rows. */
final class RandomBlock {
  private RandomBlock() {}

  static ColumnBlock of(int height, int width, int length, int distinctValues) {
    SplittableRandom random = new SplittableRandom(1);
    int[] starts = new int[width + 1];
    int[] rows = new int[width * length];
    double[] values = new double[rows.length];
    int stratum = height / length;
    Arrays.setAll(starts, j -> j * length);
    Arrays.setAll(rows, e -> e % length * stratum + random.nextInt(stratum));
    Arrays.setAll(values, e -> 1 + random.nextInt(distinctValues));
    return ColumnBlock.of(LongStream.range(0, width).toArray(), starts, rows, values).compact();
  }

  static double[] vector(int length) {
    return new SplittableRandom(2).doubles(length).toArray();
  }
}

package dev.lariat.base.matrix;

import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.LongStream;

/** Random sparse columns with the ids 0, 10, 20 and so on. */
public final class RandomColumns {
  private RandomColumns() {}

  public static ColumnBlock of(
      Random random, int height, int width, double density, DoubleSupplier value) {
    int[] starts = new int[width + 1];
    int[] rows = new int[height * width];
    double[] values = new double[rows.length];
    for (int j = 0, at = 0; j < width; starts[++j] = at) {
      for (int i = 0; i < height; i++) {
        if (random.nextDouble() < density) {
          rows[at] = i;
          values[at++] = value.getAsDouble();
        }
      }
    }
    return ColumnBlock.of(
        LongStream.range(0, width).map(j -> 10 * j).toArray(), starts, rows, values);
  }
}

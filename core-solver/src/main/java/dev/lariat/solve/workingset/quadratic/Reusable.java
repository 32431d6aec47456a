package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.DenseProducts;
import dev.lariat.base.matrix.ColumnList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the {@link ColumnHessian}s of one solver keep from one working set to the next. */
final class Reusable {
  /** From this share of non-zero entries on, dense floats beat sparse rows. */
  private static final double DENSE = 0.15;

  /** The dense copy of a face is made only if it has so many numbers, and at most 256 MB. */
  private static final long LEAST_NUMBERS = 1 << 16;

  private static final long MOST_NUMBERS = 1 << 26;

  /** A group is known by its first and last id and its size. */
  private record Group(long first, long last, int size) {}

  private final Map<Group, double[][]> blocks = new HashMap<>();
  private double[] curvature = new double[0];
  private long[] denseIds = new long[0];
  private @Nullable DenseProducts dense;

  /** The block of a group's columns under these curvatures. */
  double[][] block(long[] ids, double[] now, Supplier<double[][]> maker) {
    if (now != curvature) {
      curvature = now;
      blocks.clear();
    }
    return blocks.computeIfAbsent(
        new Group(ids[0], ids[ids.length - 1], ids.length), group -> maker.get());
  }

  /** Dense products with these columns, if they suit. It voids those of other columns. */
  @Nullable DenseProducts dense(ColumnList face, int rows, Workers workers) {
    long numbers = (long) rows * face.columns();
    if (numbers < LEAST_NUMBERS || numbers > MOST_NUMBERS || face.entries() < DENSE * numbers) {
      return null;
    }
    if (dense == null || !Arrays.equals(denseIds, face.ids())) {
      denseIds = new long[0];
      dense = new DenseProducts(face, rows, dense, workers);
      denseIds = face.ids();
    }
    return dense;
  }
}

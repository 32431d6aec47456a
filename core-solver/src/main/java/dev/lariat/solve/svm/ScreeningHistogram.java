package dev.lariat.solve.svm;

import dev.lariat.base.matrix.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * The bytes of the examples by how near their variables are to moving. Bin 0 has those that are
 * inside the box or would move now; in each later bin the slope holds them twice as firmly at a
 * bound.
 */
record ScreeningHistogram(double[] bytes) implements Serializable {
  static final int BINS = 32;
  static final ScreeningHistogram UNKNOWN = new ScreeningHistogram(new double[0]);

  static int bin(double alpha, double slope) {
    double hold = alpha == 0 ? -slope : alpha == 1 ? slope : 0;
    return hold > 0 ? Math.max(1, Math.min(BINS - 1, BINS - 3 + Math.getExponent(hold))) : 0;
  }

  static ScreeningHistogram sum(List<ScreeningHistogram> parts) {
    double[] bytes = new double[BINS];
    parts.forEach(part -> Vectors.add(bytes, 1, part.bytes));
    return new ScreeningHistogram(bytes);
  }

  /** How many of the first bins fit a limit together. */
  int binsWithin(long limit) {
    double total = 0;
    for (int bin = 0; bin < bytes.length; bin++) {
      total += bytes[bin];
      if (total > limit) {
        return bin;
      }
    }
    return bytes.length;
  }
}

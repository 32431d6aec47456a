package dev.lariat.spark;

import dev.lariat.base.matrix.RowVector;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** What one task gives to a sum: some vectors, and a small result beside them. */
record Summand<R>(R result, List<RowVector> vectors) implements Serializable {
  /**
   * The tasks' results in order, and the sums of their vectors.
   *
   * @param bytes how much of the vectors reached the driver
   */
  record Totals<R>(List<R> results, List<double[]> sums, long bytes) {}

  /** Adds up in order, from 0. */
  static <R> Totals<R> add(List<Summand<R>> summands, int length) {
    List<double[]> sums = new ArrayList<>();
    long bytes = 0;
    for (Summand<R> summand : summands) {
      summand.addTo(sums, length);
      bytes += summand.vectors().stream().mapToLong(RowVector::bytes).sum();
    }
    return new Totals<>(summands.stream().map(Summand::result).toList(), sums, bytes);
  }

  /** Adds each vector to its sum, which it begins if there is none. */
  void addTo(List<double[]> sums, int length) {
    for (int v = 0; v < vectors.size(); v++) {
      if (v == sums.size()) {
        sums.add(new double[length]);
      }
      vectors.get(v).addTo(sums.get(v));
    }
  }
}

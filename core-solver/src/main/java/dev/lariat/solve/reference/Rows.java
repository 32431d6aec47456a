package dev.lariat.solve.reference;

import dev.lariat.objective.loss.Targets;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the partitions know of the rows.
 *
 * @param weights they add up to 1
 * @param even whether all weights are the same
 */
record Rows(double[] labels, double[] weights, boolean even) implements Serializable {
  static Rows of(Targets targets) {
    double total = IntStream.range(0, targets.rows()).mapToDouble(targets::weight).sum();
    double[] weights = new double[targets.rows()];
    Arrays.setAll(weights, row -> targets.weight(row) / total);
    return of(targets.labels(), weights);
  }

  static Rows of(double[] labels, double[] weights) {
    return new Rows(labels, weights, Arrays.stream(weights).allMatch(w -> w == weights[0]));
  }
}

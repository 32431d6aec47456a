package dev.lariat.solve.reference.theory;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The conditions of section 4 of Saha and Tewari, "On the nonasymptotic convergence of cyclic
 * coordinate descent methods": x ↦ x − ∇f(x)/L is isotone, and the start is a supersolution or a
 * subsolution.
 */
public final class Isotonicity {
  /** The ids of two features, ascending. */
  public record Pair(long first, long second) {}

  /** An entry of the Hessian below this share of its terms' magnitudes counts as 0. */
  private static final double ROUNDING = 1e-13;

  private Isotonicity() {}

  /**
   * Two features whose entry of the Hessian may be positive. If there are none, Assumption 1 holds.
   * For a quadratic f the test is exact. For other losses it is only sufficient: no row may have
   * two entries of one sign.
   */
  public static Optional<Pair> violation(ColumnBlock columns, double[] weights, boolean quadratic) {
    // Each row's entries in the columns before j, as a linked list from the latest.
    int[] latest = new int[weights.length];
    int[] earlier = new int[columns.entries()];
    int[] columnOf = new int[columns.entries()];
    Arrays.fill(latest, -1);
    double[] hessian = new double[columns.columns()];
    double[] magnitude = new double[columns.columns()];
    int[] touched = new int[columns.columns()];
    for (int j = 0; j < columns.columns(); j++) {
      int count = 0;
      for (int e = columns.start(j); e < columns.start(j + 1); e++) {
        int row = columns.row(e);
        for (int other = latest[row]; other >= 0; other = earlier[other]) {
          int i = columnOf[other];
          double term = weights[row] * columns.value(e) * columns.value(other);
          if (term != 0 && magnitude[i] == 0) {
            touched[count++] = i;
          }
          hessian[i] += quadratic ? term : Math.max(0, term);
          magnitude[i] += Math.abs(term);
        }
        columnOf[e] = j;
        earlier[e] = latest[row];
        latest[row] = e;
      }
      for (int k = 0; k < count; k++) {
        int i = touched[k];
        if (hessian[i] > ROUNDING * magnitude[i]) {
          return Optional.of(new Pair(columns.id(i), columns.id(j)));
        }
        hessian[i] = 0;
        magnitude[i] = 0;
      }
    }
    return Optional.empty();
  }

  /** Definition 4.1: x ≥ S_{λ/τ}(x − ∇f(x)/τ). By Lemma 4.3 any τ will do, so it is 1. */
  public static boolean isSupersolution(Penalty penalty, double[] x, double[] gradient) {
    return IntStream.range(0, x.length)
        .allMatch(j -> x[j] >= penalty.step(j, x[j], gradient[j], 1));
  }

  /** The same with ≤. */
  public static boolean isSubsolution(Penalty penalty, double[] x, double[] gradient) {
    return IntStream.range(0, x.length)
        .allMatch(j -> x[j] <= penalty.step(j, x[j], gradient[j], 1));
  }
}

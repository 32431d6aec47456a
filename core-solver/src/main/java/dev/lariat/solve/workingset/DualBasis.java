package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * An orthonormal basis of a ridge path's dual points. They lie on a smooth curve, so most are as
 * good as a combination of a few earlier ones.
 */
final class DualBasis {
  /** Each vector costs the partitions a number per column, in memory and at every λ. */
  private static final int MOST_VECTORS = 12;

  /** The terms of a combination may exceed their sum by this factor, and so may its rounding. */
  private static final double MOST_CANCELLATION = 30;

  private final List<Member> members = new ArrayList<>();

  private record Member(double[] vector, double size) {}

  /** A dual point, and its factor on each of the vectors that lie in {@code basis}. */
  record Combination(double[] dual, double[] basis, double[] weights) {}

  /**
   * The point's projection if that is good enough, else the point itself in a basis that has grown.
   *
   * @param size the length of the coefficients that belong to a dual point, at some fixed λ
   */
  Combination express(
      double[] dual, Predicate<double[]> suffices, ToDoubleFunction<double[]> size) {
    double[] rest = dual.clone();
    double[] weights = new double[members.size()];
    // The rest is tiny, so one pass leaves it far from orthogonal.
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < weights.length; k++) {
        double along = Vectors.dot(rest, members.get(k).vector());
        Vectors.add(rest, -along, members.get(k).vector());
        weights[k] += along;
      }
    }
    double terms = 0;
    for (int k = 0; k < weights.length; k++) {
      terms += Math.abs(weights[k]) * members.get(k).size();
    }
    boolean accurate = terms <= MOST_CANCELLATION * size.applyAsDouble(dual);
    Combination projection = combine(weights, dual.length);
    if (accurate && !members.isEmpty() && suffices.test(projection.dual())) {
      return projection;
    }
    if (!accurate || members.size() == MOST_VECTORS) {
      members.clear();
      rest = dual;
    }
    double length = Math.sqrt(Vectors.dot(rest, rest));
    double[] unit = Vectors.plus(new double[rest.length], length > 0 ? 1 / length : 0, rest);
    double[] grown = new double[members.size() + 1];
    System.arraycopy(weights, 0, grown, 0, members.size());
    grown[members.size()] = length;
    members.add(new Member(unit, size.applyAsDouble(unit)));
    return combine(grown, dual.length);
  }

  private Combination combine(double[] weights, int rows) {
    double[] dual = new double[rows];
    double[] basis = new double[rows * weights.length];
    for (int k = 0; k < weights.length; k++) {
      Vectors.add(dual, weights[k], members.get(k).vector());
      System.arraycopy(members.get(k).vector(), 0, basis, k * rows, rows);
    }
    return new Combination(dual, basis, weights);
  }

  void clear() {
    members.clear();
  }
}

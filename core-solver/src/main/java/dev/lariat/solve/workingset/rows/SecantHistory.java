package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The last steps and the changes of the residual that they caused, and L-BFGS's two loops over them
 * in the inner product of the metric. They are the driver's largest store, so the columns outside
 * the blocks, the tail, are kept as floats, scaled so that its inner product is the plain one.
 */
final class SecantHistory {
  private static final int MOST_PAIRS = 20;
  private static final int LEAST_PAIRS = 8;

  /** The pairs of a large working set are fewer, to take no more than this. */
  private static final long MOST_BYTES = 200L << 20;

  /** A vector over {@code unit}. The tail is 0 where the columns are in a block. */
  private record Scaled(float[] tail, double[] coupled, double[] coupledImage) {
    static Scaled of(
        BlockMetric metric, double[] roots, double[] vector, double[] image, double unit) {
      float[] tail = new float[vector.length];
      for (int j = 0; j < tail.length; j++) {
        tail[j] = (float) (vector[j] * roots[j] * (1 / unit));
      }
      double[] none = new double[metric.coupled().length];
      return new Scaled(
          tail,
          Vectors.plus(none, 1 / unit, Vectors.pick(vector, metric.coupled())),
          Vectors.plus(none, 1 / unit, Vectors.pick(image, metric.coupled())));
    }

    double dot(Scaled other) {
      double sum = Vectors.dot(coupledImage, other.coupled);
      for (int from = 0; from < tail.length; from += 256) {
        sum += dot(tail, other.tail, from, Math.min(tail.length, from + 256));
      }
      return sum;
    }

    private static float dot(float[] a, float[] b, int from, int to) {
      float first = 0;
      float second = 0;
      int j = from;
      for (; j < to - 3; j += 4) {
        first += a[j] * b[j] + a[j + 2] * b[j + 2];
        second += a[j + 1] * b[j + 1] + a[j + 3] * b[j + 3];
      }
      for (; j < to; j++) {
        first += a[j] * b[j];
      }
      return first + second;
    }

    /** Leaves the image behind: a vector that is added to may only be the argument of a dot. */
    void add(double factor, Scaled other) {
      float narrow = (float) factor;
      float[] theirs = other.tail;
      for (int j = 0; j < tail.length; j++) {
        tail[j] += narrow * theirs[j];
      }
      Vectors.add(coupled, factor, other.coupled);
    }

    void scale(double factor) {
      float narrow = (float) factor;
      for (int j = 0; j < tail.length; j++) {
        tail[j] *= narrow;
      }
      for (int k = 0; k < coupled.length; k++) {
        coupled[k] *= factor;
      }
    }

    Scaled moved(int[] origins, int families) {
      float[] moved = new float[origins.length + families];
      System.arraycopy(tail, tail.length - families, moved, origins.length, families);
      for (int j = 0; j < origins.length; j++) {
        moved[j] = origins[j] < 0 ? 0 : tail[origins[j]];
      }
      return new Scaled(moved, coupled, coupledImage);
    }
  }

  private record Pair(Scaled step, Scaled change, double product) {}

  private final List<Pair> pairs = new ArrayList<>();

  /** The square roots of the tail's diagonal, or none if they must be taken anew. */
  private double[] roots = new double[0];

  boolean isEmpty() {
    return pairs.isEmpty();
  }

  /** Whether two full histories of this length would take more than one may. */
  boolean isLarge() {
    return !pairs.isEmpty() && fitting(pairs.get(0).step().tail().length) < 2 * MOST_PAIRS;
  }

  private static long fitting(int length) {
    return MOST_BYTES / (2L * Float.BYTES * length + 1);
  }

  void clear() {
    pairs.clear();
    roots = new double[0];
  }

  /** The images are the products with the metric. A pair without curvature is passed over. */
  void add(
      BlockMetric metric,
      double[] step,
      double[] stepImage,
      double[] change,
      double[] changeImage) {
    double unit = Math.sqrt(Vectors.dot(step, stepImage));
    keep(
        Scaled.of(metric, roots(metric), step, stepImage, unit),
        Scaled.of(metric, roots(metric), change, changeImage, unit));
    while (pairs.size() > Math.max(LEAST_PAIRS, Math.min(MOST_PAIRS, fitting(step.length)))) {
      pairs.remove(0);
    }
  }

  private void keep(Scaled step, Scaled change) {
    double product = step.dot(change);
    if (product > 1e-10 && Double.isFinite(change.dot(change))) {
      pairs.add(new Pair(step, change, product));
    }
  }

  /** The step back that would remove this residual, if the pairs told the whole truth. */
  double[] solve(BlockMetric metric, double[] residual, double[] image) {
    double unit = Math.sqrt(Vectors.dot(residual, image));
    if (pairs.isEmpty() || !(unit > 0)) {
      return residual;
    }
    double[] scales = roots(metric);
    Scaled direction = Scaled.of(metric, scales, residual, image, unit);
    double[] shares = new double[pairs.size()];
    for (int k = pairs.size() - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      shares[k] = pair.step().dot(direction) / pair.product();
      direction.add(-shares[k], pair.change());
    }
    Pair last = pairs.get(pairs.size() - 1);
    direction.scale(last.product() / last.change().dot(last.change()));
    for (int k = 0; k < pairs.size(); k++) {
      Pair pair = pairs.get(k);
      direction.add(shares[k] - pair.change().dot(direction) / pair.product(), pair.step());
    }
    double[] solution = new double[residual.length];
    for (int j = 0; j < solution.length; j++) {
      solution[j] = unit * direction.tail()[j] / scales[j];
    }
    return BlockMetric.place(
        metric.coupled(),
        Vectors.plus(new double[metric.coupled().length], unit, direction.coupled()),
        solution);
  }

  /**
   * Keeps the pairs on the columns that stay. The metric's blocks and families must be the same.
   */
  void follow(int[] origins, int families) {
    roots = new double[0];
    for (int left = pairs.size(); left > 0; left--) {
      Pair pair = pairs.remove(0);
      keep(pair.step().moved(origins, families), pair.change().moved(origins, families));
    }
  }

  private double[] roots(BlockMetric metric) {
    if (roots.length == 0) {
      roots = Arrays.stream(metric.tail()).map(Math::sqrt).toArray();
    }
    return roots;
  }
}

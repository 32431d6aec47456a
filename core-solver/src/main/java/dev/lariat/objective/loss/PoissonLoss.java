package dev.lariat.objective.loss;

import java.util.stream.IntStream;

/** exp(z) − yz + y log y − y: half the Poisson deviance, for counts y ≥ 0. */
public record PoissonLoss() implements DevianceLoss {
  /** The logarithms of the small counts, which most labels are. That of 0 is multiplied by 0. */
  private static final double[] LOGS =
      IntStream.range(0, 256).mapToDouble(count -> Math.log(Math.max(1, count))).toArray();

  /** A loss of this share of the means has lost no more than 6 bits to cancellation. */
  private static final double LEAST_SHARE = 1.0 / 32;

  @Override
  public String name() {
    return "poisson";
  }

  @Override
  public Labels labels() {
    return Labels.NOT_NEGATIVE;
  }

  @Override
  public double value(double y, double z) {
    return Divergence.relativeEntropy(y, z);
  }

  /** One exponential per row, and no branch on a row's count unless the sum cancels. */
  @Override
  public double expand(double[] y, double[] z, double[] w, int from, int to, double[] curvatures) {
    for (int i = from; i < to; i++) {
      curvatures[i] = w[i] == 0 ? 0 : w[i] * Exponential.of(z[i]);
    }
    double sum = 0;
    double size = 0;
    for (int i = from; i < to; i++) {
      int count = (int) y[i] & (LOGS.length - 1);
      double log = count == y[i] ? LOGS[count] : Math.log(y[i]);
      sum += curvatures[i] - w[i] * y[i] * (1 + (z[i] - log));
      size += curvatures[i];
    }
    if (!(sum > LEAST_SHARE * size)) {
      sum = 0;
      for (int i = from; i < to; i++) {
        sum += w[i] == 0 ? 0 : w[i] * value(y[i], z[i]);
      }
    }
    for (int i = from; i < to; i++) {
      z[i] = curvatures[i] - w[i] * y[i];
    }
    return sum;
  }

  @Override
  public double derivative(double y, double z) {
    return Math.exp(z) - y;
  }

  @Override
  public double curvature(double y, double z) {
    return Math.exp(z);
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    return Divergence.relativeEntropy(y + u, z);
  }

  @Override
  public double fenchelGapNear(double weight, double slope, double curvature, double miss) {
    return Divergence.relativeEntropyNear(curvature, miss);
  }
}

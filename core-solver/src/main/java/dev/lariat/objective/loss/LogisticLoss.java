package dev.lariat.objective.loss;

import java.util.Arrays;
import java.util.List;

/** log(1 + exp(−yz)). Its Fenchel gap is the relative entropy of two coins. */
public record LogisticLoss() implements Loss {
  /** A product of so many factors of at most 2 stays finite. */
  private static final int LONGEST_RUN = 128;

  /** The probability of the class +1 at a score. */
  public static double probability(double z) {
    return 1 / (1 + Math.exp(-z));
  }

  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public Labels labels() {
    return Labels.TWO_CLASSES;
  }

  @Override
  public Link link() {
    return Link.LOGIT;
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metrics.ACCURACY, Metrics.AUC, Metrics.mean("log-loss", (y, z) -> value(y, z[0])));
  }

  @Override
  public double value(double y, double z) {
    return softplus(-y * z);
  }

  @Override
  public double derivative(double y, double z) {
    return -y * probability(-y * z);
  }

  @Override
  public double curvature(double y, double z) {
    double small = Math.exp(-Math.abs(z));
    return small / ((1 + small) * (1 + small));
  }

  /**
   * One exponential e a row, and one logarithm for a run of rows of equal weight: Π(1 + e) − 1 is
   * built up from positive terms, so it keeps its relative accuracy.
   */
  @Override
  public double expand(double[] y, double[] z, double[] w, int from, int to, double[] curvatures) {
    for (int i = from; i < to; i++) {
      curvatures[i] = Exponential.of(-Math.abs(z[i]));
    }
    double sum = 0;
    for (int first = from, end = from; first < to; first = end) {
      while (end < to && end - first < LONGEST_RUN && w[end] == w[first]) {
        end++;
      }
      if (w[first] == 0) {
        Arrays.fill(z, first, end, 0);
        Arrays.fill(curvatures, first, end, 0);
      } else {
        sum += expandRun(y, z, w[first], first, end, curvatures);
      }
    }
    return sum;
  }

  private static double expandRun(
      double[] y, double[] z, double weight, int from, int to, double[] curvatures) {
    double straight = 0;
    double product = 0;
    for (int i = from; i < to; i++) {
      double small = curvatures[i];
      double margin = y[i] * z[i];
      // 1 on the wrong side and 0 on the right: a branch here would be as good as random.
      double wrong = 0.5 - Math.copySign(0.5, margin);
      double inverse = 1 / (1 + small);
      straight += Math.max(-margin, 0);
      product = product * (1 + small) + small;
      z[i] = -y[i] * weight * (wrong + (1 - wrong) * small) * inverse;
      curvatures[i] = weight * small * inverse * inverse;
    }
    return weight * (straight + log1p(product));
  }

  @Override
  public double smoothness() {
    return 0.25;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    double share = -y * u;
    if (share < 0 || share > 1) {
      return Double.POSITIVE_INFINITY;
    }
    double rest = log1p(Math.exp(-Math.abs(z)));
    double wrong = share == 0 ? 0 : share * (Math.log(share) + (Math.max(y * z, 0) + rest));
    double right = share == 1 ? 0 : (1 - share) * (log1p(-share) + (Math.max(-y * z, 0) + rest));
    return Math.max(0, wrong + right);
  }

  @Override
  public double fenchelGapNear(double weight, double slope, double curvature, double miss) {
    double wrong = Math.abs(slope);
    double towardsWrong = Math.copySign(1, slope) * miss;
    return Divergence.relativeEntropyNear(wrong, towardsWrong)
        + Divergence.relativeEntropyNear(Math.abs(weight - wrong), -towardsWrong);
  }

  private static double softplus(double t) {
    return Math.max(t, 0) + log1p(Math.exp(-Math.abs(t)));
  }

  /**
   * log(1 + t) by Kahan's correction, since the JVM has an intrinsic for log and none for log1p.
   */
  private static double log1p(double t) {
    double rounded = 1 + t;
    return rounded == 1 ? t : Math.log(rounded) * t / (rounded - 1);
  }
}

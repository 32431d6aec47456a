package dev.lariat.objective.loss;

import java.util.List;

/**
 * log(1 + exp(z)) − yz: the logistic loss for a share y from 0 to 1. It is the mean of the losses
 * of y successes and 1 − y failures, so with the trials as weights it is the binomial model.
 */
public record ShareLoss() implements Loss {
  private static final LogisticLoss COIN = new LogisticLoss();

  /** A derivative that was weighted and unweighted again may leave its range by this much. */
  private static final double ROUNDING = 0x1p-50;

  @Override
  public String name() {
    return COIN.name();
  }

  @Override
  public Labels labels() {
    return Labels.SHARES;
  }

  @Override
  public Link link() {
    return Link.LOGIT;
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metrics.rmse(link()), Metrics.mean("log-loss", (y, z) -> value(y, z[0])));
  }

  @Override
  public double value(double y, double z) {
    return (z > 0 ? (1 - y) * z : -y * z) + Math.log1p(Math.exp(-Math.abs(z)));
  }

  @Override
  public double derivative(double y, double z) {
    return z > 0 ? (1 - y) - LogisticLoss.probability(-z) : LogisticLoss.probability(z) - y;
  }

  @Override
  public double curvature(double y, double z) {
    return COIN.curvature(1, z);
  }

  @Override
  public double smoothness() {
    return COIN.smoothness();
  }

  /** The relative entropy of a coin with the chance y + u to the coin that z predicts. */
  @Override
  public double fenchelGap(double y, double z, double u) {
    // The smaller of the two chances keeps its digits.
    double sign = y + u < 0.5 ? -1 : 1;
    double rare = sign < 0 ? y + u : (1 - y) - u;
    return rare < -ROUNDING * Math.abs(u)
        ? Double.POSITIVE_INFINITY
        : COIN.fenchelGap(sign, z, -sign * Math.max(rare, 0));
  }
}

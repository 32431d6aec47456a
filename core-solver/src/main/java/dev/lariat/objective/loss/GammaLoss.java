package dev.lariat.objective.loss;

/** y exp(−z) + z − log y − 1: half the gamma deviance under the log link, for y > 0. */
public record GammaLoss() implements DevianceLoss {

  @Override
  public String name() {
    return "gamma";
  }

  @Override
  public Labels labels() {
    return Labels.POSITIVE;
  }

  @Override
  public double value(double y, double z) {
    return Divergence.ofExp(Math.log(y) - z);
  }

  @Override
  public double derivative(double y, double z) {
    return 1 - curvature(y, z);
  }

  @Override
  public double curvature(double y, double z) {
    return Math.exp(Math.log(y) - z);
  }

  @Override
  public double expand(double[] y, double[] z, double[] w, int from, int to, double[] curvatures) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double residual = w[i] == 0 ? 0 : Math.log(y[i]) - z[i];
      double ratio = Math.exp(residual);
      sum += w[i] * Divergence.ofExp(residual, ratio);
      curvatures[i] = w[i] * ratio;
      z[i] = w[i] * (1 - ratio);
    }
    return sum;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    return Divergence.relativeEntropy(1 - u, Math.log(y) - z);
  }
}

package dev.lariat.objective.loss;

/** exp(z) − yz + y log y − y: half the Poisson deviance, for counts y ≥ 0. */
public record PoissonLoss() implements DevianceLoss {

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
    if (y == 0) {
      return Math.exp(z);
    }
    double excess = z - Math.log(y);
    return y * Math.max(0, Math.expm1(excess) - excess);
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
    return y + u < 0 ? Double.POSITIVE_INFINITY : value(y + u, z);
  }
}

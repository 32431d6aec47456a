package dev.lariat.objective.loss;

/** max(0, 1 − yz)². */
public record SquaredHingeLoss() implements Loss {

  @Override
  public String name() {
    return "squared-hinge";
  }

  @Override
  public Labels labels() {
    return Labels.TWO_CLASSES;
  }

  @Override
  public double value(double y, double z) {
    double shortfall = Math.max(0, 1 - y * z);
    return shortfall * shortfall;
  }

  @Override
  public double derivative(double y, double z) {
    return -2 * y * Math.max(0, 1 - y * z);
  }

  @Override
  public double curvature(double y, double z) {
    return y * z < 1 ? 2 : 0;
  }

  @Override
  public double smoothness() {
    return 2;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    double share = -y * u;
    if (share < 0) {
      return Double.POSITIVE_INFINITY;
    }
    double shortfall = 1 - y * z;
    double miss = Math.max(0, shortfall) - share / 2;
    return miss * miss + share * Math.max(0, -shortfall);
  }
}

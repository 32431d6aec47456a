package dev.lariat.objective.loss;

import java.util.OptionalDouble;

/** max(0, 1 − yz). It has no gradient at the margin, so only dual methods take it. */
public record HingeLoss() implements Loss {

  @Override
  public String name() {
    return "hinge";
  }

  @Override
  public Labels labels() {
    return Labels.TWO_CLASSES;
  }

  @Override
  public boolean differentiable() {
    return false;
  }

  @Override
  public OptionalDouble hingeSmoothing() {
    return OptionalDouble.of(0);
  }

  @Override
  public double value(double y, double z) {
    return Math.max(0, 1 - y * z);
  }

  @Override
  public double derivative(double y, double z) {
    return y * z < 1 ? -y : 0;
  }

  @Override
  public double curvature(double y, double z) {
    return 0;
  }

  @Override
  public double smoothness() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    double share = -y * u;
    if (share < 0 || share > 1) {
      return Double.POSITIVE_INFINITY;
    }
    double shortfall = 1 - y * z;
    return shortfall > 0 ? (1 - share) * shortfall : -share * shortfall;
  }
}

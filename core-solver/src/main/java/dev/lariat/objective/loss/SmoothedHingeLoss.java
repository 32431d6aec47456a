package dev.lariat.objective.loss;

import dev.lariat.base.WrongCallException;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The hinge with its corner rounded over a width γ, as in Lin, Lu and Xiao, "An Accelerated
 * Proximal Coordinate Gradient Method": with t = 1 − yz it is 0 up to t = 0, t²/2γ up to γ, then t
 * − γ/2.
 */
public record SmoothedHingeLoss(double smoothing) implements Loss {
  public SmoothedHingeLoss {
    WrongCallException.require(
        smoothing > 0 && Double.isFinite(smoothing), "the smoothing must be above 0");
  }

  @Override
  public String name() {
    return "smoothed-hinge";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("smoothing", smoothing, "The width of smoothed-hinge's quadratic part"));
  }

  @Override
  public Family with(double... values) {
    return new SmoothedHingeLoss(values[0]);
  }

  @Override
  public Labels labels() {
    return Labels.TWO_CLASSES;
  }

  @Override
  public OptionalDouble hingeSmoothing() {
    return OptionalDouble.of(smoothing);
  }

  @Override
  public double value(double y, double z) {
    double share = slope(y, z);
    return share * (1 - y * z - smoothing * share / 2);
  }

  @Override
  public double derivative(double y, double z) {
    return -y * slope(y, z);
  }

  @Override
  public double curvature(double y, double z) {
    double shortfall = 1 - y * z;
    return shortfall > 0 && shortfall <= smoothing ? 1 / smoothing : 0;
  }

  @Override
  public double smoothness() {
    return 1 / smoothing;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    double share = -y * u;
    if (share < 0 || share > 1) {
      return Double.POSITIVE_INFINITY;
    }
    double best = slope(y, z);
    return Math.max(0, (best - share) * (1 - y * z - smoothing * (best + share) / 2));
  }

  private double slope(double y, double z) {
    return Math.max(0, Math.min(1, (1 - y * z) / smoothing));
  }
}

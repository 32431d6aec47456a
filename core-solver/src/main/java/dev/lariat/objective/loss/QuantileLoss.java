package dev.lariat.objective.loss;

import dev.lariat.base.WrongCallException;
import java.util.List;

/** The pinball loss max(τr, (τ − 1)r) of r = y − z, whose minimiser is the τ-quantile. */
public record QuantileLoss(double quantile) implements Loss {
  public QuantileLoss {
    WrongCallException.require(quantile > 0 && quantile < 1, "--quantile must lie between 0 and 1");
  }

  @Override
  public String name() {
    return "quantile";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("quantile", quantile, "The quantile that the quantile loss fits"));
  }

  @Override
  public Family with(double... values) {
    return new QuantileLoss(values[0]);
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metrics.mean("mae", (label, z) -> Math.abs(label - z[0])), Metrics.rmse(link()));
  }

  @Override
  public boolean differentiable() {
    return false;
  }

  @Override
  public double value(double y, double z) {
    return derivative(y, z) * (z - y);
  }

  @Override
  public double derivative(double y, double z) {
    return z > y ? 1 - quantile : z < y ? -quantile : 0;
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
    return u < -quantile || u > 1 - quantile
        ? Double.POSITIVE_INFINITY
        : (derivative(y, z) - u) * (z - y);
  }

  /** The loss with its corner rounded: the maximum of u(z − y) − width·u²/2 over −τ ≤ u ≤ 1 − τ. */
  public Loss smoothed(double width) {
    return new Smoothed(quantile, width);
  }

  private record Smoothed(double quantile, double width) implements Loss {
    @Override
    public String name() {
      return "smoothed quantile";
    }

    @Override
    public double value(double y, double z) {
      double slope = derivative(y, z);
      return slope * (z - y - width * slope / 2);
    }

    @Override
    public double derivative(double y, double z) {
      return Math.max(-quantile, Math.min(1 - quantile, (z - y) / width));
    }

    @Override
    public double curvature(double y, double z) {
      double slope = (z - y) / width;
      return slope >= -quantile && slope <= 1 - quantile ? 1 / width : 0;
    }

    @Override
    public double smoothness() {
      return 1 / width;
    }

    @Override
    public double fenchelGap(double y, double z, double u) {
      if (u < -quantile || u > 1 - quantile) {
        return Double.POSITIVE_INFINITY;
      }
      double best = derivative(y, z);
      return Math.max(0, (best - u) * (z - y - width * (best + u) / 2));
    }
  }
}

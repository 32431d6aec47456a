package dev.lariat.objective.loss;

import dev.lariat.base.WrongCallException;
import java.util.List;

/** With r = y − z: r²/2 where |r| ≤ δ, else δ(|r| − δ/2). */
public record HuberLoss(double delta) implements Loss {
  public HuberLoss {
    WrongCallException.require(
        delta > 0 && Double.isFinite(delta), "the Huber delta must be above 0");
  }

  @Override
  public String name() {
    return "huber";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(new Parameter("huberDelta", delta, "Where the huber loss turns linear"));
  }

  @Override
  public Family with(double... values) {
    return new HuberLoss(values[0]);
  }

  @Override
  public double value(double y, double z) {
    double slope = derivative(y, z);
    return slope * (z - y - slope / 2);
  }

  @Override
  public double derivative(double y, double z) {
    return Math.max(-delta, Math.min(delta, z - y));
  }

  @Override
  public double curvature(double y, double z) {
    return Math.abs(z - y) <= delta ? 1 : 0;
  }

  @Override
  public double smoothness() {
    return 1;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    if (Math.abs(u) > delta) {
      return Double.POSITIVE_INFINITY;
    }
    double best = derivative(y, z);
    return Math.max(0, (best - u) * (z - y - (best + u) / 2));
  }
}

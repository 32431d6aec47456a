package dev.lariat.objective.loss;

import dev.lariat.base.WrongCallException;
import java.util.List;

/**
 * Half the Tweedie deviance under the log link, for y ≥ 0 and a power p between 1 and 2. With a = p
 * − 1 and b = 2 − p it is y exp(−az)/a + exp(bz)/b − yᵇ/(ab): a falling and a rising exponential.
 */
public record TweedieLoss(double power) implements DevianceLoss {
  /** Newton's method converges from any start, and from the score it takes two or three steps. */
  private static final int MOST_STEPS = 100;

  public TweedieLoss {
    WrongCallException.require(
        power > 1 && power < 2,
        "--tweedie-power must lie between 1 and 2: for 1 use --loss poisson, and for 2 gamma");
  }

  @Override
  public String name() {
    return "tweedie";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("tweediePower", power, "The tweedie loss's variance power, between 1 and 2"));
  }

  @Override
  public Family with(double... values) {
    return new TweedieLoss(values[0]);
  }

  @Override
  public Labels labels() {
    return Labels.NOT_NEGATIVE;
  }

  @Override
  public double value(double y, double z) {
    if (y == 0) {
      return rising(z) / (2 - power);
    }
    double best = Math.log(y);
    double size = rising(best);
    return divergence(size, size, z - best);
  }

  @Override
  public double derivative(double y, double z) {
    return rising(z) - falling(y, z);
  }

  @Override
  public double curvature(double y, double z) {
    return (2 - power) * rising(z) + (power - 1) * falling(y, z);
  }

  /** One exponential for a row whose label is 0, as most are where this loss is used. */
  @Override
  public double expand(double[] y, double[] z, double[] w, int from, int to, double[] curvatures) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      if (w[i] == 0) {
        curvatures[i] = 0;
        z[i] = 0;
        continue;
      }
      double up = rising(z[i]);
      double down = falling(y[i], z[i]);
      sum += w[i] * (y[i] == 0 ? up / (2 - power) : value(y[i], z[i], up, down));
      curvatures[i] = w[i] * ((2 - power) * up + (power - 1) * down);
      z[i] = w[i] * (up - down);
    }
    return sum;
  }

  private double value(double y, double z, double up, double down) {
    double best = Math.log(y);
    double size = rising(best);
    double a = power - 1;
    double b = 2 - power;
    return size
        * (Divergence.ofExp(-a * (z - best), down / size) / a
            + Divergence.ofExp(b * (z - best), up / size) / b);
  }

  /** The Bregman divergence from the score whose derivative is u. */
  @Override
  public double fenchelGap(double y, double z, double u) {
    if (y == 0) {
      return Divergence.relativeEntropy(u, (2 - power) * z) / (2 - power);
    }
    double root = scoreWithDerivative(y, z, u);
    return divergence(rising(root), falling(y, root), z - root);
  }

  /** Solves rising − falling = u in logarithms, where the slope stays between min(a, b) and 1. */
  private double scoreWithDerivative(double y, double start, double u) {
    double z = start;
    for (int step = 0; step < MOST_STEPS; step++) {
      double up = rising(z);
      double down = falling(y, z);
      double left = up + Math.max(-u, 0);
      double right = down + Math.max(u, 0);
      double move = Math.log(left / right) / ((2 - power) * up / left + (power - 1) * down / right);
      z -= move;
      if (!(Math.abs(move) > 1e-8)) {
        break;
      }
    }
    return z;
  }

  /** The loss less its tangent, at a distance from where the exponentials have these values. */
  private double divergence(double up, double down, double distance) {
    double a = power - 1;
    double b = 2 - power;
    return down * Divergence.ofExp(-a * distance) / a + up * Divergence.ofExp(b * distance) / b;
  }

  private double rising(double z) {
    return Math.exp((2 - power) * z);
  }

  private double falling(double y, double z) {
    return y == 0 ? 0 : y * Math.exp((1 - power) * z);
  }
}

package dev.lariat.objective.penalty;

import static dev.lariat.base.WrongCallException.require;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;

/**
 * MCP (Zhang, "Nearly unbiased variable selection under minimax concave penalty") or SCAD (Fan and
 * Li, "Variable selection via nonconcave penalized likelihood and its oracle properties") in place
 * of the term ℓ·t, where t = |sⱼxⱼ| and ℓ = λαfⱼ. The slope starts at ℓ, stays there up to a knee,
 * and falls evenly to 0 at t = γℓ. The knee is at 0 for MCP and at ℓ for SCAD.
 */
public record Concavity(Kind kind, double gamma) implements Serializable {
  /** The two shapes. */
  public enum Kind {
    MCP(0, 3),
    SCAD(1, 3.7);

    private final int knee;
    private final double usualGamma;

    Kind(int knee, double usualGamma) {
      this.knee = knee;
      this.usualGamma = usualGamma;
    }

    public double usualGamma() {
      return usualGamma;
    }

    /** The word after {@code --penalty}. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Concavity {
    require(
        gamma > kind.knee + 1 && Double.isFinite(gamma),
        "--concavity must be above " + (kind.knee + 1) + " for --penalty " + kind.word());
  }

  /**
   * The weighted lasso whose L1 terms have this penalty's slopes at x. Up to a constant it touches
   * this penalty there, and lies above it elsewhere.
   */
  public Penalty tangent(Penalty lasso, double[] x) {
    double[] l1 = new double[x.length];
    Arrays.setAll(
        l1,
        j -> {
          double falling = (gamma - size(lasso, j, x[j])) / (gamma - kind.knee);
          return lasso.l1(j) * Math.max(0, Math.min(1, falling));
        });
    return lasso.withL1(l1);
  }

  /** The whole penalty, ridge terms included. */
  public double value(Penalty lasso, double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      double level = lasso.l1(j) / lasso.scale(j);
      double size = Math.min(gamma, size(lasso, j, x[j]));
      double beyond = Math.max(0, size - kind.knee);
      sum += level * level * (size - beyond * beyond / (2 * (gamma - kind.knee)));
      sum += lasso.l2(j) * x[j] * x[j] / 2;
    }
    return sum;
  }

  /** t / ℓ. */
  private static double size(Penalty lasso, int j, double x) {
    return x == 0 ? 0 : lasso.scale(j) * Math.abs(x) / (lasso.l1(j) / lasso.scale(j));
  }
}

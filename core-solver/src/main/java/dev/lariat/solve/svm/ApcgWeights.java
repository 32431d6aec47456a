package dev.lariat.solve.svm;

/**
 * The scalars of APCG's efficient forms, for the primal and the dual alike. Two vectors u and v, of
 * which an iteration changes one coordinate, stand for the three of Lin, Lu and Xiao's Algorithm 1:
 *
 * <ul>
 *   <li>μ > 0 (Algorithm 4): x = v + scale · u and z = v − scale · u, where scale is ρᵏ;
 *   <li>μ = 0 (Algorithm 2, in the variables of Fercoq and Richtárik): x = v + scale · u and z = v.
 * </ul>
 *
 * <p>After {@link #advance}, v + scale · u is y; after the coordinate's update it is the next x. ρᵏ
 * would underflow, so callers multiply u by the scale after each pass and go on with new weights.
 */
public final class ApcgWeights {
  private final int count;
  private final boolean stronglyConvex;
  private double nextAlpha;
  private double alpha = Double.NaN;
  private double scale = 1;

  private ApcgWeights(int count, boolean stronglyConvex, double alpha) {
    this.count = count;
    this.stronglyConvex = stronglyConvex;
    this.nextAlpha = alpha;
  }

  /**
   * Weights for n coordinates, with a scale of 1.
   *
   * @param convexity μ, from 0 to 1
   * @param alpha {@link #nextAlpha} of the weights before, or NaN at the start
   */
  public static ApcgWeights of(int count, double convexity, double alpha) {
    return convexity > 0
        ? new ApcgWeights(count, true, Math.sqrt(convexity) / count)
        : new ApcgWeights(count, false, Double.isNaN(alpha) ? 1.0 / count : alpha);
  }

  /** Begins an iteration. */
  public void advance() {
    alpha = nextAlpha;
    if (stronglyConvex) {
      scale *= (1 - alpha) / (1 + alpha);
    } else {
      scale *= 1 - alpha;
      nextAlpha = alpha * (Math.sqrt(alpha * alpha + 4) - alpha) / 2;
    }
  }

  public double nextAlpha() {
    return nextAlpha;
  }

  public double scale() {
    return scale;
  }

  /** nα: the proximal step has this multiple of the curvature Lᵢ. */
  public double stiffness() {
    return count * alpha;
  }

  /** Where the proximal step of a coordinate starts. */
  public double centre(double u, double v) {
    return stronglyConvex ? v - scale * u : v;
  }

  /** What u gains from a proximal step Δ, by equation (13). The scale is 0 only where nα is 1. */
  public double changeOfU(double step) {
    return scale == 0 ? 0 : -(1 - stiffness()) / (stronglyConvex ? 2 * scale : scale) * step;
  }

  /** What v gains from it. */
  public double changeOfV(double step) {
    return stronglyConvex ? (1 + stiffness()) / 2 * step : step;
  }

  /** Multiplies a vector that is linear in u by the scale. Subnormal numbers are slow, and go. */
  public void fold(double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      double scaled = scale * vector[i];
      vector[i] = Math.abs(scaled) < Double.MIN_NORMAL ? 0 : scaled;
    }
  }
}

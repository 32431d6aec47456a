package dev.lariat.objective.loss;

import java.util.Arrays;

/**
 * exp(x) to within two units in the last place, by Tang's method: x = k·log(2)/256 + r, a table for
 * 2^(k/256) and a polynomial for exp(r). Inlined in a loop over rows, it takes about half the time
 * of a call to {@link Math#exp}.
 */
final class Exponential {
  private static final int BITS = 8;
  private static final int STEPS = 1 << BITS;

  /** log(2)/256 in two parts. The first is short enough for its product with k to be exact. */
  private static final double STEP_HIGH = 0x1.62e42feep-1 / STEPS;

  private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / STEPS;
  private static final double PER_STEP = 1 / (STEP_HIGH + STEP_LOW);

  /** Adding this rounds a number to a whole one, which the sum's low bits then hold. */
  private static final double ROUNDER = 0x1.8p52;

  /** Up to this size of x, the result is a normal number. */
  private static final double MOST = 700;

  /** The bits of 2^(k/256). */
  private static final long[] POWERS = new long[STEPS];

  static {
    Arrays.setAll(POWERS, k -> Double.doubleToRawLongBits(StrictMath.pow(2, (double) k / STEPS)));
  }

  private Exponential() {}

  static double of(double x) {
    if (!(Math.abs(x) <= MOST)) {
      return Math.exp(x);
    }
    double shifted = x * PER_STEP + ROUNDER;
    long k = Double.doubleToRawLongBits(shifted);
    double whole = shifted - ROUNDER;
    double r = x - whole * STEP_HIGH - whole * STEP_LOW;
    double power = Double.longBitsToDouble(POWERS[(int) k & (STEPS - 1)] + (k >> BITS << 52));
    double square = r * r;
    return power + power * (r + square * (0.5 + r * (1 / 6.0) + square * (1 / 24.0)));
  }
}

package dev.lariat.solve.svm;

import dev.lariat.objective.penalty.Penalty;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The penalty on scaled features, divided by its ridge weight: hⱼ(u) = u²/2 + tⱼ|u| on lowerⱼ ≤ u ≤
 * upperⱼ. It is the paper's g, of convexity 1. An array of length 1 holds for every feature.
 */
record Regulariser(double[] thresholds, double[] lower, double[] upper) implements Serializable {
  /** Whether this is plain ridge, so that {@link #primal} changes nothing. */
  boolean linear() {
    return Arrays.stream(thresholds).allMatch(threshold -> threshold == 0)
        && Arrays.stream(lower).allMatch(Double::isInfinite)
        && Arrays.stream(upper).allMatch(Double::isInfinite);
  }

  /** The derivative of the conjugate: the u that maximises qu − hⱼ(u). */
  double primal(int j, double q) {
    return clip(j, Penalty.softThreshold(q, threshold(j)));
  }

  double threshold(int j) {
    return at(thresholds, j);
  }

  double clip(int j, double u) {
    double least = at(lower, j);
    double most = at(upper, j);
    return u < least ? least : u > most ? most : u;
  }

  double value(int j, double u) {
    return Penalty.term(threshold(j), 1, u);
  }

  /** hⱼ(u) + hⱼ*(q) − uq for a u within the bounds, without forming the three terms. */
  double fenchelGap(int j, double u, double q) {
    double best = primal(j, q);
    return Math.max(
        0, (u - best) * ((u + best) / 2 - q) + at(thresholds, j) * (Math.abs(u) - Math.abs(best)));
  }

  private static double at(double[] values, int j) {
    return values[values.length == 1 ? 0 : j];
  }
}

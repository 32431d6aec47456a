package dev.lariat.solve.reference.theory;

import static dev.lariat.base.WrongCallException.require;
import static dev.lariat.solve.reference.theory.Goal.positive;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.solve.reference.sampling.TwoTier;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Step sizes and bounds from Richtárik and Takáč, "On optimal probabilities in stochastic
 * coordinate descent methods", for φ(x) = f(x) + Σ vᵢxᵢ²/2. The paper's γ is part of v here, so it
 * is 1 in every formula.
 */
public final class NsyncBounds {
  private NsyncBounds() {}

  /**
   * Theorem 6, equation (12): the smallest w* for which it proves the expected separable
   * overapproximation (ESO).
   *
   * @param degrees ωⱼ, the most coordinates of Sⱼ on which one term of f depends
   */
  public static double[] stepWeights(
      TwoTier sampling, int[] degrees, double[] lipschitz, double[] ridge) {
    double[] weights = new double[sampling.coordinates()];
    for (int j = 0; j < sampling.sets(); j++) {
      int size = sampling.set(j).length;
      int tau = sampling.taken(j);
      double overlap = 1 + (tau - 1.0) * Math.max(0, degrees[j] - 1) / Math.max(1, size - 1);
      for (int i : sampling.set(j)) {
        weights[i] += sampling.setProbability(j) * tau / size * overlap;
      }
    }
    double[] probabilities = sampling.probabilities();
    Arrays.setAll(weights, i -> (lipschitz[i] + ridge[i]) * (weights[i] / probabilities[i]));
    return weights;
  }

  /** ωⱼ for a loss that is a sum over rows: the most entries that a row has in the columns Sⱼ. */
  public static int[] degrees(TwoTier sampling, ColumnBlock columns, int rows) {
    int[] degrees = new int[sampling.sets()];
    int[] counts = new int[rows];
    int[] countedFor = new int[rows];
    for (int j = 0; j < degrees.length; j++) {
      for (int i : sampling.set(j)) {
        for (int e = columns.start(i); e < columns.start(i + 1); e++) {
          int row = columns.row(e);
          counts[row] = countedFor[row] == j ? counts[row] + 1 : 1;
          countedFor[row] = j;
          degrees[j] = Math.max(degrees[j], counts[row]);
        }
      }
    }
    return degrees;
  }

  /** Equation (4): Λ = max wᵢ/(pᵢvᵢ). */
  public static double complexity(double[] weights, double[] probabilities, double[] ridge) {
    checkRidge(weights, ridge);
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> weights[i] / (probabilities[i] * ridge[i]))
        .max()
        .orElseThrow();
  }

  /** Equation (6): no sampling of this expected size and these step weights has a smaller Λ. */
  public static double leastComplexity(double[] weights, double[] ridge, double expectedSize) {
    checkRidge(weights, ridge);
    return IntStream.range(0, weights.length).mapToDouble(i -> weights[i] / ridge[i]).sum()
        / expectedSize;
  }

  /** Theorem 3, equation (5): enough iterations, from Λ. */
  public static double theorem3(Goal goal, double complexity) {
    positive(complexity, "the complexity");
    return goal.linear(complexity);
  }

  static void checkRidge(double[] others, double[] ridge) {
    require(
        ridge.length > 0 && others.length == ridge.length,
        "there must be one ridge weight for each coordinate");
    for (double weight : ridge) {
      positive(weight, "every ridge weight");
    }
  }
}

package dev.lariat;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.reference.sampling.TwoTier;
import dev.lariat.solve.reference.theory.DescentBounds;
import dev.lariat.solve.reference.theory.Goal;
import dev.lariat.solve.reference.theory.NsyncBounds;
import dev.lariat.solve.reference.theory.OptimalProbabilities;
import java.util.Arrays;

/**
 * How many iterations of a randomised coordinate method bring the objective within ε of the optimum
 * with probability at least 1 − ρ.
 *
 * <p>Theorems are those of Richtárik and Takáč, "Iteration complexity of randomized
 * block-coordinate descent methods for minimizing a composite function", and for NSync of their "On
 * optimal probabilities in stochastic coordinate descent methods". L holds the blocks' Lipschitz
 * constants and P their probabilities. Counts are whole numbers held as doubles, since they can
 * exceed 2⁶³. An argument out of range throws an {@link IllegalArgumentException}.
 */
public final class IterationBounds {
  private final Goal goal;

  private IterationBounds(Goal goal) {
    this.goal = goal;
  }

  /** Bounds for a start with the error F(x₀) − F*, the accuracy ε and the risk ρ. */
  public static IterationBounds of(double initialError, double accuracy, double risk) {
    return new IterationBounds(new Goal(initialError, accuracy, risk));
  }

  /** Theorem 5, the better of its two cases: UCDC on a convex objective, from R_L²(x₀). */
  public double ucdc(long blocks, double squaredRadius) {
    return Math.min(
        DescentBounds.theorem5i(goal, blocks, squaredRadius),
        DescentBounds.theorem5ii(goal, blocks, squaredRadius));
  }

  /** Theorem 7: the expected error of UCDC after some iterations, from μ_f(L) and μ_Ψ(L). */
  public double ucdcExpectedError(
      long blocks, double lossConvexity, double penaltyConvexity, double iterations) {
    return DescentBounds.theorem7(
        goal.initialError(), blocks, lossConvexity, penaltyConvexity, iterations);
  }

  /** Theorem 8: UCDC on a strongly convex objective, from μ_f(L) and μ_Ψ(L). */
  public double ucdcStronglyConvex(long blocks, double lossConvexity, double penaltyConvexity) {
    return DescentBounds.theorem8(goal, blocks, lossConvexity, penaltyConvexity);
  }

  /** Theorem 10: UCDC with the regularisation μ = ε/‖x₀ − x*‖_L², from that squared distance. */
  public double ucdcRegularized(long blocks, double squaredDistance) {
    return DescentBounds.theorem10(goal, blocks, squaredDistance);
  }

  /** Section 2.3: how many runs from x₀ restarting needs. */
  public int restarts() {
    return DescentBounds.restarts(goal);
  }

  /** Section 2.3: the iterations of UCDC in each of those runs, from R_L²(x₀). */
  public double restartLength(long blocks, double squaredRadius) {
    return DescentBounds.restartLength(goal, blocks, squaredRadius);
  }

  /** Theorem 12: RCDS on a smooth convex objective, from R²(x₀) in the norm of LP⁻¹. */
  public double rcds(double squaredRadius) {
    return DescentBounds.theorem12(goal, squaredRadius);
  }

  /** Theorem 13: RCDS on a strongly convex objective, from μ_f(LP⁻¹). */
  public double rcdsStronglyConvex(double convexity) {
    return DescentBounds.theorem13(goal, convexity);
  }

  /** NSync's Theorem 3, from the complexity Λ. */
  public double nsync(double complexity) {
    return NsyncBounds.theorem3(goal, complexity);
  }

  /**
   * Λ of NSync on f(x) + Σ vᵢxᵢ²/2 when it updates τ coordinates, drawn uniformly.
   *
   * @param ridge v
   * @param degree ω, the most coordinates on which one term of f depends
   */
  public static double nsyncComplexity(double[] lipschitz, double[] ridge, int tau, int degree) {
    double[] weights = niceWeights(lipschitz, ridge, tau, degree);
    return NsyncBounds.complexity(weights, TwoTier.nice(ridge.length, tau).probabilities(), ridge);
  }

  /**
   * The lower bound on Λ over all samplings of τ coordinates with the same step sizes. At τ = 1
   * {@link #optimalProbabilities} attains it.
   */
  public static double nsyncLeastComplexity(
      double[] lipschitz, double[] ridge, int tau, int degree) {
    return NsyncBounds.leastComplexity(niceWeights(lipschitz, ridge, tau, degree), ridge, tau);
  }

  /** The probabilities with which serial NSync has the smallest Λ. */
  public static double[] optimalProbabilities(double[] lipschitz, double[] ridge) {
    check(lipschitz, ridge);
    return OptimalProbabilities.serial(lipschitz, ridge);
  }

  private static double[] niceWeights(double[] lipschitz, double[] ridge, int tau, int degree) {
    check(lipschitz, ridge);
    int n = ridge.length;
    require(tau >= 1 && tau <= n, "tau must be from 1 to the number of coordinates");
    require(degree >= 1 && degree <= n, "the degree must be from 1 to the number of coordinates");
    return NsyncBounds.stepWeights(TwoTier.nice(n, tau), new int[] {degree}, lipschitz, ridge);
  }

  private static void check(double[] lipschitz, double[] ridge) {
    require(
        lipschitz.length == ridge.length,
        "there must be as many ridge weights as Lipschitz constants");
    require(
        Arrays.stream(lipschitz).allMatch(value -> value >= 0 && Double.isFinite(value)),
        "Lipschitz constants must be finite and not negative");
  }
}

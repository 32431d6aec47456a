package dev.lariat.solve.reference.theory;

import static dev.lariat.base.WrongCallException.require;
import static dev.lariat.solve.reference.theory.Goal.positive;

/**
 * The iteration bounds of Richtárik and Takáč, "Iteration complexity of randomized block-coordinate
 * descent methods for minimizing a composite function". An iteration updates one of n blocks.
 * Counts are whole numbers held as doubles, since they can exceed 2⁶³.
 */
public final class DescentBounds {
  private DescentBounds() {}

  /** Theorem 5 (i), equation (32): UCDC on a convex F whose level set has the radius R_L(x₀). */
  public static double theorem5i(Goal goal, long blocks, double squaredRadius) {
    return goal.sublinear(sublinearConstant(goal, blocks, squaredRadius));
  }

  /** Theorem 5 (ii), equation (33). It is infinite unless ε &lt; R_L²(x₀). */
  public static double theorem5ii(Goal goal, long blocks, double squaredRadius) {
    checkBlocks(blocks);
    positive(squaredRadius, "the squared radius");
    return goal.accuracy() < squaredRadius
        ? goal.linear(2.0 * blocks * squaredRadius / goal.accuracy())
        : Double.POSITIVE_INFINITY;
  }

  /** Theorem 7, equation (36): a bound on E[F(xₖ) − F*] for UCDC, from μ_f(L) and μ_Ψ(L). */
  public static double theorem7(
      double initialError,
      long blocks,
      double lossConvexity,
      double penaltyConvexity,
      double iterations) {
    require(iterations >= 0, "the number of iterations must not be negative");
    double rate = 1 / linearConstant(blocks, lossConvexity, penaltyConvexity);
    return iterations == 0 ? initialError : initialError * Math.exp(iterations * Math.log1p(-rate));
  }

  /** Theorem 8, equation (37): UCDC on a strongly convex F, from μ_f(L) and μ_Ψ(L). */
  public static double theorem8(
      Goal goal, long blocks, double lossConvexity, double penaltyConvexity) {
    return goal.linear(linearConstant(blocks, lossConvexity, penaltyConvexity));
  }

  /** The μ of equation (39), from ‖x₀ − x*‖_L² or any number above it. */
  public static double regularization(Goal goal, double squaredDistance) {
    positive(squaredDistance, "the squared distance");
    return goal.accuracy() / squaredDistance;
  }

  /** Theorem 10, equation (44): UCDC on F + μ‖x − x₀‖_L²/2, with μ from {@link #regularization}. */
  public static double theorem10(Goal goal, long blocks, double squaredDistance) {
    Goal halved = new Goal(goal.initialError(), goal.accuracy() / 2, goal.risk());
    return theorem8(halved, blocks, 0, regularization(goal, squaredDistance));
  }

  /** Theorem 12, equation (51): RCDS on a convex f, with the radius in the norm of LP⁻¹. */
  public static double theorem12(Goal goal, double squaredRadius) {
    positive(squaredRadius, "the squared radius");
    require(
        goal.initialError() <= squaredRadius / 2,
        "by inequality (53) the initial error is at most half the squared radius: check both");
    return goal.sublinear(2 * squaredRadius);
  }

  /** Theorem 13, equation (55): RCDS on a strongly convex f, from μ_f(LP⁻¹). */
  public static double theorem13(Goal goal, double convexity) {
    require(convexity > 0 && convexity <= 1, "the loss's convexity must be above 0 and at most 1");
    return goal.linear(1 / convexity);
  }

  /** Section 2.3: r = ⌈log(1/ρ)⌉, the number of runs from x₀ of which the best is kept. */
  public static int restarts(Goal goal) {
    return (int) Math.ceil(-Math.log(goal.risk()));
  }

  /** Section 2.3: k₁ = ⌈ec₁/ε − c₁/ξ₀⌉, the length of each of those runs of UCDC. */
  public static double restartLength(Goal goal, long blocks, double squaredRadius) {
    double c = sublinearConstant(goal, blocks, squaredRadius);
    return Math.ceil(Math.E * c / goal.accuracy() - c / goal.initialError());
  }

  private static double sublinearConstant(Goal goal, long blocks, double squaredRadius) {
    checkBlocks(blocks);
    positive(squaredRadius, "the squared radius");
    return 2.0 * blocks * Math.max(squaredRadius, goal.initialError());
  }

  private static double linearConstant(long blocks, double loss, double penalty) {
    checkBlocks(blocks);
    require(loss >= 0 && loss <= 1, "the loss's convexity must be from 0 to 1");
    require(penalty >= 0, "the penalty's convexity must not be negative");
    positive(loss + penalty, "the sum of the loss's and the penalty's convexity");
    return blocks * (1 + penalty) / (loss + penalty);
  }

  private static void checkBlocks(long blocks) {
    require(blocks >= 1, "the number of blocks must be at least 1");
  }
}

package dev.lariat.objective.loss;

/**
 * The mean loss to second order at some scores. Nobody may change the arrays while it is in use.
 *
 * @param slopes ∇f
 * @param curvature the diagonal of ∇²f
 */
public record Expansion(double[] scores, double value, double[] slopes, double[] curvature) {}

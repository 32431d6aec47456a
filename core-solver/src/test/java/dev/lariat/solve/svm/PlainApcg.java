package dev.lariat.solve.svm;

import java.util.Arrays;

/**
 * Algorithm 1 of Lin, Lu and Xiao with its full vectors, as printed. It starts with γ₀ = μ where μ
 * is above 0, which is Algorithm 3, and else with the γ₀ that makes it Algorithm 2 at α₀ = 1/n.
 */
public final class PlainApcg {
  /** F = f + Ψ. */
  public interface Composite {
    double partial(double[] y, int i);

    double lipschitz(int i);

    /** The t that minimises curvature · (t − target)²/2 + Ψᵢ(t). */
    double prox(int i, double target, double curvature);
  }

  private final Composite problem;
  private final double mu;
  private final double[] x;
  private final double[] z;
  private double gamma;

  public PlainApcg(Composite problem, double mu, double[] start) {
    this.problem = problem;
    this.mu = mu;
    this.x = start.clone();
    this.z = start.clone();
    this.gamma = mu > 0 ? mu : x.length / (x.length - 1.0);
  }

  public double[] x() {
    return x;
  }

  public void iterate(int i) {
    double n = x.length;
    double alpha =
        (mu - gamma + Math.sqrt((mu - gamma) * (mu - gamma) + 4 * n * n * gamma)) / (2 * n * n);
    double next = (1 - alpha) * gamma + alpha * mu;
    double beta = alpha * mu / next;
    double[] y = new double[x.length];
    Arrays.setAll(y, j -> (alpha * gamma * z[j] + next * x[j]) / (alpha * gamma + next));
    double[] before = z.clone();
    Arrays.setAll(z, j -> (1 - beta) * before[j] + beta * y[j]);
    double curvature = n * alpha * problem.lipschitz(i);
    z[i] = problem.prox(i, z[i] - problem.partial(y, i) / curvature, curvature);
    Arrays.setAll(x, j -> y[j] + n * alpha * (z[j] - before[j]) + mu / n * (before[j] - y[j]));
    gamma = next;
  }
}

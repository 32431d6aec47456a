package dev.lariat.app;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import java.util.ArrayList;
import java.util.List;

/**
 * Fits at falling λ, each from the solution and the working set of the one before.
 *
 * @param count how many λ
 * @param minRatio the smallest λ as a share of λmax
 */
public record LambdaPath(int count, double minRatio) {
  public static final LambdaPath DEFAULT = new LambdaPath(100, 0.01);

  /** Sees each point while the fitter still holds its coefficients and scores. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int point, Solution solution);
  }

  public LambdaPath {
    require(count >= 1 && count <= 100_000, "the number of λ must be from 1 to 100,000");
    require(minRatio > 0 && minRatio < 1, "the smallest λ's ratio must be above 0 and below 1");
  }

  /**
   * From λmax down, evenly spaced in their logarithms. Where λmax is 0 every λ has the same model,
   * and the path is the one point λ = 0.
   */
  public double[] lambdas(double lambdaMax) {
    double[] lambdas = new double[lambdaMax == 0 ? 1 : count];
    for (int point = 0; point < lambdas.length; point++) {
      lambdas[point] = lambdaMax * Math.pow(minRatio, point / Math.max(1.0, count - 1));
    }
    return lambdas;
  }

  /**
   * Solves at each λ in turn. It goes on after a point that stalled, and ends after one that met a
   * limit or was interrupted, so the list may be shorter than the path, but is never empty.
   */
  public static List<Solution> solve(Fitter fitter, double[] lambdas, Visitor visitor) {
    List<Solution> solutions = new ArrayList<>();
    for (double lambda : lambdas) {
      Solution solution = fitter.solve(lambda);
      visitor.visit(solutions.size(), solution);
      solutions.add(solution);
      if (!solution.converged() && solution.ending() != Ending.STALLED) {
        break;
      }
    }
    return solutions;
  }
}

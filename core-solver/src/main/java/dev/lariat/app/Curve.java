package dev.lariat.app;

import dev.lariat.objective.loss.Metric;
import dev.lariat.solve.common.Solution;
import java.util.List;

/**
 * What a cross-validation found.
 *
 * @param points largest λ first; they end where a limit ended the shortest of the folds' paths
 * @param metric the name of the points' metric
 * @param misses every fit that ended short of the tolerance
 */
public record Curve(List<Point> points, String metric, List<Miss> misses) {
  /** The held-out loss and metric at one λ, and how many of its fits did not converge. */
  public record Point(double lambda, Estimate loss, Estimate metric, int unconverged) {}

  /** A fit that did not converge. Folds, models and points count from 0. */
  public record Miss(int fold, int model, int point, Solution solution) {}

  /** A mean over the folds, and its standard error. */
  public record Estimate(double mean, double standardError) {
    /**
     * With the K folds' shares p of the weight and m = Σ pv, the error is √(Σ p(v − m)² / (K − 1)).
     */
    static Estimate of(Metric metric, double[] values, double[] shares) {
      double mean = 0;
      for (int fold = 0; fold < values.length; fold++) {
        mean += shares[fold] * values[fold];
      }
      double spread = 0;
      for (int fold = 0; fold < values.length; fold++) {
        spread = Math.hypot(spread, Math.sqrt(shares[fold]) * (values[fold] - mean));
      }
      return new Estimate(metric.pool(values, shares), spread / Math.sqrt(values.length - 1.0));
    }
  }

  public boolean converged() {
    return misses.isEmpty();
  }

  /** The point of the lowest held-out loss; of equals, the one with the largest λ. */
  public int best() {
    int best = 0;
    for (int point = 1; point < points.size(); point++) {
      if (Double.compare(loss(point), loss(best)) < 0) {
        best = point;
      }
    }
    return best;
  }

  /** The point of the largest λ whose loss is within one standard error of the best. */
  public int oneStandardError() {
    int best = best();
    double limit = loss(best) + points.get(best).loss().standardError();
    for (int point = 0; point < best; point++) {
      if (loss(point) <= limit) {
        return point;
      }
    }
    return best;
  }

  private double loss(int point) {
    return points.get(point).loss().mean();
  }
}

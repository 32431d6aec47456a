package dev.lariat.app;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Metric;
import dev.lariat.solve.common.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the held-out rows said of each λ.
 *
 * @param points largest λ first; they end where the shortest of the paths ended
 * @param metric the one beside the loss
 * @param byMetric whether that chooses λ, and not the loss
 * @param misses every fit on a fold that ended short of the tolerance
 */
public record Curve(List<Point> points, Metric metric, boolean byMetric, List<Solution> misses) {
  /** The held-out loss and metric at one λ, and the mean number of non-zeros of a model there. */
  public record Point(double lambda, Estimate loss, Estimate metric, double nonzeros) {}

  /** A value for all held-out rows, and its standard error. */
  public record Estimate(double mean, double standardError) {
    /**
     * With the K folds' shares p of the weight and m = Σ pv, the error is √(Σ p(v − m)² / (K − 1)).
     * A fold without a value, such as the AUC of one class, does not count.
     */
    static Estimate of(Metric metric, double[] all, double[] weights) {
      int[] known = IntStream.range(0, all.length).filter(k -> !Double.isNaN(all[k])).toArray();
      double total = Arrays.stream(known).mapToDouble(k -> weights[k]).sum();
      double[] shares = Arrays.stream(known).mapToDouble(k -> weights[k] / total).toArray();
      double[] values = Vectors.pick(all, known);
      double mean = IntStream.range(0, values.length).mapToDouble(k -> shares[k] * values[k]).sum();
      double spread = 0;
      for (int fold = 0; fold < values.length; fold++) {
        spread = Math.hypot(spread, Math.sqrt(shares[fold]) * (values[fold] - mean));
      }
      return new Estimate(
          known.length == 0 ? Double.NaN : metric.pool(values, shares),
          spread / Math.sqrt(values.length - 1.0));
    }
  }

  /** The point of the best value; of equals, the one with the largest λ. */
  public int best() {
    return lowest(this::cost, points.size());
  }

  /** The point of the largest λ whose value is within one standard error of the best. */
  public int oneStandardError() {
    int best = best();
    double limit = cost(best) + criterion(best).standardError();
    return IntStream.range(0, best).filter(point -> cost(point) <= limit).findFirst().orElse(best);
  }

  Curve first(int count) {
    return new Curve(points.subList(0, Math.min(count, points.size())), metric, byMetric, misses);
  }

  /**
   * Whether lower λ than this point's are not worth fitting. Unscaled columns enter at very
   * different λ, so a loss that merely stands still for a while does not show that.
   *
   * @param most how many non-zeros a model has once nothing more can enter
   */
  boolean endsAt(int point, double most) {
    Point latest = points.get(point);
    Point best = points.get(lowest(this::loss, point + 1));
    double behind =
        Math.min(best.lambda(), points.get(lowest(this::cost, point + 1)).lambda())
            / latest.lambda();
    double excess = loss(point) - best.loss().mean();
    boolean turned = behind >= 1.5 && excess > best.loss().standardError();
    boolean overfits =
        behind >= 10
            && excess > 0
            && latest.nonzeros() >= Math.min(most, 10 + 1.5 * best.nonzeros());
    int decade = above(point);
    int twoDecades = decade < 0 ? -1 : above(decade);
    boolean settled =
        twoDecades >= 0
            && latest.nonzeros() >= most
            && loss(decade) - loss(point) <= 1e-3 * loss(point)
            && Math.abs(loss(decade) - loss(point)) <= Math.abs(loss(twoDecades) - loss(decade));
    return turned || overfits || settled;
  }

  /** The last point whose λ is at least 10 times this one's, or −1. */
  private int above(int point) {
    int at = point;
    while (at >= 0 && points.get(at).lambda() < 10 * points.get(point).lambda()) {
      at--;
    }
    return at;
  }

  private static int lowest(IntToDoubleFunction value, int count) {
    int best = 0;
    for (int point = 1; point < count; point++) {
      best =
          Double.compare(value.applyAsDouble(point), value.applyAsDouble(best)) < 0 ? point : best;
    }
    return best;
  }

  private Estimate criterion(int point) {
    return byMetric ? points.get(point).metric() : points.get(point).loss();
  }

  private double cost(int point) {
    return (byMetric && metric.higherIsBetter() ? -1 : 1) * criterion(point).mean();
  }

  private double loss(int point) {
    return points.get(point).loss().mean();
  }
}

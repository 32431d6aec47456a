package dev.lariat.app;

import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.Targets;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How well scores predict targets. Scores are a·x + b; the targets' offsets are added here. Every
 * mean is weighted, passes over rows of weight 0, and is NaN where no row has weight.
 */
public final class Metrics {
  private Metrics() {}

  /** The name of {@link #usual}: accuracy, deviance or rmse. */
  public static String usualName(Loss loss) {
    if (loss.classifies()) {
      return "accuracy";
    }
    return loss instanceof PoissonLoss ? "deviance" : "rmse";
  }

  /** Accuracy for classes, deviance for counts, and otherwise the root mean squared error. */
  public static double usual(Loss loss, Targets targets, double[] scores) {
    if (loss.classifies()) {
      return accuracy(targets, scores);
    }
    return loss instanceof PoissonLoss ? deviance(loss, targets, scores) : rmse(targets, scores);
  }

  public static double loss(Loss loss, Targets targets, double[] scores) {
    return mean(
        targets, row -> loss.value(targets.labels()[row], scores[row] + targets.offset(row)));
  }

  /** The mean deviance of the squared, logistic or Poisson model: twice the mean loss. */
  public static double deviance(Loss loss, Targets targets, double[] scores) {
    return 2 * loss(loss, targets, scores);
  }

  public static double rmse(Targets targets, double[] scores) {
    IntToDoubleFunction error =
        row -> Math.abs(scores[row] + targets.offset(row) - targets.labels()[row]);
    // Errors are squared in units of the largest, so that none overflows or underflows.
    double unit = weighted(targets).mapToDouble(error).max().orElse(Double.NaN);
    if (unit == 0 || !Double.isFinite(unit)) {
      return unit;
    }
    return unit * Math.sqrt(mean(targets, row -> Math.pow(error.applyAsDouble(row) / unit, 2)));
  }

  /** The share of rows on the right side of 0, for labels −1 and +1. A score of 0 predicts −1. */
  public static double accuracy(Targets targets, double[] scores) {
    return mean(
        targets,
        row -> (scores[row] + targets.offset(row) > 0) == (targets.labels()[row] > 0) ? 1 : 0);
  }

  /** The share of rows whose label is the predicted class's position. */
  public static double accuracy(Targets targets, int[] predicted) {
    return mean(targets, row -> targets.labels()[row] == predicted[row] ? 1 : 0);
  }

  /**
   * The chance that a positive row outscores a negative one, a tie counting half. NaN unless both
   * classes have weight.
   */
  public static double auc(Targets targets, double[] scores) {
    // Adding 0 turns −0 into 0, which a binary search would tell apart.
    IntToDoubleFunction score = row -> scores[row] + targets.offset(row) + 0.0;
    double[] levels = weighted(targets).mapToDouble(score).toArray();
    Arrays.sort(levels);
    double[] positive = new double[levels.length];
    double[] negative = new double[levels.length];
    double unit = largestWeight(targets);
    weighted(targets)
        .forEach(
            row -> {
              // Equal scores take the same way through the search, and so find the same place.
              int level = Arrays.binarySearch(levels, score.applyAsDouble(row));
              double[] side = targets.labels()[row] > 0 ? positive : negative;
              side[level] += targets.weight(row) / unit;
            });
    double wins = 0;
    double positives = 0;
    double negatives = 0;
    for (int level = 0; level < levels.length; level++) {
      wins += positive[level] * (negatives + negative[level] / 2);
      positives += positive[level];
      negatives += negative[level];
    }
    return wins / positives / negatives;
  }

  static double largestWeight(Targets targets) {
    return weighted(targets).mapToDouble(targets::weight).max().orElse(1);
  }

  private static double mean(Targets targets, IntToDoubleFunction value) {
    double unit = largestWeight(targets);
    double sum = 0;
    double total = 0;
    for (int row = 0; row < targets.rows(); row++) {
      double weight = targets.weight(row) / unit;
      if (weight > 0) {
        sum += weight * value.applyAsDouble(row);
        total += weight;
      }
    }
    return sum / total;
  }

  private static IntStream weighted(Targets targets) {
    return IntStream.range(0, targets.rows()).filter(row -> targets.weight(row) > 0);
  }
}

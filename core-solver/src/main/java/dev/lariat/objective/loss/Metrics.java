package dev.lariat.objective.loss;

import java.io.Serializable;

/** The metrics that several losses share. All are weighted. */
public final class Metrics {
  /** The share of rows whose class is predicted, with one score for two classes or one a class. */
  public static final Metric ACCURACY =
      new RowMean(
          "accuracy",
          true,
          (label, z) -> Link.winner(z) == (z.length == 1 ? Math.max(0, label) : label) ? 1 : 0);

  public static final Metric AUC = new Auc();

  /** What one row adds to a mean. The scores include the offset, and must not be kept. */
  @FunctionalInterface
  public interface RowValue extends Serializable {
    double of(double label, double[] scores);
  }

  private Metrics() {}

  /** A mean over the rows, of which less is better. */
  public static Metric mean(String name, RowValue value) {
    return new RowMean(name, false, value);
  }

  /** The mean deviance: twice the mean loss. */
  public static Metric deviance(Loss loss) {
    return mean("deviance", (label, z) -> 2 * loss.value(label, z[0]));
  }

  /** The root mean squared error of the predicted means. */
  public static Metric rmse(Link link) {
    return new Rmse(link);
  }

  private record RowMean(String name, boolean higherIsBetter, RowValue value) implements Metric {
    @Override
    public String title() {
      return name.replace('-', ' ');
    }

    @Override
    public Mean tally(Targets targets, double[]... scores) {
      double unit = targets.largestWeight();
      double[] z = new double[scores.length];
      double sum = 0;
      double total = 0;
      for (int row = 0; row < targets.rows(); row++) {
        double weight = targets.weight(row) / unit;
        if (weight > 0) {
          for (int k = 0; k < z.length; k++) {
            z[k] = scores[k][row] + targets.offset(row);
          }
          sum += weight * value.of(targets.labels()[row], z);
          total += weight;
        }
      }
      return new Mean(total * unit, sum / total, false);
    }
  }

  private record Rmse(Link link) implements Metric {
    @Override
    public String name() {
      return "rmse";
    }

    @Override
    public String title() {
      return "RMSE";
    }

    /** Errors are squared in units of the largest, so that none overflows or underflows. */
    @Override
    public Tally tally(Targets targets, double[]... scores) {
      double largest = Double.MIN_NORMAL;
      for (int row = 0; row < targets.rows(); row++) {
        double error = link.mean(scores[0][row] + targets.offset(row)) - targets.labels()[row];
        largest = targets.weight(row) > 0 ? Math.max(largest, Math.abs(error)) : largest;
      }
      double unit = Math.min(largest, Double.MAX_VALUE);
      Mean squares =
          new RowMean("", false, (label, z) -> Math.pow((link.mean(z[0]) - label) / unit, 2))
              .tally(targets, scores);
      return new Mean(squares.weight(), unit * Math.sqrt(squares.value()), true);
    }

    /** From the squared errors: the mean of the folds' roots would be too small. */
    @Override
    public double pool(double[] values, double[] shares) {
      double root = 0;
      for (int fold = 0; fold < values.length; fold++) {
        root = Math.hypot(root, Math.sqrt(shares[fold]) * values[fold]);
      }
      return root;
    }
  }

  /** A weighted mean, or with {@code quadratic} the root of a mean of squares. */
  private record Mean(double weight, double value, boolean quadratic) implements Metric.Tally {
    @Override
    public Metric.Tally merge(Metric.Tally tally) {
      Mean other = (Mean) tally;
      if (weight == 0 || other.weight == 0) {
        return weight == 0 ? other : this;
      }
      double total = weight + other.weight;
      double own = weight / total;
      double theirs = other.weight / total;
      double merged =
          quadratic
              ? Math.hypot(Math.sqrt(own) * value, Math.sqrt(theirs) * other.value)
              : own * value + theirs * other.value;
      return new Mean(total, merged, quadratic);
    }
  }
}

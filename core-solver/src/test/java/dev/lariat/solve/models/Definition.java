package dev.lariat.solve.models;

import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.GammaLoss;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.QuantileLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.loss.TweedieLoss;
import dev.lariat.objective.penalty.Bounds;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.models.Instance.Fitted;
import java.util.Arrays;

/**
 * The objectives written out from their definitions, and FISTA on them. The variables are uⱼ = sⱼxⱼ
 * and then the intercept, for each output.
 */
final class Definition {
  final double[] weights;
  final double[] scales;
  private final Instance data;
  private final PenaltyShape shape;
  private final Targets targets;
  private final Family loss;
  private final int width;
  private final int outputs;

  Definition(Instance data) {
    this.data = data;
    this.shape = data.shape();
    this.targets = data.problem().targets();
    this.loss = data.problem().family();
    this.width = data.width();
    this.outputs =
        loss.labels() == Labels.CLASSES
            ? 1 + (int) Arrays.stream(targets.labels()).max().orElse(0)
            : 1;
    this.weights = new double[targets.rows()];
    Arrays.setAll(weights, targets::weight);
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / total);
    this.scales = new double[width];
    Arrays.setAll(scales, j -> shape.standardize() ? deviation(j) : 1);
  }

  private double deviation(int j) {
    double mean = 0;
    double variance = 0;
    for (int i = 0; i < weights.length; i++) {
      mean += weights[i] * data.rows()[i][j];
    }
    for (int i = 0; i < weights.length; i++) {
      variance += weights[i] * Math.pow(data.rows()[i][j] - mean, 2);
    }
    return Math.sqrt(variance);
  }

  double[][] variables(Fitted fitted) {
    double[][] u = new double[outputs][width + 1];
    for (int k = 0; k < outputs; k++) {
      for (int j = 0; j < width; j++) {
        u[k][j] = scales[j] * fitted.x()[k][j];
      }
      u[k][width] = fitted.solution().intercepts().get(k);
    }
    return u;
  }

  /** The objective, or infinity outside the bounds. */
  double objective(double[][] u) {
    return loss(u, new double[outputs][width + 1]) + penalty(u);
  }

  /** The mean loss. Adds its gradient to the second argument. */
  double loss(double[][] u, double[][] gradient) {
    double[][] z = new double[outputs][weights.length];
    for (int k = 0; k < outputs; k++) {
      for (int i = 0; i < weights.length; i++) {
        z[k][i] = u[k][width] + targets.offset(i);
        for (int j = 0; j < width; j++) {
          z[k][i] += data.rows()[i][j] / scales[j] * u[k][j];
        }
      }
    }
    double[][] slopes = new double[outputs][weights.length];
    double value =
        loss.survival()
            ? cox(z[0], slopes[0])
            : outputs > 1 ? multinomial(z, slopes) : rows(z[0], slopes[0]);
    for (int k = 0; k < outputs; k++) {
      for (int i = 0; i < weights.length; i++) {
        for (int j = 0; j < width; j++) {
          gradient[k][j] += slopes[k][i] * data.rows()[i][j] / scales[j];
        }
        gradient[k][width] += data.problem().intercept() ? slopes[k][i] : 0;
      }
    }
    return value;
  }

  private double rows(double[] z, double[] slopes) {
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      double y = targets.labels()[i];
      sum += weights[i] * row(y, z[i]);
      slopes[i] = weights[i] * ((Loss) loss).derivative(y, z[i]);
    }
    return sum;
  }

  private double row(double y, double z) {
    if (loss instanceof GammaLoss) {
      return y * Math.exp(-z) + z - Math.log(y) - 1;
    }
    if (loss instanceof TweedieLoss tweedie) {
      double p = tweedie.power();
      return Math.pow(y, 2 - p) / ((1 - p) * (2 - p))
          - y * Math.exp((1 - p) * z) / (1 - p)
          + Math.exp((2 - p) * z) / (2 - p);
    }
    if (loss instanceof QuantileLoss pinball) {
      return Math.max(pinball.quantile() * (y - z), (pinball.quantile() - 1) * (y - z));
    }
    return ((Loss) loss).value(y, z);
  }

  private double multinomial(double[][] z, double[][] slopes) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double total = 0;
      for (int k = 0; k < outputs; k++) {
        slopes[k][i] = Math.exp(z[k][i]);
        total += slopes[k][i];
      }
      int label = (int) targets.labels()[i];
      sum += weights[i] * (Math.log(total) - z[label][i]);
      for (int k = 0; k < outputs; k++) {
        slopes[k][i] = weights[i] * (slopes[k][i] / total - (k == label ? 1 : 0));
      }
    }
    return sum;
  }

  /** Each event's own share of d_t log(S_t / d_t), by a sum over all pairs of rows. */
  private double cox(double[] z, double[] slopes) {
    double[] risks = new double[z.length];
    Arrays.setAll(risks, i -> weights[i] * Math.exp(z[i]));
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      if (weights[i] > 0 && targets.event(i)) {
        double atRisk = 0;
        double tied = 0;
        for (int l = 0; l < z.length; l++) {
          atRisk += atRisk(l, i) ? risks[l] : 0;
          tied += atRisk(l, i) && atRisk(i, l) && targets.event(l) ? weights[l] : 0;
        }
        sum += weights[i] * (Math.log(atRisk / tied) - z[i]);
        slopes[i] -= weights[i];
        for (int l = 0; l < z.length; l++) {
          slopes[l] += atRisk(l, i) ? weights[i] * risks[l] / atRisk : 0;
        }
      }
    }
    return sum;
  }

  private boolean atRisk(int row, int event) {
    return targets.stratum(row) == targets.stratum(event)
        && targets.labels()[row] >= targets.labels()[event];
  }

  private double penalty(double[][] u) {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      double sizes = 0;
      double squares = 0;
      for (int k = 0; k < outputs; k++) {
        double[] own = u[k];
        if (Math.abs(own[j] - clip(k, j, own[j])) > 1e-12) {
          return Double.POSITIVE_INFINITY;
        }
        sizes += Math.abs(own[j]);
        squares += own[j] * own[j];
      }
      double l1 = shape.variant().groupClasses() ? Math.sqrt(squares) : sizes;
      sum += shape.factors().get(j) * (shape.l1Ratio() * l1 + (1 - shape.l1Ratio()) * squares / 2);
    }
    return data.lambda() * sum;
  }

  private double clip(int k, int j, double u) {
    Bounds own = shape.boundsOf(k);
    return Math.max(own.lower().get(j) * scales[j], Math.min(own.upper().get(j) * scales[j], u));
  }

  /** The least objective that FISTA with restarts finds, for a loss with a gradient. */
  double optimum() {
    double[][] u = new double[outputs][width + 1];
    double[][] ahead = u;
    double best = Double.POSITIVE_INFINITY;
    double last = best;
    double step = 1;
    for (int iteration = 0, streak = 0, idle = 0; iteration < 30_000 && idle < 100; iteration++) {
      double[][] gradient = new double[outputs][width + 1];
      double model = loss(ahead, gradient);
      double[][] next = prox(ahead, gradient, step);
      for (int k = 0; k < outputs; k++) {
        for (int j = 0; j <= width; j++) {
          double move = next[k][j] - ahead[k][j];
          model += move * (gradient[k][j] + move / (2 * step));
        }
      }
      double there = loss(next, new double[outputs][width + 1]);
      if (!(there <= model + 1e-14)) {
        step /= 2;
        continue;
      }
      double value = there + penalty(next);
      streak = value > last ? 0 : streak + 1;
      idle = value < best - 1e-15 ? 0 : idle + 1;
      last = value;
      best = Math.min(best, value);
      ahead = new double[outputs][width + 1];
      for (int k = 0; k < outputs; k++) {
        for (int j = 0; j <= width; j++) {
          ahead[k][j] = next[k][j] + streak / (streak + 3.0) * (next[k][j] - u[k][j]);
        }
      }
      u = next;
    }
    return best;
  }

  private double[][] prox(double[][] from, double[][] gradient, double step) {
    double[][] u = new double[outputs][width + 1];
    for (int j = 0; j <= width; j++) {
      double[] v = new double[outputs];
      for (int k = 0; k < outputs; k++) {
        v[k] = from[k][j] - step * gradient[k][j];
      }
      double[] moved = j == width ? v : prox(j, v, step * data.lambda() * shape.factors().get(j));
      for (int k = 0; k < outputs; k++) {
        u[k][j] = moved[k];
      }
    }
    return u;
  }

  /**
   * A norm acts as a ridge term of l1 / ‖u‖, and bisection finds the radius that reproduces itself.
   */
  private double[] prox(int j, double[] v, double weight) {
    double l1 = weight * shape.l1Ratio();
    double shrink = 1 + weight * (1 - shape.l1Ratio());
    double[] u = new double[outputs];
    if (!shape.variant().groupClasses()) {
      Arrays.setAll(
          u, k -> clip(k, j, Math.signum(v[k]) * Math.max(0, Math.abs(v[k]) - l1) / shrink));
      return u;
    }
    double low = 0;
    double high = 100;
    for (int turn = 0; turn < 60; turn++) {
      double radius = (low + high) / 2;
      double squares = 0;
      for (int k = 0; k < outputs; k++) {
        u[k] = clip(k, j, v[k] / (shrink + l1 / radius));
        squares += u[k] * u[k];
      }
      low = squares > radius * radius ? radius : low;
      high = squares > radius * radius ? high : radius;
    }
    return u;
  }
}

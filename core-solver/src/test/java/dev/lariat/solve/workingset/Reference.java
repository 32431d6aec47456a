package dev.lariat.solve.workingset;

import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.Arrays;

/**
 * The objective written out from its definition, and FISTA on it. It shares only the losses' values
 * and derivatives with the solver. Its variables are uⱼ = sⱼxⱼ, then the intercept.
 */
final class Reference {
  private final RandomProblem data;
  private final PenaltyShape shape;
  private final int width;
  private final double[] weights;
  private final double[] scales;

  Reference(RandomProblem data) {
    this.data = data;
    this.shape = data.problem().penalty();
    this.width = data.rows()[0].length;
    this.weights = new double[data.rows().length];
    Arrays.setAll(weights, data.problem().targets()::weight);
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, i -> weights[i] / total);
    this.scales = new double[width];
    Arrays.setAll(scales, j -> shape.standardize() ? deviation(j) : 1);
  }

  double deviation(int j) {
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

  /** The objective of a model, or infinity outside the bounds. */
  double objective(double[] x, double intercept) {
    double[] u = Arrays.copyOf(x, width + 1);
    for (int j = 0; j < width; j++) {
      if (x[j] < shape.lower().get(j) || x[j] > shape.upper().get(j)) {
        return Double.POSITIVE_INFINITY;
      }
      u[j] *= scales[j];
    }
    u[width] = intercept;
    return loss(u, new double[width + 1]) + penalty(u);
  }

  double optimum() {
    double[] u = new double[width + 1];
    double[] ahead = u;
    double best = Double.POSITIVE_INFINITY;
    double last = best;
    double step = 1;
    for (int iteration = 0, streak = 0, idle = 0; iteration < 20_000 && idle < 100; iteration++) {
      double[] gradient = new double[width + 1];
      double here = loss(ahead, gradient);
      double[] next = prox(ahead, gradient, step);
      double model = here;
      for (int j = 0; j <= width; j++) {
        model += (next[j] - ahead[j]) * (gradient[j] + (next[j] - ahead[j]) / (2 * step));
      }
      double there = loss(next, new double[width + 1]);
      if (there > model + 1e-14) {
        step /= 2;
        continue;
      }
      double value = there + penalty(next);
      streak = value > last ? 0 : streak + 1;
      idle = value < best - 1e-16 ? 0 : idle + 1;
      last = value;
      best = Math.min(best, value);
      ahead = next.clone();
      for (int j = 0; j <= width; j++) {
        ahead[j] += streak / (streak + 3.0) * (next[j] - u[j]);
      }
      u = next;
    }
    return best;
  }

  private double loss(double[] u, double[] gradient) {
    Targets targets = data.problem().targets();
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double z = u[width] + targets.offset(i);
      for (int j = 0; j < width; j++) {
        z += data.rows()[i][j] / scales[j] * u[j];
      }
      sum += weights[i] * data.problem().loss().value(targets.labels()[i], z);
      double slope = weights[i] * data.problem().loss().derivative(targets.labels()[i], z);
      for (int j = 0; j < width; j++) {
        gradient[j] += slope * data.rows()[i][j] / scales[j];
      }
      gradient[width] += data.problem().intercept() ? slope : 0;
    }
    return sum;
  }

  private double penalty(double[] u) {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      double own = shape.l1Ratio() * Math.abs(u[j]) + (1 - shape.l1Ratio()) * u[j] * u[j] / 2;
      sum += (1 - shape.groupRatio()) * shape.factors().get(j) * own;
      sum += shape.groupRatio() * groupNorm(u, j) / Math.sqrt(groupSize(j));
    }
    return data.lambda() * sum;
  }

  private int groupSize(int j) {
    int group = shape.groups().groupOf(j);
    return group < 0 ? 1 : shape.groups().size(group);
  }

  private double groupNorm(double[] u, int j) {
    int group = shape.groups().groupOf(j);
    double squares = 0;
    for (int k = 0; k < width; k++) {
      squares += k == j || (group >= 0 && shape.groups().groupOf(k) == group) ? u[k] * u[k] : 0;
    }
    return Math.sqrt(squares);
  }

  /** Dykstra's alternation between the groups' shrinkage and the coordinates' own steps. */
  private double[] prox(double[] from, double[] gradient, double step) {
    double[] u = new double[width + 1];
    Arrays.setAll(u, j -> from[j] - step * gradient[j]);
    double[] p = new double[width];
    double[] q = new double[width];
    double weight = step * data.lambda();
    double moved = 1;
    for (int turn = 0; turn < (shape.groupRatio() > 0 ? 300 : 1) && moved > 1e-15; turn++) {
      double[] shifted = new double[width];
      Arrays.setAll(shifted, j -> u[j] + p[j]);
      moved = 0;
      for (int j = 0; j < width; j++) {
        double radius = weight * shape.groupRatio() * Math.sqrt(groupSize(j));
        double norm = groupNorm(shifted, j);
        double shrunk = norm > radius ? shifted[j] * (1 - radius / norm) : 0;
        p[j] = shifted[j] - shrunk;
        double own = weight * (1 - shape.groupRatio()) * shape.factors().get(j);
        double v = shrunk + q[j];
        double soft =
            Math.signum(v)
                * Math.max(0, Math.abs(v) - own * shape.l1Ratio())
                / (1 + own * (1 - shape.l1Ratio()));
        u[j] =
            Math.max(
                shape.lower().get(j) * scales[j], Math.min(shape.upper().get(j) * scales[j], soft));
        q[j] = v - u[j];
        moved += Math.abs(u[j] - shrunk) + (turn == 0 ? 1 : 0);
      }
    }
    return u;
  }
}

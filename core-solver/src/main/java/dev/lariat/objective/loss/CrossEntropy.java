package dev.lariat.objective.loss;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The mean multinomial loss. With p = softmax(z), a row's gradient is w(p − e_y). A dual point has
 * the same form for other probabilities q, and its Fenchel gap is Σ w·KL(q ‖ p). An evaluation's
 * extra is each row's log Σₖ exp(zₖ).
 */
final class CrossEntropy implements JointLoss {
  /** So many rows of 100 classes stay in the second-level cache between the passes over them. */
  private static final int CHUNK = 512;

  /** A probability this far below 0 is rounding. */
  private static final double ROUNDING = 1e-15;

  /** Exponentials within this factor of 1 have sums and ratios that are safe. */
  private static final double RANGE = 1e100;

  private final int[] labels;
  private final double[] weights;
  private final int classes;
  private final Workers workers;

  private interface Chunk {
    double sum(int from, int to);
  }

  CrossEntropy(Targets targets, Workers workers) {
    this.labels = Arrays.stream(targets.labels()).mapToInt(label -> (int) label).toArray();
    this.weights = targets.shares();
    this.classes = Math.max(2, Arrays.stream(labels).max().orElse(0) + 1);
    this.workers = (long) labels.length * classes < 1 << 15 ? Workers.SERIAL : workers;
  }

  @Override
  public int outputs() {
    return classes;
  }

  @Override
  public double[] weights() {
    return weights;
  }

  @Override
  public double[] nullIntercepts() {
    double[] shares = new double[classes];
    for (int i = 0; i < labels.length; i++) {
      shares[labels[i]] += weights[i];
    }
    if (Arrays.stream(shares).anyMatch(share -> share == 0)) {
      throw new BadInputException(
          "all rows of some class have the weight 0, so no finite intercept fits: leave them out");
    }
    double[] intercepts = Arrays.stream(shares).map(Math::log).toArray();
    Vectors.shift(intercepts, -Vectors.sum(intercepts) / classes);
    return intercepts;
  }

  @Override
  public Evaluation evaluate(double[][] scores, @Nullable Evaluation spare) {
    double[][] slopes = spare == null ? new double[classes][labels.length] : spare.slopes();
    double[] logSums = spare == null ? new double[labels.length] : spare.extra();
    double[][] parts = new double[classes][(labels.length - 1) / CHUNK + 1];
    double value =
        sum(
            (from, to) -> {
              double[] factors = new double[to - from];
              double sum = exponentiate(scores, from, slopes, logSums, factors);
              for (int k = 0; k < classes; k++) {
                parts[k][from / CHUNK] = multiply(slopes[k], from, factors);
              }
              return sum;
            });
    double[] sums = Arrays.stream(parts).mapToDouble(Vectors::sum).toArray();
    return new Evaluation(scores, value, slopes, sums, logSums);
  }

  /**
   * Returns the loss of a run of rows, and leaves their slopes up to the factors. A row is taken
   * again from its largest score where an exponential left the range.
   */
  private double exponentiate(
      double[][] scores, int from, double[][] slopes, double[] logSums, double[] factors) {
    for (int k = 0; k < classes; k++) {
      addExponentials(scores[k], from, slopes[k], factors);
    }
    double sum = 0;
    for (int i = from; i < from + factors.length; i++) {
      double total = factors[i - from];
      double own = slopes[labels[i]][i];
      double others = total - own;
      double loss;
      if (own > 1 / RANGE && total < RANGE) {
        others = others > total / 16 ? others : others(slopes, i);
        double ratio = 1 + others / own;
        // Kahan's correction for log1p, which has no intrinsic.
        loss = ratio == 1 ? others / own : Math.log(ratio) * (others / own / (ratio - 1));
      } else {
        double top = exponentiateFromTop(scores, i, slopes);
        others = others(slopes, i);
        own = slopes[labels[i]][i];
        total = own + others;
        loss = own == 1 ? Math.log1p(others) : top - scores[labels[i]][i] + Math.log(total);
      }
      sum += weights[i] == 0 ? 0 : weights[i] * loss;
      logSums[i] = scores[labels[i]][i] + loss;
      slopes[labels[i]][i] = -others;
      factors[i - from] = weights[i] / total;
    }
    return sum;
  }

  /** Returns the row's largest score. */
  private double exponentiateFromTop(double[][] scores, int row, double[][] exponentials) {
    double top = Double.NEGATIVE_INFINITY;
    for (double[] own : scores) {
      top = Math.max(top, own[row]);
    }
    for (int k = 0; k < classes; k++) {
      exponentials[k][row] = Math.exp(scores[k][row] - top);
    }
    return top;
  }

  /** The sum over the classes but the row's own, from which 1 − p_y keeps its digits. */
  private double others(double[][] exponentials, int row) {
    double sum = 0;
    for (int k = 0; k < classes; k++) {
      sum += k == labels[row] ? 0 : exponentials[k][row];
    }
    return sum;
  }

  private static void addExponentials(double[] scores, int from, double[] out, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      double exp = Math.exp(scores[from + i]);
      out[from + i] = exp;
      sums[i] += exp;
    }
  }

  /** Returns the products' sum. */
  private static double multiply(double[] values, int from, double[] factors) {
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < factors.length; i += 2) {
      even += values[from + i] *= factors[i];
      odd += values[from + i + 1] *= factors[i + 1];
    }
    return even + odd + (i < factors.length ? values[from + i] *= factors[i] : 0);
  }

  /**
   * w·p(1 − p), times K / (K − 1), which is exact for equal probabilities. Damping bounds the
   * Newton step of a row that is confidently wrong.
   */
  @Override
  public double[] curvature(Evaluation at, int output, double damping) {
    double[] slopes = at.slopes()[output];
    double[] curvature = new double[slopes.length];
    double factor = classes / (classes - 1.0);
    for (int i = 0; i < slopes.length; i++) {
      double size = Math.abs(slopes[i]);
      double rest = size == 0 ? 0 : 1 - size / weights[i];
      curvature[i] = factor * size * (rest > damping ? rest : damping) + 1e-16 * weights[i];
    }
    return curvature;
  }

  @Override
  public double[][] hessianTimes(Evaluation at, double[][] direction) {
    double[][] product = new double[classes][labels.length];
    workers.run(
        (labels.length - 1) / CHUNK + 1,
        chunk -> {
          for (int i = chunk * CHUNK; i < Math.min(labels.length, (chunk + 1L) * CHUNK); i++) {
            if (weights[i] > 0) {
              hessianTimes(at.slopes(), direction, i, product);
            }
          }
        });
    return product;
  }

  /** w·p∘(u − p·u) for one row, with u measured from the row's own class. */
  private void hessianTimes(double[][] slopes, double[][] direction, int i, double[][] product) {
    double origin = direction[labels[i]][i];
    double mean = 0;
    for (int k = 0; k < classes; k++) {
      mean += slopes[k][i] * (direction[k][i] - origin);
    }
    mean /= weights[i];
    double sum = 0;
    for (int k = 0; k < classes; k++) {
      product[k][i] = k == labels[i] ? 0 : slopes[k][i] * (direction[k][i] - origin - mean);
      sum += product[k][i];
    }
    product[labels[i]][i] = -sum;
  }

  /**
   * Each class that is predicted too often gives up a fixed share of its probability in every row,
   * and the others receive it in proportion to their shortfalls.
   */
  @Override
  public double[][] balanced(Evaluation at) {
    double[][] slopes = at.slopes();
    double[] excess = at.sums();
    double shortfall = Arrays.stream(excess).map(sum -> Math.max(0, -sum)).sum();
    if (shortfall == 0) {
      return slopes;
    }
    double[] predicted = excess.clone();
    for (int i = 0; i < labels.length; i++) {
      predicted[labels[i]] += weights[i];
    }
    double[][] dual = new double[classes][];
    workers.run(classes, k -> dual[k] = slopes[k].clone());
    double[] freed = new double[labels.length];
    for (int k = 0; k < classes; k++) {
      if (excess[k] > 0) {
        giveUp(k, excess[k] / predicted[k], dual[k], freed);
      }
    }
    workers.run(classes, k -> Vectors.add(dual[k], Math.max(0, -excess[k]) / shortfall, freed));
    return dual;
  }

  private void giveUp(int k, double share, double[] dual, double[] freed) {
    for (int i = 0; i < dual.length; i++) {
      double amount = share * (labels[i] == k ? dual[i] + weights[i] : dual[i]);
      dual[i] -= amount;
      freed[i] += amount;
    }
  }

  @Override
  public double fenchelGap(Evaluation at, double[][] dual, double scale) {
    return sum(
        (from, to) -> {
          double sum = 0;
          for (int k = 0; k < classes; k++) {
            sum += fenchelGap(at, k, dual[k], scale, from, to);
          }
          return sum;
        });
  }

  /**
   * Σ w·(q log(q/p) − q + p) for one class. Where q is within a factor of 2 of p, the term is at
   * most (q − p)² / 2min(p, q), which needs no logarithm and is exact in the limit.
   */
  private double fenchelGap(Evaluation at, int k, double[] dual, double scale, int from, int to) {
    double[] slopes = at.slopes()[k];
    double sum = 0;
    for (int i = from; i < to; i++) {
      double change = scale * dual[i] - slopes[i];
      double own = labels[i] == k ? weights[i] : 0;
      double p = slopes[i] + own;
      double q = p + change;
      if (q < 2 * p && p < 2 * q && p > 1e-6 * own) {
        sum += change * change / (p + q - Math.abs(change));
      } else if (weights[i] > 0) {
        double share = q < 0 && q >= -ROUNDING * weights[i] ? 0 : q / weights[i];
        sum += weights[i] * Divergence.relativeEntropy(share, at.scores()[k][i] - at.extra()[i]);
      }
    }
    return sum;
  }

  private double sum(Chunk chunk) {
    double[] parts = new double[(labels.length - 1) / CHUNK + 1];
    workers.run(
        parts.length,
        c -> parts[c] = chunk.sum(c * CHUNK, (int) Math.min(labels.length, (c + 1L) * CHUNK)));
    return Vectors.sum(parts);
  }
}

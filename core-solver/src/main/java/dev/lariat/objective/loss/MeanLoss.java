package dev.lariat.objective.loss;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * f(z) = Σᵢ wᵢ ℓ(yᵢ, zᵢ + offsetᵢ), with the weights scaled to sum to 1. Scores z never include the
 * offsets. Rows of weight 0 are not evaluated. Sums are taken in fixed chunks, on any threads.
 */
public final class MeanLoss {
  private static final int CHUNK = 4096;

  /** The squared loss of fewer rows is done before a second thread has woken. */
  private static final int FEW_ROWS = 1 << 17;

  /** Below this size a number's square leaves too little room for the products that follow. */
  public static final double SMALLEST_SCALE = 1e-100;

  private final Loss loss;
  private final double[] labels;
  private final double[] weights;
  private final double @Nullable [] offsets;
  private final int weightedRows;
  private final Workers workers;

  private interface Chunk {
    double sum(int from, int to);
  }

  public MeanLoss(Loss loss, Targets targets, Workers workers) {
    this.loss = loss;
    this.labels = targets.labels();
    this.offsets = targets.offsets();
    this.workers = quadratic() && labels.length < FEW_ROWS ? Workers.SERIAL : workers;
    this.weights = targets.shares();
    int count = 0;
    double largest = 0;
    for (int i = 0; i < labels.length; i++) {
      if (weights[i] > 0) {
        count++;
        largest = Math.max(largest, Math.max(Math.abs(labels[i]), Math.abs(offset(i))));
      }
    }
    this.weightedRows = count;
    requireScale(largest);
  }

  /** Refuses labels and offsets whose largest size cannot be squared. */
  public static void requireScale(double largest) {
    if (!(largest <= 1 / SMALLEST_SCALE) || (largest > 0 && largest < SMALLEST_SCALE)) {
      throw new BadInputException(
          "the largest target is " + largest + ", outside 1e-100 to 1e100: rescale the targets");
    }
  }

  public Loss loss() {
    return loss;
  }

  public int rows() {
    return labels.length;
  }

  /** The number of rows whose weight is not 0. */
  public int weightedRows() {
    return weightedRows;
  }

  /** The weights, which sum to 1. The caller must not change the array. */
  public double[] weights() {
    return weights;
  }

  /** Whether the curvature is the same at all scores, so that a Newton model is exact. */
  public boolean quadratic() {
    return loss.quadratic();
  }

  /** The same bits as an expansion has, since solvers compare the two down to rounding. */
  public double value(double[] scores) {
    return expand(scores).value();
  }

  /** The value and both derivatives, in one pass. */
  public Expansion expand(double[] scores) {
    double[] slopes = new double[rows()];
    double[] curvature = quadratic() ? weights : new double[rows()];
    double value = sum((from, to) -> expand(scores, slopes, curvature, from, to));
    return new Expansion(scores, value, slopes, curvature);
  }

  /**
   * The expansion at {@code start + length · step}, in the arrays of an idle one if there is one.
   */
  public Expansion expandOver(
      @Nullable Expansion idle, double[] start, double length, double[] step) {
    double[] scores = idle == null ? new double[rows()] : idle.scores();
    double[] slopes = idle == null ? new double[rows()] : idle.slopes();
    double[] curvature =
        quadratic() ? weights : idle == null ? new double[rows()] : idle.curvature();
    double value =
        sum(
            (from, to) -> {
              move(start, length, step, scores, from, to);
              return expand(scores, slopes, curvature, from, to);
            });
    return new Expansion(scores, value, slopes, curvature);
  }

  private static void move(
      double[] start, double length, double[] step, double[] scores, int from, int to) {
    for (int i = from; i < to; i++) {
      scores[i] = start[i] + length * step[i];
    }
  }

  private double expand(double[] scores, double[] slopes, double[] curvature, int from, int to) {
    System.arraycopy(scores, from, slopes, from, to - from);
    for (int i = from; i < to && offsets != null; i++) {
      slopes[i] += offset(i);
    }
    return loss.expand(labels, slopes, weights, from, to, curvature);
  }

  /** ∇f: for each row, its weight times the loss's derivative. */
  public double[] gradient(double[] scores) {
    double[] gradient = new double[rows()];
    sum(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double z = scores[i] + offset(i);
            gradient[i] = weights[i] == 0 ? 0 : weights[i] * loss.derivative(labels[i], z);
          }
          return 0;
        });
    return gradient;
  }

  /** The diagonal of ∇²f. The caller must not change the array. */
  public double[] curvature(double[] scores) {
    return quadratic() ? weights : expand(scores).curvature();
  }

  /** f(z) + f*(scale · dual) − scale · dual · z: the loss's share of a duality gap. */
  public double fenchelGap(double[] scores, double[] dual, double scale) {
    return sum(
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            if (weights[i] > 0) {
              sum +=
                  fenchelGap(loss, labels[i], scores[i] + offset(i), weights[i], scale * dual[i]);
            }
          }
          return sum;
        });
  }

  /**
   * The same from an expansion, whose derivatives spare most rows their logarithms. It may be too
   * large as {@link Loss#fenchelGapNear} allows.
   */
  public double fenchelGap(Expansion at, double[] dual, double scale) {
    double[] slopes = at.slopes();
    double[] curvature = at.curvature();
    return sum(
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            if (weights[i] > 0) {
              double own = scale * dual[i];
              double near =
                  loss.fenchelGapNear(weights[i], slopes[i], curvature[i], own - slopes[i]);
              sum +=
                  Double.isNaN(near)
                      ? fenchelGap(loss, labels[i], at.scores()[i] + offset(i), weights[i], own)
                      : near;
            }
          }
          return sum;
        });
  }

  /** One row's share of {@link #fenchelGap(double[], double[], double)}. Its weight is above 0. */
  public static double fenchelGap(
      Loss loss, double label, double score, double weight, double dual) {
    // Dividing by the weight may round a slope at the edge of its range just past it.
    return weight * loss.fenchelGap(label, score, dual / weight * (1 - 0x1p-51));
  }

  /** The intercept of the best model that has nothing else. */
  public double nullIntercept() {
    double first = Double.NaN;
    boolean constant = true;
    for (int i = 0; i < rows() && constant; i++) {
      if (weights[i] > 0) {
        double exact = exactIntercept(loss, labels[i], offset(i));
        first = Double.isNaN(first) ? exact : first;
        constant = exact == first;
      }
    }
    if (constant) {
      requireFiniteIntercept(loss, first);
      return first;
    }
    double guess = scoreOfMean();
    double[] scores = new double[rows()];
    Arrays.fill(scores, guess);
    return guess + bestShift(scores);
  }

  /** The score of the mean label, where that is the best constant; else 0. */
  private double scoreOfMean() {
    if (offsets != null || (loss.link() != Link.LOG && loss.link() != Link.LOGIT)) {
      return 0;
    }
    double mean = Vectors.dot(weights, labels);
    double score = loss.link().score(loss.classifies() ? (1 + mean) / 2 : mean);
    return Double.isFinite(score) ? score : 0;
  }

  /** The intercept that fits one row exactly. For a class, the label stands in for it. */
  public static double exactIntercept(Loss loss, double label, double offset) {
    return loss.classifies() ? label : loss.link().score(label) - offset;
  }

  /** Refuses rows that all have this {@link #exactIntercept}, if no finite intercept fits them. */
  public static void requireFiniteIntercept(Loss loss, double exact) {
    if (loss.classifies()) {
      throw new BadInputException("all rows that have a weight belong to one class");
    }
    if (Double.isInfinite(exact)) {
      throw new BadInputException("every count is 0, so no finite intercept fits");
    }
  }

  /** The t that minimises f(z + t). */
  public double bestShift(double[] scores) {
    return ShiftSearch.run(this, expand(scores)).shift();
  }

  /** The expansion at the scores plus {@link #bestShift}, up to the rounding of its slopes' sum. */
  public Expansion atBestShift(Expansion start) {
    return ShiftSearch.run(this, start).last();
  }

  private double offset(int row) {
    return offsets == null ? 0 : offsets[row];
  }

  private double sum(Chunk chunk) {
    double[] parts = new double[(rows() - 1) / CHUNK + 1];
    workers.run(
        parts.length,
        c -> parts[c] = chunk.sum(c * CHUNK, (int) Math.min(rows(), (c + 1L) * CHUNK)));
    double sum = 0;
    for (double part : parts) {
      sum += part;
    }
    return sum;
  }
}

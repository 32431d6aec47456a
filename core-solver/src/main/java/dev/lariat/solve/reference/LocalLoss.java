package dev.lariat.solve.reference;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.loss.Loss;

/**
 * The smooth part of one partition's problem, f(z + σAΔx)/σ, where f is the mean loss, z are the
 * scores at the round's start and Δx is the partition's move since then. Every operation takes time
 * in proportion to one column's entries.
 *
 * <p>With σ = 1 it is the true loss. With K partitions and σ = K their moves can be added, since by
 * convexity f(z + ΣAΔxₖ) ≤ Σ f(z + KAΔxₖ)/K. For the squared loss that is the subproblem of CoCoA+.
 */
final class LocalLoss {
  /**
   * Derivatives along one coordinate.
   *
   * @param scale the sum of the magnitudes of the terms of the first, which sets its rounding error
   */
  record Derivatives(double first, double second, double scale) {}

  private final ColumnBlock columns;
  private final Curvature curvature;
  private final Loss loss;
  private final Rows rows;
  private final double sigma;
  private final boolean quadratic;

  /** z + σAΔx. For the squared loss it is that less the labels: g in Algorithm 4 of RCDC. */
  private final double[] scores;

  /** What centring has added to every score. */
  private double shift;

  LocalLoss(BlockLayout layout, Loss loss, double[] at, double sigma) {
    this.columns = layout.columns;
    this.curvature = layout.curvature;
    this.loss = loss;
    this.rows = layout.rows;
    this.sigma = sigma;
    quadratic = loss.quadratic();
    scores = at.clone();
    for (int row = 0; quadratic && row < scores.length; row++) {
      scores[row] -= rows.labels()[row];
      shift -= layout.centred ? rows.weights()[row] * scores[row] : 0;
    }
  }

  boolean quadratic() {
    return quadratic;
  }

  double partial(int j) {
    if (quadratic && rows.even()) {
      return rows.weights()[0] * columns.dot(j, scores) + shift * curvature.mean(j);
    }
    double sum = 0;
    for (int e = columns.start(j); e < columns.start(j + 1); e++) {
      sum += columns.value(e) * derivative(columns.row(e), 0);
    }
    return sum;
  }

  /** The derivative by a row's score, if (AΔx) of that row were larger by {@code change}. */
  double derivative(int row, double change) {
    double weight = rows.weights()[row];
    double score = scores[row] + shift + sigma * change;
    if (quadratic) {
      return weight * score;
    }
    return weight == 0 ? 0 : weight * loss.derivative(rows.labels()[row], score);
  }

  /** The derivatives along coordinate j after a move of that length. The loss is not quadratic. */
  Derivatives derivatives(int j, double move) {
    double first = 0;
    double second = 0;
    double scale = 0;
    for (int e = columns.start(j); e < columns.start(j + 1); e++) {
      int row = columns.row(e);
      double value = columns.value(e);
      double weighted = rows.weights()[row] * value;
      if (weighted != 0) {
        double score = scores[row] + sigma * move * value;
        double term = weighted * loss.derivative(rows.labels()[row], score);
        first += term;
        scale += Math.abs(term);
        second += weighted * value * loss.curvature(rows.labels()[row], score);
      }
    }
    return new Derivatives(first, sigma * second, scale);
  }

  void move(int j, double length) {
    columns.addTo(j, sigma * length, scores);
    shift -= sigma * length * curvature.mean(j);
  }
}

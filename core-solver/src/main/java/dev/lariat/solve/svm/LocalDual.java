package dev.lariat.solve.svm;

import dev.lariat.base.matrix.ColumnBlock;

/**
 * The dual in the variables of some examples, with all others fixed: the work space of one step.
 * Each change of the shared vector counts σ times, as in Ma et al., "Adding vs. Averaging in
 * Distributed Primal-Dual Optimization". At σ = 1 this is the dual itself; at σ = K the changes of
 * K partitions can safely be added.
 */
final class LocalDual {
  final Examples examples;
  final RowTerms rows;
  final double[] alpha;
  final double[] shared;
  final double sigma;
  private final Regulariser regulariser;
  private Lagrangian dual;

  /** Works in place on both arrays. */
  LocalDual(Examples examples, Lagrangian dual, double[] alpha, double[] shared, double sigma) {
    this.examples = examples;
    this.rows = dual.rows().get();
    this.regulariser = dual.regulariser().get();
    this.dual = dual;
    this.alpha = alpha;
    this.shared = shared;
    this.sigma = sigma;
  }

  static double clip(double alpha) {
    return alpha < 0 ? 0 : alpha > 1 ? 1 : alpha;
  }

  /** The change of a variable that maximises slope · change − curvature · change²/2 in the box. */
  static double bestChange(double alpha, double slope, double curvature) {
    double change = slope == 0 ? 0 : slope / curvature;
    return change < -alpha ? -alpha : change > 1 - alpha ? 1 - alpha : change;
  }

  Lagrangian dual() {
    return dual;
  }

  void recentre(Lagrangian moved) {
    dual = moved;
  }

  /** The paper's Lᵢ, divided by the share cᵢ as the slopes are. */
  double curvature(int i) {
    return sigma * examples.curvature(i, dual) + rows.smoothing();
  }

  /** Margin minus signed score. The dual's slope along αᵢ is cᵢ(shortfall − γαᵢ). */
  double shortfall(int i) {
    double product =
        dual.linear() ? examples.block().dot(i, shared) / dual.ridge() : mapped(i, 0, shared);
    return examples.margins()[i] - examples.labels()[i] * (product + dual.intercept(shared));
  }

  /** The same where the shared vector has moved by scale · direction. */
  double shortfall(int i, double scale, double[] direction) {
    ColumnBlock block = examples.block();
    double product =
        dual.linear()
            ? (block.dot(i, shared) + scale * block.dot(i, direction)) / dual.ridge()
            : mapped(i, scale, direction);
    double intercept =
        dual.intercept(shared) + scale * dual.stiffness() * direction[direction.length - 1];
    return examples.margins()[i] - examples.labels()[i] * (product + intercept);
  }

  /** Makes the best change of αᵢ alone, given its shortfall, and returns the change. */
  double ascend(int i, double shortfall) {
    double change = bestChange(alpha[i], shortfall - rows.smoothing() * alpha[i], curvature(i));
    // The vector takes even a change that αᵢ rounds away: the model needs those digits, and the
    // certificate, which forms its own vector, charges only the square of the difference.
    move(i, change);
    return change;
  }

  void move(int i, double change) {
    if (change != 0) {
      alpha[i] += change;
      examples.addTo(i, sigma * change, shared);
    }
  }

  void moveTo(int i, double value) {
    move(i, value - alpha[i]);
    alpha[i] = value;
  }

  private double mapped(int i, double scale, double[] direction) {
    ColumnBlock block = examples.block();
    double inverse = 1 / dual.ridge();
    double sum = 0;
    for (int e = block.start(i), end = block.start(i + 1); e < end; e++) {
      int j = block.row(e);
      sum += block.value(e) * regulariser.primal(j, (shared[j] + scale * direction[j]) * inverse);
    }
    return sum;
  }
}

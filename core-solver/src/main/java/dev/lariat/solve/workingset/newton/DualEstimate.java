package dev.lariat.solve.workingset.newton;

import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import org.jspecify.annotations.Nullable;

/**
 * Curvatures for the rows where a loss is straight, as in a primal-dual Newton method. Far from its
 * corner, such a row tells a Newton model nothing. Where nearly all rows are far, as with large
 * residuals under the Huber loss, every step then ends at the first corner.
 *
 * <p>So each row keeps an estimate u of its slope at the optimum, and gets the curvature of the
 * secant from its score to the one where the slope is u. At u = 0 that is reweighted least squares,
 * which bounds the loss. As the steps confirm a row's slope, u nears it and the curvature vanishes.
 */
final class DualEstimate {
  /** The share of the way to its predicted slope that u goes, which keeps it inside its range. */
  private static final double PACE = 0.75;

  /**
   * The share of the way back to the slope that a failed step met. With the one above it was set on
   * a Huber loss of 3,000 × 300 with residuals of 1,000 δ, which they make three times faster.
   */
  private static final double BACK = 0.3;

  /** A score beyond which no slope changes any more. */
  private static final double FAR = 1e150;

  private final Loss loss;
  private final Targets targets;
  private final double[] weights;

  /** The estimates, per unit of weight. */
  private final double[] slopes;

  private DualEstimate(MeanLoss mean, Targets targets) {
    this.loss = mean.loss();
    this.targets = targets;
    this.weights = mean.weights();
    this.slopes = new double[weights.length];
  }

  /**
   * An estimate of 0, or null unless most of the weight lies where the loss is straight and rises.
   */
  static @Nullable DualEstimate ifNeeded(MeanLoss loss, Targets targets, Expansion at) {
    if (loss.quadratic() || !Double.isFinite(loss.loss().smoothness())) {
      return null;
    }
    double straight = 0;
    for (int i = 0; i < loss.rows(); i++) {
      straight += at.curvature()[i] == 0 && at.slopes()[i] != 0 ? loss.weights()[i] : 0;
    }
    return straight > 0.5 ? new DualEstimate(loss, targets) : null;
  }

  /**
   * Raises the curvatures of the straight rows. There the Fenchel gap is the secant's rise times
   * its run.
   */
  void raise(double[] curvature, Expansion at) {
    for (int i = 0; i < slopes.length; i++) {
      if (at.curvature()[i] == 0 && weights[i] > 0) {
        double rise = at.slopes()[i] / weights[i] - slopes[i];
        double gap =
            loss.fenchelGap(targets.labels()[i], at.scores()[i] + targets.offset(i), slopes[i]);
        if (gap > 0) {
          curvature[i] =
              Math.max(curvature[i], weights[i] * Math.min(loss.smoothness(), rise * rise / gap));
        }
      }
    }
  }

  /**
   * Learns from a step that a model with these curvatures proposed, whatever share of it was taken.
   */
  void update(Expansion from, double[] curvature, double[] moved, double length) {
    for (int i = 0; i < slopes.length; i++) {
      if (weights[i] > 0) {
        double label = targets.labels()[i];
        double predicted = (from.slopes()[i] + curvature[i] * moved[i]) / weights[i];
        predicted =
            Math.max(
                loss.derivative(label, -FAR), Math.min(loss.derivative(label, FAR), predicted));
        slopes[i] += PACE * length * (predicted - slopes[i]);
        if (length < 1) {
          // A row that the whole step would have taken past its corner is in doubt again.
          double met = loss.derivative(label, from.scores()[i] + targets.offset(i) + moved[i]);
          slopes[i] += BACK * (1 - length) * (met - slopes[i]);
        }
      }
    }
  }
}

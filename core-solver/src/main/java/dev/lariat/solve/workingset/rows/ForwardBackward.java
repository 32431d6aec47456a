package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;

/**
 * The proximal gradient step from x to u in the metric L·M, and the value of the model that it
 * minimises: the forward-backward envelope. The ridge term counts as part of the smooth function.
 */
final class ForwardBackward {
  /**
   * A point with the step from it.
   *
   * @param smooth the loss plus the ridge term at x, and {@code slope} their gradient
   * @param image M(x − u)
   * @param residual (x − u)ᵀM(x − u)
   * @param value the objective at x, bounds aside
   * @param interpolated whether the loss was only estimated, from the two ends of a step
   */
  record Point(
      double[] x,
      Evaluation loss,
      double smooth,
      double[] slope,
      double[] u,
      double[] image,
      double residual,
      double envelope,
      double value,
      boolean interpolated) {}

  private final RowRounds rounds;
  private final Penalty penalty;
  private final BlockMetric metric;
  private final HeadStep headStep;
  private final SmallBlockStep clusterStep;
  private final boolean ridge;
  private double lipschitz;

  ForwardBackward(
      RowRounds rounds, Penalty penalty, BlockMetric metric, double lipschitz, Workers workers) {
    this.rounds = rounds;
    this.penalty = penalty;
    this.metric = metric;
    this.headStep = new HeadStep(metric.head(), penalty, workers);
    this.clusterStep = new SmallBlockStep(metric.clusters(), penalty);
    this.lipschitz = lipschitz;
    boolean curved = false;
    for (int j = 0; j < penalty.size(); j++) {
      curved |= penalty.l2(j) > 0;
    }
    this.ridge = curved;
  }

  BlockMetric metric() {
    return metric;
  }

  Penalty penalty() {
    return penalty;
  }

  boolean hasRidge() {
    return ridge;
  }

  /** L, which should be the largest eigenvalue of M⁻¹ times the Hessian. */
  double lipschitz() {
    return lipschitz;
  }

  /** Points that were made before are out of date until they pass through {@link #at} again. */
  void setLipschitz(double value) {
    lipschitz = value;
  }

  /** Evaluates the loss at x, in one round. */
  Evaluation evaluate(String phase, double[] x) {
    return rounds.evaluate(phase, x);
  }

  /** The gradient of the smooth function. */
  private double[] slope(double[] x, Evaluation loss) {
    double[] slope = ridge ? loss.gradient().clone() : loss.gradient();
    for (int j = 0; ridge && j < x.length; j++) {
      slope[j] += penalty.l2(j) * x[j];
    }
    return slope;
  }

  /** The step from x, where the loss must be finite. */
  Point at(double[] x, Evaluation loss) {
    return at(x, loss, false);
  }

  /** A point on the line between two, with a cubic for the loss and a line for its gradient. */
  Point between(Point start, Point end, double share) {
    double[] move = Vectors.plus(end.x(), -1, start.x());
    double[] gradient = start.loss().gradient();
    double[] change = Vectors.plus(end.loss().gradient(), -1, gradient);
    double linear = Vectors.dot(gradient, move);
    double quadratic = Vectors.dot(change, move) / 2;
    double cubic = end.loss().value() - start.loss().value() - linear - quadratic;
    double value =
        start.loss().value() + share * (linear + share * (quadratic + (3 - 2 * share) * cubic));
    Evaluation loss =
        new Evaluation(start.loss().sums().withValue(value), Vectors.plus(gradient, share, change));
    return at(Vectors.plus(start.x(), share, move), loss, true);
  }

  /** The head's coefficients after a proximal Newton step on them alone. */
  double[] newtonOnHead(double[] x, Evaluation loss) {
    int[] head = metric.head().columns();
    return headStep.take(Vectors.pick(x, head), Vectors.pick(slope(x, loss), head), 1).u();
  }

  private Point at(double[] x, Evaluation loss, boolean interpolated) {
    double[] slope = slope(x, loss);
    double[] diagonal = metric.diagonal();
    double[] u = new double[x.length];
    double[] image = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      u[j] = penalty.step(j, x[j], loss.gradient()[j], lipschitz * diagonal[j] - penalty.l2(j));
      image[j] = diagonal[j] * (x[j] - u[j]);
    }
    clusterStep.take(x, slope, lipschitz, u);
    metric.clusters().times(Vectors.plus(x, -1, u), image);
    int[] head = metric.head().columns();
    HeadStep.Result step =
        headStep.take(Vectors.pick(x, head), Vectors.pick(slope, head), lipschitz);
    BlockMetric.place(head, step.u(), u);
    BlockMetric.place(head, step.image(), image);
    double residual = 0;
    double gain = 0;
    double squares = 0;
    double absolute = 0;
    for (int j = 0; j < x.length; j++) {
      double back = x[j] - u[j];
      residual += back * image[j];
      gain += slope[j] * back + penalty.l1(j) * (Math.abs(x[j]) - Math.abs(u[j]));
      squares += penalty.l2(j) * x[j] * x[j];
      absolute += penalty.l1(j) * Math.abs(x[j]);
    }
    double smooth = loss.value() + squares / 2;
    double envelope = smooth + absolute - gain + lipschitz / 2 * residual;
    return new Point(
        x, loss, smooth, slope, u, image, residual, envelope, smooth + absolute, interpolated);
  }

  boolean withinBounds(double[] x) {
    for (int j = 0; j < x.length; j++) {
      if (x[j] < penalty.lower(j) || x[j] > penalty.upper(j)) {
        return false;
      }
    }
    return true;
  }
}

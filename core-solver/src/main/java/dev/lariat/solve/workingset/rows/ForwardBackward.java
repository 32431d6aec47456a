package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import java.util.function.Function;

/**
 * The proximal gradient step from x to u in the metric L·M, and the value of the model that it
 * minimises: the forward-backward envelope. The ridge term counts as part of the smooth function.
 */
final class ForwardBackward {
  /** Sums over all rows that differ by this share cannot be told apart. */
  static final double ROUNDING = 1e-13;

  /** L is 1 for a head alone, and grows with the tail's entries per row. Steps hardly mind more. */
  static final double FIRST_LIPSCHITZ = 2;

  /**
   * A point with the step from it.
   *
   * @param smooth the loss plus the ridge term at x, and {@code slope} their gradient
   * @param back the move of {@link BlockMetric} that leads from u to x
   * @param image the metric times that move, and {@code residual} its squared length
   * @param drop by how much the envelope lies below the objective at x
   * @param value the objective at x, bounds aside
   * @param interpolated whether the loss was only estimated, from the two ends of a step
   */
  record Point(
      double[] x,
      Evaluation loss,
      double smooth,
      double[] slope,
      double[] u,
      double[] back,
      double[] image,
      double residual,
      double drop,
      double value,
      boolean interpolated) {}

  /** Takes a round to evaluate the loss. */
  private final Function<double[], Evaluation> rounds;

  private final Penalty penalty;
  private final BlockMetric metric;
  private final HeadStep headStep;
  private final FamilyStep familyStep;
  private final SmallBlockStep clusterStep;
  private final Workers workers;
  private final boolean ridge;
  private double lipschitz;

  ForwardBackward(
      Function<double[], Evaluation> rounds,
      Penalty penalty,
      BlockMetric metric,
      double lipschitz,
      Workers workers) {
    this.rounds = rounds;
    this.penalty = penalty;
    this.metric = metric;
    this.workers = workers;
    this.headStep = new HeadStep(metric.head(), penalty, workers);
    this.clusterStep = new SmallBlockStep(metric.clusters(), penalty);
    this.familyStep = new FamilyStep(metric, penalty);
    this.lipschitz = lipschitz;
    boolean curved = false;
    for (int j = 0; j < penalty.size(); j++) {
      curved |= penalty.l2(j) > 0;
    }
    this.ridge = curved;
  }

  /** The step for another loss and penalty. */
  ForwardBackward with(Function<double[], Evaluation> otherRounds, Penalty otherPenalty) {
    return new ForwardBackward(otherRounds, otherPenalty, metric, lipschitz, workers);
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
  Evaluation evaluate(double[] x) {
    return rounds.apply(x);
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

  /** Where this many times a proximal Newton step on the head alone leads from x. */
  double[] newtonOnHead(double[] x, Evaluation loss, double stretch) {
    int[] head = metric.head().columns();
    double[] start = Vectors.pick(x, head);
    double[] end = headStep.take(start, Vectors.pick(slope(x, loss), head), 1).u();
    return BlockMetric.place(
        head, Vectors.plus(start, stretch, Vectors.plus(end, -1, start)), x.clone());
  }

  private Point at(double[] x, Evaluation loss, boolean interpolated) {
    double[] slope = slope(x, loss);
    double[] diagonal = metric.diagonal();
    double[] moves = familyStep.take(x, slope, lipschitz);
    double[] from = x.clone();
    metric.flats().families().spread(moves, 0, from);
    double[] u = new double[x.length];
    double[] back = new double[x.length + moves.length];
    double[] image = new double[back.length];
    for (int j = 0; j < x.length; j++) {
      double l2 = penalty.l2(j);
      u[j] = penalty.step(j, from[j], slope[j] - l2 * from[j], lipschitz * diagonal[j] - l2);
    }
    clusterStep.take(from, slope, lipschitz, u);
    for (int j = 0; j < x.length; j++) {
      back[j] = from[j] - u[j];
      image[j] = diagonal[j] * back[j];
    }
    metric.clusters().times(back, image);
    for (int f = 0; f < moves.length; f++) {
      back[x.length + f] = -moves[f];
      image[x.length + f] = -moves[f] * metric.flats().curvatures()[f];
    }
    int[] head = metric.head().columns();
    double[] start = Vectors.pick(from, head);
    HeadStep.Result step = headStep.take(start, Vectors.pick(slope, head), lipschitz);
    BlockMetric.place(head, step.u(), u);
    BlockMetric.place(head, Vectors.plus(start, -1, step.u()), back);
    BlockMetric.place(head, step.image(), image);
    double residual = Vectors.dot(back, image);
    double gain = 0;
    double squares = 0;
    double absolute = 0;
    for (int j = 0; j < x.length; j++) {
      gain += slope[j] * (x[j] - u[j]) + penalty.l1(j) * (Math.abs(x[j]) - Math.abs(u[j]));
      squares += penalty.l2(j) * x[j] * x[j];
      absolute += penalty.l1(j) * Math.abs(x[j]);
    }
    double smooth = loss.value() + squares / 2;
    double drop = gain - lipschitz / 2 * residual;
    return new Point(
        x, loss, smooth, slope, u, back, image, residual, drop, smooth + absolute, interpolated);
  }

  /**
   * How far the smooth function at the end lies above its tangent at the start. The gradients tell
   * it where the values agree with them to their own rounding.
   */
  static double bend(Point start, Point end) {
    double linear = 0;
    double quadratic = 0;
    for (int j = 0; j < start.x().length; j++) {
      double move = end.x()[j] - start.x()[j];
      linear += move * start.slope()[j];
      quadratic += move * (end.slope()[j] - start.slope()[j]) / 2;
    }
    double byValues = end.smooth() - start.smooth() - linear;
    return Math.abs(byValues - quadratic) <= ROUNDING * Math.abs(start.smooth())
        ? quadratic
        : byValues;
  }

  /** The change of the envelope, which stays accurate far below the rounding of its values. */
  double rise(Point start, Point end) {
    double linear = 0;
    for (int j = 0; j < start.x().length; j++) {
      double from = start.x()[j];
      double to = end.x()[j];
      linear += (to - from) * start.slope()[j] + penalty.l1(j) * (Math.abs(to) - Math.abs(from));
    }
    return linear + bend(start, end) + start.drop() - end.drop();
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

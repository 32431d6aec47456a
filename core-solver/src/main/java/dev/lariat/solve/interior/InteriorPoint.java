package dev.lariat.solve.interior;

import dev.lariat.base.blas.Cholesky;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.interior.Barrier.Aim;
import dev.lariat.solve.interior.Barrier.Point;
import dev.lariat.solve.interior.BarrierStep.Normal;
import dev.lariat.solve.interior.BarrierStep.Trial;
import java.util.Arrays;

/**
 * Solves min over p, max over q of φ(p) + q·(M·p + b) − ψ(q) by Mehrotra's predictor-corrector
 * method ("On the Implementation of a Primal-Dual Interior Point Method"). φ and ψ are {@link
 * Terms}. The variables p stay with their columns in the partitions. The driver holds q, which has
 * an entry per row, and solves the normal equations in it: each partition sends M·W·Mᵀ of its own
 * columns. An iteration takes three rounds, and some 10 to 40 suffice whatever the scales. It
 * proves nothing: the caller's certificate judges the result.
 */
public final class InteriorPoint {
  /** The rounds that must be left for it to begin. */
  public static final int LEAST_ROUNDS = 6;

  /** Factoring so many rows takes about 0.1 s per iteration. */
  private static final int MOST_ROWS = 2500;

  /** The most that the partitions' matrices may take together. */
  private static final long MOST_BYTES = 256L << 20;

  private static final int MOST_ITERATIONS = 80;

  /** A step goes this share of the way to the first bound. */
  private static final double STEP_SHARE = 0.995;

  /**
   * The products aim at this share of the tolerance. Below it, rounding would only spoil the
   * equations.
   */
  private static final double SPARE = 0.05;

  /** The most iterations that mend the equations once the products are small enough. */
  private static final int MOST_REFINEMENTS = 4;

  private static final double RIDGE = 1e-15;

  private final Run run;
  private final Partitions partitions;
  private final BarrierStep steps;
  private final Terms terms;
  private final Barrier barrier;
  private final boolean shifted;
  private final Cholesky cholesky = new Cholesky(RIDGE);
  private Point point;

  /** The last point that was still far from the goal. */
  private Point earlier;

  private double shift;

  /**
   * Prepares a problem.
   *
   * @param terms ψ
   * @param shifted whether b is a free number on every row, so that Σq = 0; otherwise it is 0
   * @param firstProduct about the objective's size per bound
   */
  public InteriorPoint(
      Run run,
      Partitions partitions,
      Share.Source source,
      Terms terms,
      boolean shifted,
      double firstProduct) {
    this.run = run;
    this.partitions = partitions;
    this.steps = new BarrierStep(source, firstProduct);
    this.terms = terms;
    this.barrier = new Barrier(terms, firstProduct);
    this.shifted = shifted;
    this.point = barrier.start();
    this.earlier = point;
  }

  /** Whether the normal equations of these partitions are small enough for the driver. */
  public static boolean fits(Partitions partitions) {
    long rows = partitions.rows();
    return rows <= MOST_ROWS && 4 * rows * rows * partitions.count() <= MOST_BYTES;
  }

  /**
   * Iterates until the relative gap seems below the tolerance, or only two rounds are left. Each
   * state's x is then p.
   *
   * @param entry sets the ids of a partition's state
   */
  public void solve(Step<Reply.None> entry, double tolerance) {
    double length = 0;
    int refinements = 0;
    double mean = steps.firstProduct();
    for (int iteration = 0; ; iteration++) {
      double[] shared = barrier.variables(point);
      Exchange<Normal> normal;
      try (Shared<double[]> sent = partitions.share(shared)) {
        normal =
            run.exchange(
                partitions,
                "assemble",
                steps.assemble(iteration == 0 ? entry : null, length, sent, mean));
      }
      double products = normal.total(Normal::products) + barrier.products(point);
      double value =
          normal.total(Normal::value)
              + Vectors.dot(shared, normal.sums().get(0))
              - terms.value(shared);
      double goal = Math.max(tolerance, 1e-14) * Math.abs(value);
      long bounds = normal.count(Normal::bounds) + barrier.bounds(point);
      Iteration next = new Iteration(normal, products, mean);
      earlier = products > 10 * goal ? point : earlier;
      boolean small = !(products > 4 * SPARE * goal);
      if ((small
              && (next.infeasibility(products / bounds) < goal / 2
                  || refinements++ == MOST_REFINEMENTS))
          || iteration == MOST_ITERATIONS
          || run.limit(LEAST_ROUNDS - 1).isPresent()) {
        return;
      }
      length = next.take(SPARE * goal, bounds);
      if (!(length > 1e-6)) {
        return;
      }
      mean = products / bounds;
    }
  }

  /** One factorisation, and the two steps that use it. */
  private final class Iteration {
    private final Exchange<Normal> normal;
    private final double products;

    /** The mean product by which the partitions damped their matrices. */
    private final double damping;

    private final Barrier.Newton newton;
    private final double[] weights;
    private final double[] perShift;
    private double shiftChange;

    Iteration(Exchange<Normal> normal, double products, double damping) {
      this.normal = normal;
      this.products = products;
      this.damping = damping;
      double[] gradient = Vectors.plus(new double[terms.size()], -1, normal.sums().get(0));
      Vectors.shift(gradient, -shift);
      this.newton = barrier.new Newton(point, gradient, damping);
      this.weights = newton.weights();
      double[] matrix = new double[normal.replies().get(0).matrix().length];
      normal.replies().forEach(reply -> Vectors.add(matrix, 1, reply.matrix()));
      cholesky.clear();
      // A fixed entry of q gets a row of the identity.
      cholesky.append(
          weights.length,
          (i, out, at) -> {
            for (int k = 0, from = i * (i + 1) / 2; k <= i; k++) {
              out[at + k] = weights[i] > 0 && weights[k] > 0 ? matrix[from + k] : 0;
            }
            out[at + i] += weights[i] > 0 ? 1 / weights[i] : 1;
          });
      this.perShift = new double[weights.length];
      Arrays.setAll(perShift, i -> shifted && weights[i] > 0 ? 1 : 0);
      cholesky.solve(perShift);
    }

    /** About what the unmet equations of q add to the gap. */
    double infeasibility(double mean) {
      double[] drift = newton.drift(new Aim(mean, null));
      double sum = 0;
      for (int i = 0; i < drift.length; i++) {
        sum += terms.l2()[i] > 0 && weights[i] > 0 ? drift[i] * drift[i] / weights[i] / 2 : 0;
      }
      return sum;
    }

    /** Moves q and b, and returns the length by which the partitions must follow. */
    double take(double leastProducts, long bounds) {
      Point predicted = step(Aim.ZERO, normal.sums().get(1));
      Exchange<Trial> trial;
      try (Shared<double[]> sent = partitions.share(barrier.variables(predicted))) {
        trial = run.exchange(partitions, "predict", steps.predict(sent, damping));
      }
      double length =
          1 / Math.max(1, Math.max(trial.max(Trial::tightness), newton.tightness(predicted)));
      double secondOrder = trial.total(Trial::secondOrder) + barrier.secondOrder(predicted);
      double left = Math.min(1, Math.max(0, 1 - length + length * length * secondOrder / products));
      double target =
          Math.max(leastProducts, Math.max(1e-4, left * left * left) * products) / bounds;
      // The drift is linear in the target.
      Point step =
          step(
              new Aim(target, predicted),
              Vectors.extrapolate(trial.sums().get(0), -target / damping, trial.sums().get(1)));
      try (Shared<double[]> sent = partitions.share(barrier.variables(step))) {
        trial = run.exchange(partitions, "correct", steps.correct(sent, damping, target));
      }
      length =
          Math.min(1, STEP_SHARE / Math.max(trial.max(Trial::tightness), newton.tightness(step)));
      if (length > 1e-6) {
        point = point.plus(length, step);
        shift += length * shiftChange;
      }
      return length;
    }

    /** Solves (1/weights + M·W·Mᵀ)·Δq = drift/weights + M·(drift of p) + Δb. */
    private Point step(Aim aim, double[] driftProduct) {
      double[] drift = newton.drift(aim);
      double[] change = new double[drift.length];
      Arrays.setAll(change, i -> weights[i] > 0 ? drift[i] / weights[i] + driftProduct[i] : 0);
      cholesky.solve(change);
      shiftChange =
          shifted
              ? -(Vectors.sum(barrier.variables(point)) + Vectors.sum(change))
                  / Vectors.sum(perShift)
              : 0;
      Vectors.add(change, shiftChange, perShift);
      return newton.stepBy(aim, change);
    }
  }

  /** Puts each p that is at a bound or kink exactly on it, in a round, and returns M·p. */
  public double[] round() {
    return run.exchange(partitions, "settle", steps.round()).sums().get(0);
  }

  /** q, strictly inside its bounds. */
  public double[] shared() {
    return barrier.variables(point);
  }

  /** q, with what is at a bound or kink exactly on it. */
  public double[] roundedShared() {
    return barrier.rounded(point, earlier);
  }

  /** b. */
  public double shift() {
    return shift;
  }
}

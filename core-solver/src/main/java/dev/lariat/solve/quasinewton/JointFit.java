package dev.lariat.solve.quasinewton;

import dev.lariat.base.Heap;
import dev.lariat.base.Workers;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.JointLoss;
import dev.lariat.objective.loss.JointLoss.Evaluation;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Run;
import java.util.Arrays;

/**
 * What all parts of the solver work with.
 *
 * @param centred whether a shift of an output's scores is free: there is an intercept to undo it,
 *     or the loss ignores it
 */
record JointFit(
    Run run,
    JointLoss loss,
    ColumnRules rules,
    Shared<Strata> strata,
    Workers workers,
    boolean centred)
    implements AutoCloseable {
  /** The driver holds about so many matrices of scores at once. */
  private static final int SCORE_MATRICES = 9;

  /** A model by its intercepts, on centred columns, and the loss at its scores. */
  record Point(double[] intercepts, Evaluation loss) {}

  static JointFit of(Run run) {
    Problem problem = run.problem();
    Workers workers = new Workers(run.settings().threads());
    JointLoss loss = JointLoss.of(problem.family(), problem.targets(), workers);
    long scores = (long) loss.outputs() * problem.targets().rows();
    String job =
        "holding " + loss.outputs() + " scores for each of " + Heap.rows(loss.weights().length);
    WrongCallException.require(
        scores < Integer.MAX_VALUE - 8, job + " exceeds an array: use --multiclass ovr");
    Heap.requireOnDriver(8 * SCORE_MATRICES * scores, job);
    boolean centred = problem.intercept() || problem.family().survival();
    ColumnRules rules = ColumnRules.of(run, loss.weights(), centred);
    Strata strata = Strata.of(problem.targets());
    Shared<Strata> shared =
        strata.rows().length == 0 ? new Shared.Inline<>(strata) : run.partitions().share(strata);
    return new JointFit(run, loss, rules, shared, workers, centred);
  }

  @Override
  public void close() {
    rules.close();
    strata.close();
  }

  int outputs() {
    return loss.outputs();
  }

  int rows() {
    return loss.weights().length;
  }

  boolean hasIntercepts() {
    return run.problem().intercept() && !run.problem().family().survival();
  }

  boolean grouped() {
    return grouped(rules.shape());
  }

  /** Whether a norm ties each feature's outputs together. */
  static boolean grouped(PenaltyShape shape) {
    return shape.variant().groupClasses() && shape.l1Ratio() > 0;
  }

  /** The best model without coefficients. */
  Point nullModel() {
    return at(
        new double[outputs()][rows()],
        hasIntercepts() ? loss.nullIntercepts() : new double[outputs()]);
  }

  /** The model with these products A·x, which the caller gives up. */
  Point at(double[][] products, double[] intercepts) {
    for (int k = 0; k < products.length; k++) {
      Vectors.shift(products[k], intercepts[k]);
    }
    return new Point(intercepts, loss.evaluate(products, null));
  }

  /** The loss's derivatives by the intercepts, which are 0 if there are none. */
  double[] interceptGradient(Evaluation at) {
    return hasIntercepts() ? at.sums() : new double[outputs()];
  }

  double[][] curvature(Evaluation at, double damping) {
    double[][] curvature = new double[outputs()][];
    byOutput().run(curvature.length, k -> curvature[k] = loss.curvature(at, k, damping));
    return curvature;
  }

  /** Threads for one pass over every output's rows, if that is worth waking them. */
  Workers byOutput() {
    return outputs() * rows() < 1 << 17 ? Workers.SERIAL : workers;
  }

  static double dot(double[][] left, double[][] right) {
    double[] sums = new double[left.length];
    Arrays.setAll(sums, k -> Vectors.dot(left[k], right[k]));
    return Vectors.sum(sums);
  }
}

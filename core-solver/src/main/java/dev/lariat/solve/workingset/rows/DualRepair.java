package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Improves the dual point alone, by moving the coefficients whose gradient it is.
 *
 * <p>The gap is of first order in the largest violation of a constraint |gⱼ| ≤ l1, but only in the
 * mean of their slacks, and the worst column violates hundreds of times as much as the typical one.
 * The nearest θ that keeps the constraints, each with a margin, is the gradient at the solution of
 * the same problem with the L1 term centred on the present coefficients. Most columns then stay
 * where they are, so the solver's own steps converge much faster than on the problem itself. The
 * head keeps its own L1 term, since its exact step is slow with many columns at a kink.
 */
final class DualRepair {
  /** The margins would cost this share of the goal, if every column came to lie on its own. */
  private static final double MARGINS = 0.3;

  /**
   * Where there are families, the head is cut down to so many columns. A head's column cannot give
   * way inwards, so a flat direction through it must be followed to its end.
   */
  private static final int HEAD = 256;

  /** With fewer columns, few flat directions leave the head, and the whole head is much better. */
  private static final int LARGE_SET = 1 << 18;

  /**
   * With fewer columns the solver's own steps are about as fast, so a repair waits as for ridge.
   */
  static final int SMALL_SET = 1 << 14;

  /** It then also ends early. */
  private static final int SMALL_SET_ROUNDS = 6;

  /** The metric overstates the curvature by about this factor, through its floor. */
  private static final double HEAD_STRETCH = 1.25;

  /** A step on the head upsets the tail a little. So many steps pass before the next try. */
  private static final int STEPS_BETWEEN = 2;

  /** A repair ends after so many rounds in a row that gain little. */
  private static final int IDLE_ROUNDS = 24;

  /** So many are enough where the gap hardly moves at all, or no constraint is to be met. */
  private static final int STILL_ROUNDS = 3;

  /** With a ridge term, the steps on the head shrink the gap by about this factor. */
  private static final double RIDGE_GAIN = 80;

  private final ForwardBackward model;
  private final Point primal;
  private final double goal;
  private final int[] head;
  private final double[] origin;
  private final ForwardBackward centred;
  private final QuasiNewton steps = new QuasiNewton();
  private @Nullable Point point;

  /** The last point that a round found to have a finite gap. */
  private DualCandidate last;

  private double lowest = Double.POSITIVE_INFINITY;
  private double before = Double.POSITIVE_INFINITY;
  private int idle;
  private int still;
  private int taken;
  private int wait;

  /**
   * Starts from the point, whose loss must not be interpolated.
   *
   * @param rounds takes a round to evaluate the loss
   */
  DualRepair(
      Function<double[], Evaluation> rounds,
      ForwardBackward model,
      Point primal,
      double[] entries,
      double goal) {
    this.model = model;
    this.primal = primal;
    this.goal = goal;
    BlockMetric metric = metric(model);
    this.head = metric.head().columns();
    this.last = DualCandidate.of(model, primal);
    double[] centre = BlockMetric.place(head, new double[head.length], primal.u().clone());
    this.origin = BlockMetric.place(head, new double[head.length], primal.x().clone());
    this.centred =
        model.with(
            move -> {
              double[] x = Vectors.plus(origin, 1, move);
              Evaluation loss = rounds.apply(x);
              DualCandidate next = DualCandidate.at(model, primal, x, loss);
              last = Double.isFinite(next.gap()) ? next : last;
              return loss;
            },
            model.hasRidge()
                ? model.penalty()
                : model.penalty().from(centre, narrowed(model.penalty(), primal, entries, goal)),
            metric);
  }

  private static BlockMetric metric(ForwardBackward model) {
    BlockMetric own = model.metric();
    if (model.hasRidge() || own.flats().count() == 0 || own.diagonal().length < LARGE_SET) {
      return own;
    }
    HeadBlock head = own.head().largest(HEAD, model.penalty()::free);
    return new BlockMetric(head, own.clusters(), own.diagonal(), own.flats());
  }

  /** A column's error grows with the root of its entries, and so does its margin. */
  private static double[] narrowed(Penalty penalty, Point primal, double[] entries, double goal) {
    double cost = 0;
    for (int j = 0; j < entries.length; j++) {
      cost += penalty.l1(j) * Math.sqrt(entries[j]) * Math.abs(primal.u()[j]);
    }
    double[] l1 = new double[entries.length];
    for (int j = 0; j < l1.length; j++) {
      double margin = cost > 0 ? Math.sqrt(entries[j]) * MARGINS * goal / cost : 0;
      l1[j] = penalty.l1(j) * (1 - Math.min(0.5, margin));
    }
    return l1;
  }

  /** The lowest goal that a repair from this point is likely to meet. */
  static double reach(ForwardBackward model, Point point) {
    if (model.hasRidge()) {
      return DualCandidate.of(model, point).gap() / RIDGE_GAIN;
    }
    Penalty penalty = model.penalty();
    int[] head = model.metric().head().columns();
    double[] u = BlockMetric.place(head, new double[head.length], point.u().clone());
    double slack = 0;
    for (int j = 0; j < u.length; j++) {
      slack +=
          penalty.smoothAt(j, u[j])
              ? Math.abs(u[j] * (point.slope()[j] + penalty.derivative(j, u[j])))
              : 0;
    }
    double reach = slack + 4 * model.lipschitz() * point.residual();
    return u.length < SMALL_SET
        ? Math.max(reach, DualCandidate.of(model, point).gap() / RIDGE_GAIN)
        : reach;
  }

  /** Whether more rounds are likely to gain. */
  boolean gaining() {
    boolean spent = origin.length < SMALL_SET && taken >= SMALL_SET_ROUNDS;
    return !spent && idle < IDLE_ROUNDS && (model.hasRidge() ? idle : still) < STILL_ROUNDS;
  }

  /**
   * Takes one round. The head's errors are by far the largest, but one Newton step removes them, so
   * that is left for when the tail is in order, or for the {@code closing} round. With a ridge term
   * there are no constraints, and every round is such a step.
   */
  DualCandidate next(boolean closing) {
    double tail = model.hasRidge() ? last.gap() : gapWithoutHead();
    idle = tail < 0.9 * lowest ? 0 : idle + 1;
    still = Math.abs(tail - before) < 0.002 * tail ? still + 1 : 0;
    before = tail;
    taken++;
    lowest = Math.min(lowest, tail);
    if (model.hasRidge() || closing || (wait <= 0 && tail <= goal)) {
      wait = STEPS_BETWEEN;
      double[] move = Vectors.plus(last.x(), -1, origin);
      double[] start = Vectors.pick(move, head);
      double[] step = Vectors.plus(centred.newtonOnHead(move, last.loss()), -1, start);
      centred.evaluate(BlockMetric.place(head, Vectors.plus(start, HEAD_STRETCH, step), move));
    } else {
      wait--;
      point =
          steps.step(
              centred,
              point != null
                  ? point
                  : centred.at(Vectors.plus(primal.x(), -1, origin), primal.loss()));
    }
    return last;
  }

  /** The last gap, as if the head's gradient were just right. */
  private double gapWithoutHead() {
    double[] gradient = last.loss().gradient().clone();
    Penalty penalty = model.penalty();
    for (int j : head) {
      double u = primal.u()[j];
      gradient[j] =
          penalty.smoothAt(j, u)
              ? -penalty.derivative(j, u)
              : PenaltyGap.pressesOnBound(penalty, j, u, -gradient[j])
                  ? gradient[j]
                  : -Math.signum(u) * penalty.l1(j);
    }
    Evaluation loss = new Evaluation(last.loss().sums(), gradient);
    return DualCandidate.at(model, primal, primal.x(), loss).gap();
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The repair without a ridge term.
 *
 * <p>The gap is of first order in the largest violation of a constraint |gⱼ| ≤ l1, but only in the
 * mean of their slacks, and the worst column violates hundreds of times as much as the typical one.
 * The nearest θ that keeps the constraints, each with a margin, is the gradient at the solution of
 * the same problem with the L1 term centred on the present coefficients. Most columns then stay
 * where they are, and a flat direction soon meets one that gives way inwards. So the solver's own
 * steps converge faster than on the problem itself. They leave the slack as it is, or raise it.
 */
final class DualProjection implements DualRepair {
  /** About so many rounds meet the goal. */
  static final int USUAL_ROUNDS = 20;

  /** The margins would cost this share of the goal, if every column came to lie on its own. */
  private static final double MARGINS = 0.3;

  /** So many columns of the head are exact, where there are families. */
  private static final int EXACT = 256;

  /** A step on the head upsets the tail a little. So many steps pass before the next try. */
  private static final int STEPS_BETWEEN = 2;

  /** It ends after so many rounds in a row that gain little. */
  private static final int IDLE_ROUNDS = 24;

  /** The slack rises in so many rounds, and has about its final size after as many more. */
  private static final int FIRST_ROUNDS = 4;

  private final ForwardBackward model;
  private final Point primal;
  private final double goal;
  private final int[] exact;
  private final double[] origin;
  private final ForwardBackward centred;
  private final QuasiNewton steps = new QuasiNewton();
  private @Nullable Point point;

  /** The last point that a round found to have a finite gap. */
  private DualCandidate last;

  /** The first move, until a round has evaluated it. */
  private double @Nullable [] first;

  // The gap after a step on the head; and the same if no constraint were broken.
  private double tail = Double.POSITIVE_INFINITY;
  private double slack;

  private double lowestTail = Double.POSITIVE_INFINITY;
  private double lowestSlack;
  private int idle;
  private int taken;
  private int wait;

  /**
   * @param rounds takes a round to evaluate the loss
   * @param primal the model's point, whose loss must not be interpolated
   * @param start the coefficients whose gradient is to be projected
   */
  DualProjection(
      Function<double[], Evaluation> rounds,
      ForwardBackward model,
      Point primal,
      double[] start,
      double[] entries,
      double goal) {
    this.model = model;
    this.primal = primal;
    this.goal = goal;
    this.exact = exact(model);
    this.last = DualCandidate.of(model, primal);
    this.origin = BlockMetric.place(exact, new double[exact.length], start.clone());
    this.first = Vectors.plus(start, -1, origin);
    double[] centre = BlockMetric.place(exact, new double[exact.length], primal.u().clone());
    this.centred =
        model.with(
            move -> {
              double[] x = Vectors.plus(origin, 1, move);
              Evaluation loss = rounds.apply(x);
              DualCandidate next = DualCandidate.at(model, primal, x, loss);
              last = Double.isFinite(next.gap()) ? next : last;
              return loss;
            },
            model.penalty().from(centre, narrowed(model.penalty(), primal, entries, goal)));
  }

  /**
   * The columns that keep their own L1 term, and so end without slack. The most frequent ones must,
   * since their errors are by far the largest. But such a column cannot give way, and a family
   * through it has to be followed to its end.
   */
  static int[] exact(ForwardBackward model) {
    BlockMetric metric = model.metric();
    return metric.flats().count() == 0
        ? metric.head().columns()
        : metric.head().largest(EXACT, model.penalty()::free);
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

  @Override
  public boolean promising() {
    boolean onlySlack = slack > goal && tail < 1.2 * slack;
    boolean tooSlack = taken >= 2 * FIRST_ROUNDS && lowestSlack > 1.1 * goal;
    return idle < IDLE_ROUNDS && !onlySlack && !tooSlack;
  }

  /**
   * One Newton step removes the head's errors, so that is left for when the tail is in order, or
   * for the closing round.
   */
  @Override
  public DualCandidate next(boolean closing) {
    if (closing || (wait <= 0 && tail <= goal)) {
      wait = STEPS_BETWEEN;
      centred.evaluate(centred.newtonOnHead(move(), last.loss(), HEAD_STRETCH));
    } else if (first != null) {
      centred.evaluate(first);
    } else {
      wait--;
      point = steps.step(centred, point != null ? point : centred.at(move(), last.loss()));
    }
    first = null;
    judge();
    return last;
  }

  private double[] move() {
    return Vectors.plus(last.x(), -1, origin);
  }

  private void judge() {
    Penalty penalty = model.penalty();
    double[] gradient = last.loss().gradient().clone();
    for (int j : model.metric().head().columns()) {
      gradient[j] = allowed(j, gradient[j]);
    }
    for (int j : exact) {
      double u = primal.u()[j];
      gradient[j] = penalty.smoothAt(j, u) ? -penalty.derivative(j, u) : gradient[j];
    }
    tail = gap(gradient);
    for (int j = 0; j < gradient.length; j++) {
      gradient[j] = allowed(j, gradient[j]);
    }
    slack = gap(gradient);
    idle = tail < 0.9 * lowestTail ? 0 : idle + 1;
    lowestTail = Math.min(lowestTail, tail);
    lowestSlack = ++taken <= FIRST_ROUNDS ? slack : Math.min(lowestSlack, slack);
  }

  /** The nearest gradient that keeps the column's constraint. */
  private double allowed(int j, double gradient) {
    Penalty penalty = model.penalty();
    double l1 = penalty.l1(j);
    return Math.abs(gradient) <= l1
            || PenaltyGap.pressesOnBound(penalty, j, primal.u()[j], -gradient)
        ? gradient
        : Math.copySign(l1, gradient);
  }

  private double gap(double[] gradient) {
    Evaluation loss = new Evaluation(last.loss().sums(), gradient);
    return DualCandidate.at(model, primal, primal.x(), loss).gap();
  }
}

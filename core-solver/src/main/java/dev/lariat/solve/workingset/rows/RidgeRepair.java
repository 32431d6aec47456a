package dev.lariat.solve.workingset.rows;

import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;
import java.util.function.Function;

/**
 * The repair with a ridge term. There are no constraints then, and the gap comes from the squared
 * errors of the gradient. The head's are by far the largest, so each round is a Newton step on it.
 */
final class RidgeRepair implements DualRepair {
  /** The steps shrink the gap by about this factor. */
  static final double GAIN = 80;

  /** It ends after so many rounds in a row that gain little. */
  private static final int IDLE_ROUNDS = 3;

  private final Function<double[], Evaluation> rounds;
  private final ForwardBackward model;
  private final Point primal;
  private DualCandidate last;
  private double lowest;
  private int idle;

  /** The point's loss must not be interpolated. */
  RidgeRepair(Function<double[], Evaluation> rounds, ForwardBackward model, Point primal) {
    this.rounds = rounds;
    this.model = model;
    this.primal = primal;
    this.last = DualCandidate.of(model, primal);
    this.lowest = last.gap();
  }

  @Override
  public DualCandidate next(boolean closing) {
    double[] x = model.newtonOnHead(last.x(), last.loss(), HEAD_STRETCH);
    DualCandidate next = DualCandidate.at(model, primal, x, rounds.apply(x));
    last = Double.isFinite(next.gap()) ? next : last;
    idle = last.gap() < 0.9 * lowest ? 0 : idle + 1;
    lowest = Math.min(lowest, last.gap());
    return last;
  }

  @Override
  public boolean promising() {
    return idle < IDLE_ROUNDS;
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.solve.workingset.rows.ForwardBackward.Point;
import dev.lariat.solve.workingset.rows.RowRounds.Evaluation;

/**
 * L-BFGS on the residual of the proximal step, the move from u to x, guarded by the
 * forward-backward envelope. This is PANOC (Stella, Themelis, Sopasakis and Patrinos, "A simple and
 * efficient algorithm for nonlinear model predictive control"), but its line search costs no round:
 * the loss along a step is interpolated from the step's two ends. While signs are still changing,
 * about every other step overshoots a kink.
 */
final class QuasiNewton {
  /** The shares of a step that the line search tries. */
  private static final double[] LENGTHS = {0.5, 0.2, 0.08, 0.03, 0.01, 0.003};

  /** Where the envelope no longer tells, a step may raise the residual by this factor. */
  private static final double NOISY_RISE = 16;

  /** After a plain step has met too much curvature, L grows by a factor between these. */
  private static final double LEAST_GROWTH = 2;

  private static final double MOST_GROWTH = 16;

  /** The pairs are dropped when so many of their line searches in a row found no lower point. */
  private static final int MOST_MISSES = 2;

  private final SecantHistory history = new SecantHistory();

  /** Whether the last step failed, so that the next is the plain proximal one. */
  private boolean failed;

  private int misses;

  void forgetIfLarge() {
    if (history.isLarge()) {
      history.clear();
    }
  }

  /** Spends one round, and returns the point to stand at: a new one, or the same if that failed. */
  Point step(ForwardBackward model, Point current) {
    if (failed && current.interpolated()) {
      return model.at(current.x(), model.evaluate(current.x()));
    }
    BlockMetric metric = model.metric();
    boolean plain = failed || history.isEmpty();
    double[] move =
        Vectors.plus(
            new double[current.back().length],
            -1,
            plain ? current.back() : history.solve(metric, current.back(), current.image()));
    double[] x = plain ? current.u() : metric.moved(current.x(), move);
    Evaluation loss = model.evaluate(x);
    failed = true;
    if (!Double.isFinite(loss.value() + Vectors.sum(loss.gradient()))) {
      return plain ? shorten(model, current, MOST_GROWTH) : current;
    }
    Point next = model.at(x, loss);
    double[] image = metric.times(move);
    double allowed = model.lipschitz() / 2 * Vectors.dot(move, image);
    double met = ForwardBackward.bend(current, next);
    // The gradient is rounded too, and the change of the loss along the move with it.
    double rounding =
        ForwardBackward.ROUNDING * Math.sqrt(allowed) * Math.sqrt(Math.abs(current.smooth()));
    if (met > allowed + rounding) {
      // The envelope bounds the objective only while L bounds the curvature.
      return plain ? shorten(model, current, 1.2 * met / allowed) : current;
    }
    double[] change = Vectors.plus(next.back(), -1, current.back());
    history.add(metric, move, image, change, Vectors.plus(next.image(), -1, current.image()));
    boolean whole = better(model.rise(current, next), rounding, next, current);
    Point best = whole ? next : search(model, current, next);
    failed = best.x() == current.x();
    misses = plain ? misses : failed ? misses + 1 : 0;
    if (misses == MOST_MISSES) {
      misses = 0;
      history.clear();
    }
    return failed && plain ? shorten(model, current, LEAST_GROWTH) : best;
  }

  private Point shorten(ForwardBackward model, Point current, double growth) {
    if (current.interpolated()) {
      return current;
    }
    double factor = growth < MOST_GROWTH ? Math.max(LEAST_GROWTH, growth) : MOST_GROWTH;
    model.setLipschitz(factor * model.lipschitz());
    history.clear();
    return model.at(current.x(), current.loss());
  }

  private static boolean better(double rise, double rounding, Point next, Point current) {
    return rise < -rounding
        || (rise <= rounding && !(next.residual() > NOISY_RISE * current.residual()));
  }

  /** The lowest point on the way, or the start if none is lower. */
  private static Point search(ForwardBackward model, Point start, Point end) {
    Point best = start;
    double lowest = 0;
    for (double length : LENGTHS) {
      Point trial = model.between(start, end, length);
      double rise = model.rise(start, trial);
      if (rise < lowest) {
        lowest = rise;
        best = trial;
      } else if (best.x() != start.x()) {
        break;
      }
    }
    return best;
  }

  /**
   * Follows a change of the working set or of the penalty.
   *
   * @param origins for each column its former position, or −1
   * @param sameMetric whether the metric is as before on the columns that stay
   */
  void follow(int[] origins, int families, boolean sameMetric) {
    if (sameMetric) {
      history.follow(origins, families);
    } else {
      history.clear();
    }
  }
}

package dev.lariat.solve.interior;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Variables strictly inside their bounds, with a multiplier for each bound. A variable whose range
 * holds the kink of an l1 term is the difference of two pieces, so that every piece has a smooth
 * cost. Given the gradient g that the rest of the problem exerts, a Newton step on the central path
 * is Δt = drift − weight · Δg.
 */
final class Barrier {
  /** A variable far from any bound is damped as if it had one this many of its sizes away. */
  private static final double FREEDOM = 100;

  /** The pieces' values and multipliers, or changes of them. */
  record Point(double[] values, double[] below, double[] above) {
    Point(int size) {
      this(new double[size], new double[size], new double[size]);
    }

    Point plus(double length, Point step) {
      return new Point(
          Vectors.plus(values, length, step.values),
          Vectors.plus(below, length, step.below),
          Vectors.plus(above, length, step.above));
    }
  }

  /**
   * What a step asks of each product of slack and multiplier: a target, less a predicted step's own
   * product.
   */
  record Aim(double target, @Nullable Point predicted) {
    static final Aim ZERO = new Aim(0, null);

    double below(int k) {
      return predicted == null ? target : target - predicted.values[k] * predicted.below[k];
    }

    double above(int k) {
      return predicted == null ? target : target + predicted.values[k] * predicted.above[k];
    }
  }

  private final Terms terms;
  private final double firstProduct;
  private final int[] owners;
  private final double[] signs;
  private final double[] costs;
  private final double[] least;
  private final double[] most;
  private int pieces;

  /** At the start every product of a slack and its multiplier has the given value. */
  Barrier(Terms terms, double firstProduct) {
    this.terms = terms;
    this.firstProduct = firstProduct;
    this.owners = new int[2 * terms.size()];
    this.signs = new double[owners.length];
    this.costs = new double[owners.length];
    this.least = new double[owners.length];
    this.most = new double[owners.length];
    for (int j = 0; j < terms.size(); j++) {
      double lower = terms.lower()[j];
      double upper = terms.upper()[j];
      if (terms.l1()[j] > 0 && lower < 0 && upper > 0) {
        add(j, 1, 0, upper);
        add(j, -1, 0, -lower);
      } else if (upper <= 0) {
        add(j, -1, -upper, -lower);
      } else {
        add(j, 1, lower, upper);
      }
    }
  }

  private void add(int owner, double sign, double from, double to) {
    owners[pieces] = owner;
    signs[pieces] = sign;
    costs[pieces] = sign * terms.linear()[owner] + terms.l1()[owner];
    least[pieces] = from;
    most[pieces++] = to;
  }

  Point start() {
    Point point = new Point(pieces);
    for (int k = 0; k < pieces; k++) {
      double margin = firstSlack(k);
      double value = Math.max(least[k] + margin, Math.min(most[k] - margin, 0));
      point.values[k] = value;
      point.below[k] = fixed(k) ? 0 : firstProduct / (value - least[k]);
      point.above[k] = fixed(k) ? 0 : firstProduct / (most[k] - value);
    }
    return point;
  }

  private double firstSlack(int k) {
    double l1 = terms.l1()[owners[k]];
    double scale = terms.scale()[owners[k]];
    return Math.min(
        (most[k] - least[k]) / 2, l1 > 0 ? Math.min(firstProduct / l1, FREEDOM * scale) : scale);
  }

  private boolean fixed(int k) {
    return least[k] == most[k];
  }

  /** The number of bounds that have a multiplier. */
  long bounds(Point at) {
    return (long) Vectors.nonzeros(at.below) + Vectors.nonzeros(at.above);
  }

  double[] variables(Point at) {
    return sums(at.values);
  }

  private double[] sums(double[] byPiece) {
    double[] t = new double[terms.size()];
    for (int k = 0; k < pieces; k++) {
      t[owners[k]] += signs[k] * byPiece[k];
    }
    return t;
  }

  /**
   * The same, with each piece on its bound whose slack has shrunk more than its multiplier since an
   * earlier point.
   */
  double[] rounded(Point at, Point earlier) {
    double[] values = at.values.clone();
    for (int k = 0; k < pieces; k++) {
      if ((values[k] - least[k]) * earlier.below[k]
          < (earlier.values[k] - least[k]) * at.below[k] / 2) {
        values[k] = least[k];
      } else if ((most[k] - values[k]) * earlier.above[k]
          < (most[k] - earlier.values[k]) * at.above[k] / 2) {
        values[k] = most[k];
      }
    }
    return sums(values);
  }

  /** The sum of the products of slack and multiplier, which is the gap of a feasible point. */
  double products(Point at) {
    double sum = 0;
    for (int k = 0; k < pieces; k++) {
      sum += at.below[k] > 0 ? at.below[k] * (at.values[k] - least[k]) : 0;
      sum += at.above[k] > 0 ? at.above[k] * (most[k] - at.values[k]) : 0;
    }
    return sum;
  }

  /** The part of {@link #products} after a step that grows with the square of its length. */
  double secondOrder(Point step) {
    return Vectors.dot(step.values, step.below) - Vectors.dot(step.values, step.above);
  }

  /** The Newton equations at a point, where the mean product is as given. */
  final class Newton {
    private final Point at;
    private final double[] gradient;
    private final double[] inverses = new double[pieces];

    Newton(Point at, double[] gradient, double meanProduct) {
      this.at = at;
      this.gradient = gradient;
      for (int k = 0; k < pieces; k++) {
        double reach = FREEDOM * (terms.scale()[owners[k]] + Math.abs(at.values[k]));
        double curvature =
            terms.l2()[owners[k]]
                + at.below[k] / (at.values[k] - least[k])
                + at.above[k] / (most[k] - at.values[k])
                + meanProduct / (reach * reach);
        inverses[k] = fixed(k) ? 0 : 1 / curvature;
      }
    }

    double[] weights() {
      double[] weights = new double[terms.size()];
      for (int k = 0; k < pieces; k++) {
        weights[owners[k]] += inverses[k];
      }
      return weights;
    }

    double[] drift(Aim aim) {
      return sums(moves(aim, new double[terms.size()]));
    }

    /** The step, given the change of the gradient. */
    Point step(Aim aim, double[] change) {
      return withMultipliers(aim, moves(aim, change));
    }

    /**
     * The step, given the change of the variables. Where a weight is huge, the gradient's change
     * would lose it to rounding.
     */
    Point stepBy(Aim aim, double[] wanted) {
      double[] weights = weights();
      double[] change = drift(aim);
      Arrays.setAll(change, j -> weights[j] > 0 ? (change[j] - wanted[j]) / weights[j] : 0);
      double[] moves = moves(aim, change);
      double[] got = sums(moves);
      for (int k = 0; k < pieces; k++) {
        int j = owners[k];
        moves[k] += fixed(k) ? 0 : signs[k] * (wanted[j] - got[j]) * (inverses[k] / weights[j]);
      }
      return withMultipliers(aim, moves);
    }

    private double[] moves(Aim aim, double[] change) {
      double[] moves = new double[pieces];
      for (int k = 0; k < pieces; k++) {
        int j = owners[k];
        double value = at.values[k];
        double slope = costs[k] + terms.l2()[j] * value + signs[k] * gradient[j];
        double push = aim.below(k) / (value - least[k]) - aim.above(k) / (most[k] - value);
        moves[k] = fixed(k) ? 0 : inverses[k] * (push - slope - signs[k] * change[j]);
      }
      return moves;
    }

    private Point withMultipliers(Aim aim, double[] moves) {
      Point step = new Point(moves, new double[pieces], new double[pieces]);
      for (int k = 0; k < pieces; k++) {
        if (!fixed(k)) {
          double value = at.values[k];
          step.below[k] =
              (aim.below(k) - at.below[k] * moves[k]) / (value - least[k]) - at.below[k];
          step.above[k] = (aim.above(k) + at.above[k] * moves[k]) / (most[k] - value) - at.above[k];
        }
      }
      return step;
    }

    /**
     * One over the length at which the step meets a bound or makes a multiplier 0; NaN if it is
     * broken.
     */
    double tightness(Point step) {
      double tightness = 0;
      for (int k = 0; k < pieces; k++) {
        double move = step.values[k];
        if (!fixed(k)) {
          tightness = Math.max(tightness, move / ((move < 0 ? least[k] : most[k]) - at.values[k]));
          tightness =
              at.below[k] > 0 ? Math.max(tightness, -step.below[k] / at.below[k]) : tightness;
          tightness =
              at.above[k] > 0 ? Math.max(tightness, -step.above[k] / at.above[k]) : tightness;
        }
      }
      return tightness;
    }
  }
}

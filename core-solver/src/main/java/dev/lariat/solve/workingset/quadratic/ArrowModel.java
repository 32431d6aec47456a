package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the model of {@link QuadraticModel} on an {@link Arrow}. Given the head, each
 * coefficient of the tail is one proximal step. What is left is convex and piecewise quadratic in
 * the head, with the Schur complement of the tail's face as its Hessian, and Newton's method solves
 * it in a few steps. Coordinate updates crawl here, since many columns of the tail add up to one of
 * the head.
 */
public final class ArrowModel {
  private static final int MOST_STEPS = 30;
  private static final int MOST_TRIALS = 40;

  /** A step that gains less than this share of what all have gained is rounding. */
  private static final double ROUNDING = 1e-13;

  private final boolean centred;
  private HeadGram gram = new HeadGram();
  private TailProducts tailProducts = new TailProducts();

  /** The products of the tail with each column of the head, and last with the ones. */
  private double[] cross = new double[0];

  private double[] panel = new double[0];

  /**
   * The model's minimum, and its smooth part's gradient there.
   *
   * @param curvature the rows' curvatures that the model had, valid until the next call
   */
  public record Minimum(double[] x, double[] slopes, double[] curvature) {}

  public ArrowModel(boolean centred) {
    this.centred = centred;
  }

  /** The minimum, or null if Newton's method did not reach it. The penalty has no groups. */
  public @Nullable Minimum minimise(
      Arrow arrow, double[] curvature, double[] gradient, Penalty penalty, double[] x) {
    Model model = new Model(arrow, curvature, gradient, penalty, x);
    Point point = model.at(model.headStart);
    for (int step = 0; step < MOST_STEPS; step++) {
      Point next = model.at(model.newton(point));
      double slack = ROUNDING * Math.abs(point.value());
      if (!(next.value() <= point.value() + slack)) {
        next = model.search(point, next.head());
        if (!(next.value() < point.value())) {
          return null;
        }
      } else if (model.solved(point, next) || model.promised(point, next.head()) <= slack) {
        return next.value() < 0 ? model.minimum(next) : null;
      }
      point = next;
    }
    return null;
  }

  /** The head with the best tail for it, the slopes of both, and the model's value. */
  private record Point(
      double[] head, double[] tail, double[] headSlopes, double[] tailSlopes, double value) {}

  /** One model. With an intercept, that is the last member of the head. */
  private final class Model {
    private final Arrow arrow;
    private final Penalty penalty;
    private final int[] members;
    private final int[] tail;
    private final double[][] block;
    private final double[] taken;
    private final double[] diagonal;
    private final double[] headStart;
    private final double[] tailStart;
    private final double[] headGradient;
    private final double[] tailGradient;

    Model(Arrow arrow, double[] curvature, double[] gradient, Penalty penalty, double[] x) {
      this.arrow = arrow;
      this.penalty = penalty.withIntercept();
      this.tail = arrow.tail();
      int size = arrow.head().length + (centred ? 1 : 0);
      this.members = Arrays.copyOf(arrow.head(), size);
      Arrays.fill(members, arrow.head().length, size, x.length);
      this.headStart = Arrays.copyOf(Vectors.pick(x, arrow.head()), size);
      this.headGradient = Arrays.copyOf(Vectors.pick(gradient, arrow.head()), size);
      this.tailStart = Vectors.pick(x, tail);
      this.tailGradient = Vectors.pick(gradient, tail);
      HeadGram.Update update = gram.of(arrow.columns().pick(arrow.head()), curvature);
      int numbers = tail.length * (arrow.head().length + 1);
      if (cross.length < numbers) {
        cross = new double[numbers + numbers / 2];
        panel = new double[cross.length];
      }
      this.block = update.matrix();
      this.taken = update.curvature();
      this.diagonal = tailProducts.follow(arrow, update, cross);
    }

    Point at(double[] head) {
      double[] headMove = Vectors.plus(head, -1, headStart);
      double[] tailSlopes = tailGradient.clone();
      PanelProducts.addProduct(cross, headMove, tailSlopes);
      double[] best = new double[tail.length];
      double[] tailMove = new double[tail.length];
      double value = 0;
      for (int t = 0; t < tail.length; t++) {
        best[t] = penalty.step(tail[t], tailStart[t], tailSlopes[t], diagonal[t]);
        tailMove[t] = best[t] - tailStart[t];
        tailSlopes[t] += diagonal[t] * tailMove[t];
        value += tailMove[t] * (tailGradient[t] + tailSlopes[t]) / 2;
        value += penalty.change(tail[t], tailStart[t], best[t]);
      }
      double[] headSlopes = PanelProducts.dots(cross, head.length, tailMove);
      for (int k = 0; k < head.length; k++) {
        headSlopes[k] += headGradient[k] + Vectors.dot(headMove, block[k]);
        value += headMove[k] * (headGradient[k] + headSlopes[k]) / 2;
        value += penalty.change(members[k], headStart[k], head[k]);
      }
      return new Point(head, best, headSlopes, tailSlopes, value);
    }

    /** The best head if the tail kept its face. */
    double[] newton(Point from) {
      double[] roots = new double[tail.length];
      for (int t = 0; t < tail.length; t++) {
        double curvature = diagonal[t] + penalty.l2(tail[t]);
        boolean moves = curvature > 0 && penalty.smoothAt(tail[t], from.tail()[t]);
        roots[t] = moves ? 1 / Math.sqrt(curvature) : 0;
      }
      for (int k = 0; k < members.length; k++) {
        for (int t = 0, at = k * tail.length; t < tail.length; t++) {
          panel[at + t] = roots[t] * cross[at + t];
        }
      }
      double[][] schur = PanelProducts.innerProducts(panel, tail.length, members.length);
      for (int k = 0; k < members.length; k++) {
        for (int l = 0; l < members.length; l++) {
          schur[k][l] = block[k][l] - schur[k][l];
        }
        schur[k][k] = Math.max(0, schur[k][k]) + SmallCholesky.RIDGE * block[k][k];
      }
      double[] head = from.head().clone();
      new Cluster(members, schur).minimise(penalty, head, from.headSlopes().clone());
      return head;
    }

    /** What a move of the head gains to first order, with the penalty's chord. */
    double promised(Point from, double[] head) {
      return -Vectors.dot(from.headSlopes(), Vectors.plus(head, -1, from.head()))
          - chord(from.head(), head);
    }

    private double chord(double[] from, double[] to) {
      double change = 0;
      for (int k = 0; k < members.length; k++) {
        change += penalty.change(members[k], from[k], to[k]);
      }
      return change;
    }

    /**
     * Just past the minimum on the way to a head. The Schur complement is often singular, and the
     * next one must know of the tail's coefficient that ends such a step.
     */
    Point search(Point from, double[] head) {
      double[] move = Vectors.plus(head, -1, from.head());
      double chord = chord(from.head(), head);
      double below = 0;
      double above = 1;
      Point best = from;
      for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double length = below == 0 ? above / 8 : (below + above) / 2;
        Point point = at(Vectors.plus(from.head(), length, move));
        if (Vectors.dot(point.headSlopes(), move) + chord < 0) {
          below = length;
          best = point;
        } else if (point.value() < from.value()) {
          return point;
        } else {
          above = length;
        }
      }
      return best;
    }

    /** Whether a whole step has stayed on its face, where the model is quadratic. */
    boolean solved(Point from, Point to) {
      return sameFace(tail, from.tail(), to.tail()) && sameFace(members, from.head(), to.head());
    }

    private boolean sameFace(int[] positions, double[] from, double[] to) {
      for (int k = 0; k < positions.length; k++) {
        int j = positions[k];
        if (from[k] != to[k]
            && !(penalty.smoothAt(j, from[k])
                && penalty.smoothAt(j, to[k])
                && (from[k] * to[k] > 0 || penalty.l1(j) == 0))) {
          return false;
        }
      }
      return true;
    }

    Minimum minimum(Point point) {
      double[] x = new double[arrow.columns().columns()];
      double[] slopes = new double[x.length];
      for (int k = 0; k < arrow.head().length; k++) {
        x[members[k]] = point.head()[k];
        slopes[members[k]] = point.headSlopes()[k];
      }
      for (int t = 0; t < tail.length; t++) {
        x[tail[t]] = point.tail()[t];
        slopes[tail[t]] = point.tailSlopes()[t];
      }
      return new Minimum(x, slopes, taken);
    }
  }

  /** Lets go of the columns and the buffers. */
  public void forget() {
    gram = new HeadGram();
    tailProducts = new TailProducts();
    cross = new double[0];
    panel = new double[0];
  }
}

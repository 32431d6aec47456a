package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the model of {@link QuadraticModel} through its dual, which has an unknown per row.
 * That pays where a ridge term keeps far more coefficients than there are rows. With H = BᵀB, it
 * maximises
 *
 * <pre>φ(u) = −u·u/2 + min over t of [Ψ(t) + (g + Bᵀu)·(t − x)]</pre>
 *
 * by Newton's method. The matrix is I + B·W·Bᵀ, where W is 1/l2 on the face of the minimising t and
 * 0 off it. The kernel A·W·Aᵀ does not depend on the curvatures, and on λ only by a factor, so it
 * is kept and updated by the columns that enter or leave the face. For ridge one step is exact.
 */
public final class RowSpaceModel {

  /** Passes over sparser columns are too cheap to repay dense matrices. */
  private static final double LEAST_DENSITY = 0.05;

  /** Columns without a ridge term get a proximal one, of this share of their curvature. */
  private static final double PROXIMAL = 1e-6;

  private static final int MOST_STEPS = 25;

  private final Workers workers;
  private final RowSystem system;
  private final RowKernel kernel;
  private final KernelRidge ridge;

  public RowSpaceModel(boolean centred, Workers workers) {
    this.system = new RowSystem(centred);
    this.workers = workers;
    this.kernel = new RowKernel(workers);
    this.ridge = new KernelRidge(kernel, system, centred);
  }

  /** The solver for pure ridge that shares this one's kernel. */
  public KernelRidge ridge() {
    return ridge;
  }

  /** Whether there are more columns than rows, and these few and full enough for dense matrices. */
  static boolean wide(ColumnList columns, int rows) {
    return rows <= RowSystem.MOST_ROWS
        && columns.columns() > rows
        && columns.entries() >= LEAST_DENSITY * rows * columns.columns();
  }

  /** Whether the dual is the cheaper way for a step from x. */
  public static boolean suits(ColumnList columns, Penalty penalty, double[] x, int rows) {
    if (!wide(columns, rows) || penalty.groups().length > 0) {
      return false;
    }
    int face = 0;
    int uncurved = 0;
    for (int j = 0; j < x.length; j++) {
      face += penalty.smoothAt(j, x[j]) ? 1 : 0;
      uncurved += penalty.l2(j) > 0 ? 0 : 1;
    }
    return face > rows && uncurved <= rows / 4;
  }

  /**
   * The model's minimum, or null if Newton's method has not shrunk its residual by the accuracy.
   */
  public double @Nullable [] minimise(
      ColumnList columns,
      double[] curvature,
      double[] gradient,
      Penalty penalty,
      double[] x,
      double accuracy) {
    Dual dual = new Dual(columns, curvature, gradient, penalty, x);
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] residual = Vectors.plus(dual.times(Vectors.plus(dual.point, -1, x)), -1, dual.u);
      double[] face = dual.weights();
      kernel.update(columns, face, curvature.length);
      kernel.factor(system, dual.roots);
      double[] direction = residual.clone();
      system.solve(direction);
      double slope = Vectors.dot(residual, direction);
      if (!(slope > 0)) {
        return slope == 0 ? dual.point : null;
      }
      boolean whole = dual.advance(direction, slope);
      // On one face φ is quadratic. Elsewhere the residual, not the step, bounds the primal error.
      double goal = accuracy * accuracy * Vectors.dot(dual.u, dual.u);
      if (whole
          && (Arrays.equals(face, dual.weights()) || Vectors.dot(residual, residual) <= goal)) {
        return dual.point;
      }
    }
    return null;
  }

  /** The dual point u with g + Bᵀu, and the t that belongs to them. */
  private final class Dual {
    private final ColumnList columns;
    private final Penalty penalty;
    private final double[] x;
    private final double[] roots;
    private final double[] proximal;
    private final double[] u;
    private final double[] slopes;
    private final double[] point;

    Dual(ColumnList columns, double[] curvature, double[] gradient, Penalty penalty, double[] x) {
      this.columns = columns;
      this.penalty = penalty;
      this.x = x;
      this.roots = new double[curvature.length];
      Arrays.setAll(roots, i -> Math.sqrt(curvature[i]));
      this.u = new double[roots.length];
      this.slopes = gradient.clone();
      this.proximal = new double[x.length];
      this.point = new double[x.length];
      for (int j = 0; j < x.length; j++) {
        if (penalty.l2(j) == 0) {
          proximal[j] = PROXIMAL * columns.block(j).squaredNorm(columns.position(j), curvature);
        }
        point[j] = penalty.step(j, x[j], slopes[j], proximal[j]);
      }
    }

    /** B·d. */
    double[] times(double[] change) {
      double[] image = columns.product(change, roots.length, workers);
      Arrays.setAll(image, i -> roots[i] * image[i]);
      return system.centre(image, roots);
    }

    double[] weights() {
      double[] face = new double[x.length];
      for (int j = 0; j < face.length; j++) {
        double curvature = penalty.l2(j) + proximal[j];
        face[j] = curvature > 0 && penalty.smoothAt(j, point[j]) ? 1 / curvature : 0;
      }
      return face;
    }

    /**
     * Moves to the maximum of φ along the direction, or by the whole of it if that is near, and
     * returns whether it was. φ's slope is piecewise linear there, and begins as given.
     */
    boolean advance(double[] direction, double slope) {
      double[] scaled = system.centre(direction.clone(), roots);
      Arrays.setAll(scaled, i -> roots[i] * scaled[i]);
      double[] change = columns.dots(scaled, workers);
      double below = 0;
      double above = 1;
      double length = 1;
      for (int turn = 0; turn < 40; turn++) {
        double now = -Vectors.dot(u, direction) - length * Vectors.dot(direction, direction);
        for (int j = 0; j < x.length; j++) {
          point[j] = penalty.step(j, x[j], slopes[j] + length * change[j], proximal[j]);
          now += change[j] * (point[j] - x[j]);
        }
        if (Math.abs(now) <= 0.1 * slope || (turn == 0 && now > 0) || turn == 39) {
          break;
        }
        below = now > 0 ? length : below;
        above = now > 0 ? above : length;
        length = (below + above) / 2;
      }
      Vectors.add(u, length, direction);
      Vectors.add(slopes, length, change);
      return length == 1;
    }
  }

  /** Lets go of the kernel and its columns. */
  public void forget() {
    kernel.forget();
  }
}

package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.PanelProducts;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises the model of {@link QuadraticModel} where groups keep about as many coefficients as
 * there are rows, or more. A group's norm is a minimum of ridge terms,
 *
 * <pre>weight · ‖s∘t‖ = min over η ≥ 0 of [weight²·η + ‖s∘t‖²/η] / 2,</pre>
 *
 * so with H = BᵀB the unknowns are u = B·(t − x), one per row, and one η per group; see {@link
 * GroupPoint}. Newton's method eliminates u by a {@link RowSystem}, which leaves a small quadratic
 * programme in η ≥ 0. Its matrices serve for as long as the residual shrinks fast.
 */
public final class GroupSpaceModel {
  /** The dense copy of the working set takes at most 256 MB. */
  private static final long MOST_NUMBERS = 1 << 26;

  private static final int MOST_ITERATIONS = 40;
  private static final int MOST_RENEWALS = 10;

  /** The matrices are renewed after an iteration that leaves more than this share. */
  private static final double SLOW = 0.5;

  /** A group at 0 takes part in Newton's equations once its pull is this share of its weight. */
  private static final double NEAR = 0.93;

  /** Floats allow the residual to shrink by about this factor. */
  private static final double MOST_GAIN = 1e-5;

  private static final int MOST_SWEEPS = 200;

  private final Workers workers;
  private final RowSystem system;
  private final GroupKernel kernel;

  /** The matrix V of the latest {@link Equations}. */
  private double[] directions = new double[0];

  /**
   * The model's minimum, and its smooth part's gradient there.
   *
   * @param dualChange under a {@link DualGoal}, √D·u; the slopes are then g + Bᵀu instead
   */
  public record Minimum(double[] x, double[] slopes, double @Nullable [] dualChange) {}

  /**
   * Asks for u as a dual point. The residual B·(t − x) − u then adds only half its square to the
   * gap, so it may be far larger than where the gradient at t must be feasible.
   *
   * @param gap what the residual may add
   * @param guess about √D·u. It makes a better start than x, whose errors B·W·Bᵀ magnifies
   */
  public record DualGoal(double gap, double @Nullable [] guess) {}

  public GroupSpaceModel(boolean centred, Workers workers) {
    this.workers = workers;
    this.system = new RowSystem(centred);
    this.kernel = new GroupKernel(workers);
  }

  /** Whether all columns are in groups and unbounded, and this is the cheaper way from x. */
  public static boolean suits(ColumnList columns, Penalty penalty, double[] x, int rows) {
    int groups = penalty.groups().length;
    if (groups == 0
        || groups > RowSystem.MOST_ROWS
        || (long) rows * x.length > MOST_NUMBERS
        || !RowSpaceModel.wide(columns, rows)
        || 2 * Vectors.nonzeros(x) < rows) {
      return false;
    }
    for (int j = 0; j < x.length; j++) {
      if (penalty.groupOf(j) < 0 || penalty.bounded(j)) {
        return false;
      }
    }
    return Arrays.stream(penalty.groups()).allMatch(group -> group.weight() > 0);
  }

  /**
   * The model's minimum, or null if Newton's method did not find it.
   *
   * @param accuracy about the share of its weight by which a group's pull may be off
   */
  public @Nullable Minimum minimise(
      ColumnList columns,
      double[] curvature,
      double[] gradient,
      Penalty penalty,
      double[] x,
      double accuracy,
      @Nullable DualGoal dual) {
    int rows = curvature.length;
    double[] roots = Arrays.stream(curvature).map(Math::sqrt).toArray();
    GroupPoint point =
        new GroupPoint(kernel.take(columns, penalty, rows), penalty, gradient, x, rows, workers);
    // A residual in no particular direction moves the pulls by this much per unit of its length.
    double perResidual = point.sensitivity() * Math.sqrt(Vectors.sum(curvature)) / rows;
    double[] u = new double[rows];
    if (dual != null) {
      perResidual = Math.min(perResidual, accuracy / Math.sqrt(2 * dual.gap()));
      double[] guess = dual.guess();
      Arrays.setAll(u, i -> guess != null && roots[i] > 0 ? guess[i] / roots[i] : 0);
    }
    double[] change = system.centre(u, roots).clone();
    double goal = accuracy;
    double before = Double.POSITIVE_INFINITY;
    Equations equations = null;
    for (int iteration = 0, renewals = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] image = system.centre(scaled(point.sweep(scaled(change, roots)), roots), roots);
      double[] residual = Vectors.plus(image, -1, u);
      double error =
          violation(point, penalty) + perResidual * Math.sqrt(Vectors.dot(residual, residual));
      goal = iteration == 0 ? Math.max(accuracy, MOST_GAIN * error) : goal;
      if (iteration > 0 && error <= goal) {
        double[] t = point.coefficients;
        double rise =
            Vectors.dot(gradient, Vectors.plus(t, -1, x))
                + Vectors.dot(image, image) / 2
                + penalty.change(x, t);
        if (dual != null) {
          return new Minimum(rise <= 0 ? t : x.clone(), point.slopes, scaled(u, roots));
        }
        return rise <= 0 ? new Minimum(t, point.slopesPlus(scaled(residual, roots)), null) : null;
      }
      if (equations == null || error > SLOW * before || equations.missesAGroup()) {
        if (renewals++ == MOST_RENEWALS || !Double.isFinite(error)) {
          return null;
        }
        equations = new Equations(point, penalty, roots, renewals > 1);
      }
      before = error;
      change = system.centre(equations.step(residual), roots);
      Vectors.add(u, 1, change);
    }
    return null;
  }

  /** The largest share by which a group's pull is off. */
  private static double violation(GroupPoint point, Penalty penalty) {
    double most = 0;
    for (int g = 0; g < point.pulls.length; g++) {
      double excess = point.pulls[g] / penalty.groups()[g].weight() - 1;
      most = Math.max(most, point.multipliers[g] > 0 ? Math.abs(excess) : excess);
    }
    return most;
  }

  private static double[] scaled(double[] vector, double[] roots) {
    double[] product = new double[vector.length];
    Arrays.setAll(product, i -> roots[i] * vector[i]);
    return product;
  }

  /**
   * Newton's equations at one point. With L·Lᵀ = I + B·W·Bᵀ, the columns of V are −L⁻¹·B·∂t/∂η, and
   * the programme in η has the Hessian VᵀV and a diagonal from the ridge terms.
   */
  private final class Equations {
    private final GroupPoint point;
    private final Penalty penalty;
    private final int rows;
    private final int[] live;
    private final double[][] hessian;

    /** Unless {@code afresh}, the factor of the last model may serve. */
    Equations(GroupPoint point, Penalty penalty, double[] roots, boolean afresh) {
      this.point = point;
      this.penalty = penalty;
      this.rows = roots.length;
      int groups = point.pulls.length;
      this.live = IntStream.range(0, groups).filter(g -> pulled(g, NEAR)).toArray();
      if (directions.length < rows * (live.length + 1)) {
        directions = new double[rows * (2 * live.length + 1)];
      }
      double[] own = new double[live.length];
      double[][] weights = new double[groups][];
      Arrays.setAll(weights, point::weights);
      if (afresh || !kernel.serves(weights, roots)) {
        kernel.factor(system, weights, roots);
      }
      int parts = Math.min(2, live.length);
      workers.run(
          parts,
          part -> {
            int from = live.length * part / parts;
            int to = live.length * (part + 1) / parts;
            for (int k = from; k < to; k++) {
              double[] direction = new double[rows];
              own[k] = point.addDirection(live[k], direction);
              System.arraycopy(
                  system.centre(scaled(direction, roots), roots), 0, directions, k * rows, rows);
            }
            system.factor().solveLower(directions, from, to);
          });
      this.hessian = PanelProducts.innerProducts(directions, rows, live.length);
      for (int k = 0; k < live.length; k++) {
        hessian[k][k] += own[k];
      }
    }

    private boolean pulled(int g, double share) {
      return point.multipliers[g] > 0 || point.pulls[g] > share * penalty.groups()[g].weight();
    }

    boolean missesAGroup() {
      return IntStream.range(0, point.pulls.length)
          .anyMatch(g -> pulled(g, 1) && Arrays.binarySearch(live, g) < 0);
    }

    /** Moves the multipliers, and returns the change of u, in place of the residual. */
    double[] step(double[] residual) {
      system.factor().solveLower(residual, 0, 1);
      double[] slopes = PanelProducts.dots(directions, live.length, residual);
      double[] multipliers = Vectors.pick(point.multipliers, live);
      for (int k = 0; k < live.length; k++) {
        // Newton's method on 1/pull = 1/weight, which for a single group is linear in η. Far from
        // the solution that would overshoot, where many groups move at once.
        double pull = point.pulls[live[k]];
        double weight = penalty.groups()[live[k]].weight();
        double ratio = Math.min(pull / weight, 1.1);
        slopes[k] = Math.max(ratio * pull, weight / 4) * (weight - pull) - slopes[k];
      }
      descend(multipliers, slopes);
      double[] fall = new double[live.length];
      for (int k = 0; k < live.length; k++) {
        fall[k] = point.multipliers[live[k]] - multipliers[k];
        point.multipliers[live[k]] = multipliers[k];
      }
      PanelProducts.addProduct(directions, fall, residual);
      system.factor().solveUpper(residual);
      return residual;
    }

    /** Coordinate descent on the programme, until the updates have shrunk a hundredfold. */
    private void descend(double[] multipliers, double[] slopes) {
      double goal = 0;
      for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        double squares = 0;
        for (int k = 0; k < multipliers.length; k++) {
          double curvature = hessian[k][k];
          double next = curvature > 0 ? Math.max(0, multipliers[k] - slopes[k] / curvature) : 0;
          double change = next - multipliers[k];
          if (change != 0) {
            multipliers[k] = next;
            Vectors.add(slopes, change, hessian[k]);
            squares += curvature * change * change;
          }
        }
        goal = sweep == 0 ? 1e-4 * squares : goal;
        if (squares <= goal) {
          return;
        }
      }
    }
  }

  /** Lets go of the kernel and its columns. */
  public void forget() {
    kernel.forget();
    directions = new double[0];
  }
}

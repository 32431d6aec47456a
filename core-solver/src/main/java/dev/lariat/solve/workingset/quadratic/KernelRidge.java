package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves a wide ridge problem without reading its columns. With W = 1/l2 the optimum is x = −W·Aᵀθ,
 * so with the kernel K = A·W·Aᵀ it minimises
 *
 * <pre>f(b − Kθ) + θ·Kθ/2</pre>
 *
 * over θ and b, by whole Newton steps. These need a good start, as the last λ of a path gives.
 */
public final class KernelRidge {
  private static final int MOST_STEPS = 8;

  private final RowKernel kernel;
  private final RowSystem system;
  private final boolean centred;

  /** The dual point θ and the intercept. */
  public record Optimum(double[] dual, double intercept) {}

  KernelRidge(RowKernel kernel, RowSystem system, boolean centred) {
    this.kernel = kernel;
    this.system = system;
    this.centred = centred;
  }

  /** Whether every column has a ridge term and nothing else, and the kernel is worth having. */
  public static boolean suits(ColumnList columns, Penalty penalty, int rows) {
    if (!RowSpaceModel.wide(columns, rows) || penalty.groups().length > 0) {
      return false;
    }
    for (int j = 0; j < penalty.size(); j++) {
      if (penalty.l1(j) > 0 || penalty.l2(j) == 0 || penalty.bounded(j)) {
        return false;
      }
    }
    return true;
  }

  /** Makes the kernel that of these columns under this penalty. */
  public void take(ColumnList columns, Penalty penalty, int rows) {
    double[] weights = new double[penalty.size()];
    Arrays.setAll(weights, j -> 1 / penalty.l2(j));
    kernel.update(columns, weights, rows);
  }

  /** Multiplies the penalty by a factor. */
  public void scalePenalty(double factor) {
    kernel.scale(1 / factor);
  }

  /**
   * The optimum to within the gap, or null if a step failed to lower the objective.
   *
   * @param start the loss at scores near the optimum's
   * @param startObjective that of some model
   */
  public @Nullable Optimum solve(
      MeanLoss loss, Expansion start, double startObjective, double gap) {
    Expansion current = start;
    double objective = startObjective;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] dual = newtonPoint(current);
      double[] image = kernel.times(dual);
      double intercept = intercept(current, image);
      current = loss.expand(scores(intercept, image));
      double reached = current.value() + Vectors.dot(dual, image) / 2;
      if (!(reached <= objective * (1 + 4e-15) + gap)) {
        return null;
      }
      objective = reached;
      // The penalty's share of the gap is 0 at x = −W·Aᵀθ.
      if (loss.fenchelGap(current, dual, 1) <= gap) {
        return new Optimum(dual, intercept);
      }
    }
    return null;
  }

  /** The gap between a dual point and its own model, with this intercept. */
  public double gap(MeanLoss loss, double[] dual, double intercept) {
    return loss.fenchelGap(loss.expand(scores(intercept, kernel.times(dual))), dual, 1);
  }

  /** √(θ·Kθ): the length of a dual point's model, as the penalty measures it. */
  public double length(double[] dual) {
    return Math.sqrt(Math.abs(Vectors.dot(dual, kernel.times(dual))));
  }

  private static double[] scores(double intercept, double[] image) {
    double[] scores = new double[image.length];
    Arrays.setAll(scores, i -> intercept - image[i]);
    return scores;
  }

  /** The θ that equals the loss's linearised gradient at the scores b − Kθ. */
  private double[] newtonPoint(Expansion at) {
    double[] roots = Arrays.stream(at.curvature()).map(Math::sqrt).toArray();
    double[] dual = balanced(at.slopes(), at);
    double[] change = kernel.times(dual);
    Arrays.setAll(change, i -> -roots[i] * (change[i] + at.scores()[i]));
    kernel.factor(system, roots);
    system.solve(system.centre(change, roots));
    system.centre(change, roots);
    Arrays.setAll(dual, i -> dual[i] + roots[i] * change[i]);
    return balanced(dual, at);
  }

  /** The b at which the linearised gradient sums to 0, given Kθ. */
  private double intercept(Expansion at, double[] image) {
    if (!centred) {
      return 0;
    }
    double pull = Vectors.dot(at.curvature(), Vectors.plus(at.scores(), 1, image));
    return (pull - Vectors.sum(at.slopes())) / Vectors.sum(at.curvature());
  }

  /** The slopes after the intercept has moved to where they sum to 0, to first order. */
  private double[] balanced(double[] slopes, Expansion at) {
    double step = centred ? -Vectors.sum(slopes) / Vectors.sum(at.curvature()) : 0;
    return Vectors.plus(slopes, step, at.curvature());
  }
}

package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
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
  private final Workers workers;

  /** Coefficients and an intercept. */
  public record Optimum(double[] x, double intercept) {}

  KernelRidge(RowKernel kernel, RowSystem system, boolean centred, Workers workers) {
    this.kernel = kernel;
    this.system = system;
    this.centred = centred;
    this.workers = workers;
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

  /** The optimum to within the gap, or null if a step failed to lower the objective. */
  public @Nullable Optimum solve(
      ColumnList columns,
      Penalty penalty,
      MeanLoss loss,
      Expansion start,
      double startObjective,
      double gap) {
    double[] weights = new double[penalty.size()];
    Arrays.setAll(weights, j -> 1 / penalty.l2(j));
    kernel.update(columns, weights, loss.rows());
    Expansion current = start;
    double objective = startObjective;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] dual = newtonPoint(current);
      double[] image = kernel.times(dual);
      double intercept = intercept(current, image);
      double[] scores = new double[image.length];
      Arrays.setAll(scores, i -> intercept - image[i]);
      current = loss.expand(scores);
      double reached = current.value() + Vectors.dot(dual, image) / 2;
      if (!(reached <= objective + gap)) {
        return null;
      }
      objective = reached;
      if (gap(current, dual) <= gap) {
        double[] x = columns.dots(dual, workers);
        Arrays.setAll(x, j -> -weights[j] * x[j]);
        return new Optimum(x, intercept);
      }
    }
    return null;
  }

  /** The θ that equals the loss's linearised gradient at the scores b − Kθ. */
  private double[] newtonPoint(Expansion at) {
    double[] roots = Arrays.stream(at.curvature()).map(Math::sqrt).toArray();
    double[] dual = balanced(at);
    double[] change = kernel.times(dual);
    Arrays.setAll(change, i -> -roots[i] * (change[i] + at.scores()[i]));
    kernel.factor(system, roots);
    system.solve(system.centre(change, roots));
    system.centre(change, roots);
    Arrays.setAll(dual, i -> dual[i] + roots[i] * change[i]);
    return dual;
  }

  /** The b at which the linearised gradient sums to 0, given Kθ. */
  private double intercept(Expansion at, double[] image) {
    if (!centred) {
      return 0;
    }
    double pull = Vectors.dot(at.curvature(), Vectors.plus(at.scores(), 1, image));
    return (pull - Vectors.sum(at.slopes())) / Vectors.sum(at.curvature());
  }

  /** The gap at the loss's gradient: the penalty's share, and what the intercept can gain. */
  private double gap(Expansion at, double[] dual) {
    double[] miss = Vectors.plus(balanced(at), -1, dual);
    double slope = centred ? Vectors.sum(at.slopes()) : 0;
    double gain = slope == 0 ? 0 : slope * slope / Vectors.sum(at.curvature());
    return (Vectors.dot(miss, kernel.times(miss)) + gain) / 2;
  }

  private double[] balanced(Expansion at) {
    double step = centred ? -Vectors.sum(at.slopes()) / Vectors.sum(at.curvature()) : 0;
    return Vectors.plus(at.slopes(), step, at.curvature());
  }
}

package dev.lariat.benchmarks.papers;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.reference.LocalProblem;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A lasso with a known solution x* and residual r* = b − Ax*. Errors are in the papers' units, m
 * times Lariat's, and come from terms that are never negative, so nothing cancels:
 *
 * <pre>
 * F(x) − F* = ‖A(x − x*)‖²/2 + Σⱼ (mλ|xⱼ| − xⱼ aⱼ·r*)
 * </pre>
 */
final class KnownLasso {
  private final ColumnBlock columns;
  private final double lambda;
  private final double[] solution;
  private final double[] residual;
  private final double[] products;
  private final Problem problem;

  private KnownLasso(ColumnBlock columns, double lambda, double[] solution, double[] residual) {
    this.columns = columns;
    this.lambda = lambda;
    this.solution = solution;
    this.residual = residual;
    products = new double[solution.length];
    Arrays.setAll(
        products,
        j -> solution[j] == 0 ? columns.dot(j, residual) : Math.signum(solution[j]) * threshold());
    double[] targets = residual.clone();
    columns.addProduct(solution, targets);
    problem =
        new Problem(new SquaredLoss(), new Targets(targets), PenaltyShape.elasticNet(1), false);
  }

  static KnownLasso of(LassoRecipe recipe) {
    ColumnBlock columns = recipe.source(0, recipe.columns()).whole();
    return new KnownLasso(
        columns, recipe.lambda(), recipe.solution().at(columns.ids()), recipe.residual());
  }

  /** With x* multiplied by a factor. Its signs alone make it optimal. */
  KnownLasso withSignal(double factor) {
    double[] scaled = Arrays.stream(solution).map(value -> factor * value).toArray();
    return new KnownLasso(columns, lambda, scaled, residual);
  }

  /** With λ = 0 and b = Ax*. */
  KnownLasso unpenalised() {
    return new KnownLasso(columns, 0, solution, new double[residual.length]);
  }

  /**
   * With each Lⱼ multiplied by about a factor. Only the part of a column that is orthogonal to r*
   * is stretched, so x* stays optimal. The columns become dense.
   */
  KnownLasso withLipschitz(double[] factors) {
    int m = residual.length;
    double length = Arrays.stream(residual).map(r -> r * r).sum();
    double[] values = new double[Math.multiplyExact(m, factors.length)];
    for (int j = 0; j < factors.length; j++) {
      double stretch = Math.sqrt(factors[j]);
      double along = length == 0 ? 0 : (1 - stretch) * products[j] / length;
      double[] column = Arrays.stream(residual).map(r -> along * r).toArray();
      columns.addTo(j, stretch, column);
      System.arraycopy(column, 0, values, j * m, m);
    }
    int[] starts = IntStream.rangeClosed(0, factors.length).map(j -> j * m).toArray();
    int[] rows = IntStream.range(0, values.length).map(e -> e % m).toArray();
    return new KnownLasso(
        ColumnBlock.of(columns.ids(), starts, rows, values), lambda, solution, residual);
  }

  /** The problem at x = 0. */
  LocalProblem start() {
    return LocalProblem.alone(columns, problem, lambda, new double[solution.length]);
  }

  /** F(x) − F* from the method's own residual, without a pass over the matrix. */
  double error(LocalProblem at) {
    double squares = 0;
    for (int row = 0; row < residual.length; row++) {
      double miss = residual.length * at.derivative(row, 0) + residual[row];
      squares += miss * miss;
    }
    return squares / 2 + penaltyError(at.x());
  }

  /** F(x) − F* from x alone. */
  double freshError(double[] x) {
    double[] miss = new double[residual.length];
    columns.addProduct(
        IntStream.range(0, x.length).mapToDouble(j -> x[j] - solution[j]).toArray(), miss);
    return Arrays.stream(miss).map(value -> value * value).sum() / 2 + penaltyError(x);
  }

  /** The non-zeros of x that x* has too. */
  int correctNonzeros(double[] x) {
    int count = 0;
    for (int j = 0; j < x.length; j++) {
      count += x[j] != 0 && solution[j] != 0 ? 1 : 0;
    }
    return count;
  }

  private double penaltyError(double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += threshold() * Math.abs(x[j]) - products[j] * x[j];
    }
    return sum;
  }

  private double threshold() {
    return lambda * residual.length;
  }
}

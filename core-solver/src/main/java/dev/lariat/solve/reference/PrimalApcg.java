package dev.lariat.solve.reference;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.Method.Outline;
import dev.lariat.solve.svm.ApcgWeights;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * APCG on the coefficients, from Lin, Lu and Xiao, "An Accelerated Proximal Coordinate Gradient
 * Method": Algorithm 4 where μ > 0, and Algorithm 2 in the same two vectors where μ = 0. For μ > 0
 * the ridge term moves from Ψ to f, as in their equation (15).
 *
 * <p>With one partition the momentum passes from round to round. With more, each round has another
 * subproblem, and starts Algorithm 2 anew on it.
 *
 * @param convexity μ, or NaN for what the ridge term guarantees
 * @param restart whether at μ = 0 the momentum starts anew each time that the proximal gradients of
 *     a pass have fallen tenfold
 */
public record PrimalApcg(double convexity, boolean restart) implements Algorithm {
  @Override
  public String name() {
    return "apcg";
  }

  @Override
  public void check(Outline outline) {
    Requirements.lipschitzGradient(name(), outline);
  }

  @Override
  public void run(LocalProblem problem, long done, long updates, SplittableRandom random) {
    boolean alone = problem.sigma() == 1;
    double mu = !alone ? 0 : Double.isNaN(convexity) ? convexityOf(problem) : convexity;
    Iterates iterates = new Iterates(problem, mu);
    for (long k = 1; k <= updates; k++) {
      iterates.update(random.nextInt(problem.blocks()));
      if ((done + k) % problem.blocks() == 0) {
        iterates.endPass(restart && alone && mu == 0);
      }
    }
    iterates.finish(alone);
  }

  /** The convexity of the ridge term in the norm ‖·‖_L. */
  private static double convexityOf(LocalProblem problem) {
    double least = 1;
    for (int i = 0; i < problem.blocks(); i++) {
      double lipschitz = problem.lipschitzWithRidge(i);
      for (int c = 0; problem.lipschitz(i) > 0 && c < problem.size(i); c++) {
        least = Math.min(least, problem.ridge(problem.member(i, c)) / lipschitz);
      }
    }
    return least;
  }

  /** u and v, with p = Au and q = A(v − x₀), where x₀ is the problem's x until {@link #finish}. */
  private static final class Iterates {
    private final LocalProblem problem;
    private final double mu;
    private final double[] u;
    private final double[] v;

    /** Each has a last entry for what centring takes off every row. */
    private final double[] p;

    private final double[] q;
    private ApcgWeights weights;

    /** The squared proximal gradients of this pass, and of the first after the last restart. */
    private double squares;

    private double firstSquares;

    Iterates(LocalProblem problem, double mu) {
      double[][] carried = problem.carried();
      boolean fresh = carried.length == 0;
      this.problem = problem;
      this.mu = mu;
      this.u = fresh ? new double[problem.coordinates()] : carried[0].clone();
      this.v = Vectors.plus(problem.x(), -1, u);
      this.p = new double[problem.rows() + 1];
      for (int j = 0; j < u.length; j++) {
        add(j, u[j], p);
      }
      this.q = Vectors.plus(new double[p.length], -1, p);
      this.weights = ApcgWeights.of(problem.blocks(), mu, fresh ? Double.NaN : carried[1][0]);
      this.squares = fresh ? 0 : carried[1][1];
      this.firstSquares = fresh ? Double.NaN : carried[1][2];
    }

    /** Steps 1 and 2 of Algorithm 4 on block i. */
    void update(int i) {
      weights.advance();
      if (problem.lipschitz(i) == 0) {
        return;
      }
      double lipschitz = mu > 0 ? problem.lipschitzWithRidge(i) : problem.lipschitz(i);
      double[] centre = new double[problem.size(i)];
      double[] gradient = new double[centre.length];
      double[] curvature = new double[centre.length];
      for (int c = 0; c < centre.length; c++) {
        int j = problem.member(i, c);
        // The penalty's step adds the ridge term at the centre, where f has it at y.
        double moved = mu > 0 ? problem.ridge(j) : 0;
        centre[c] = weights.centre(u[j], v[j]);
        gradient[c] = partialAtY(j) + moved * 2 * weights.scale() * u[j];
        curvature[c] = weights.stiffness() * lipschitz - moved;
      }
      double[] z = proximalStep(problem.member(i, 0), centre, gradient, curvature);
      for (int c = 0; c < z.length; c++) {
        int j = problem.member(i, c);
        double step = z[c] - centre[c];
        u[j] += weights.changeOfU(step);
        v[j] += weights.changeOfV(step);
        add(j, weights.changeOfU(step), p);
        add(j, weights.changeOfV(step), q);
        squares += lipschitz * (weights.stiffness() * step) * (weights.stiffness() * step);
      }
    }

    void endPass(boolean mayRestart) {
      fold();
      firstSquares = firstSquares > 0 ? firstSquares : squares;
      if (mayRestart && squares < firstSquares / 100) {
        Vectors.add(v, 1, u);
        Vectors.add(q, 1, p);
        Arrays.fill(u, 0);
        Arrays.fill(p, 0);
        weights = ApcgWeights.of(problem.blocks(), mu, Double.NaN);
        firstSquares = Double.NaN;
      }
      squares = 0;
    }

    /** Moves the problem to x. */
    void finish(boolean carry) {
      fold();
      for (int j = 0; j < u.length; j++) {
        problem.set(j, problem.penalty().clip(j, u[j] + v[j]));
      }
      if (carry) {
        problem.carry(u, new double[] {weights.nextAlpha(), squares, firstSquares});
      }
    }

    private void fold() {
      weights.fold(u);
      weights.fold(p);
      weights = ApcgWeights.of(problem.blocks(), mu, weights.nextAlpha());
    }

    private double partialAtY(int j) {
      ColumnBlock columns = problem.columns();
      double scale = weights.scale();
      double centring = q[q.length - 1] + scale * p[p.length - 1];
      double sum = 0;
      for (int e = columns.start(j); e < columns.start(j + 1); e++) {
        int row = columns.row(e);
        sum += columns.value(e) * problem.derivative(row, q[row] + scale * p[row] - centring);
      }
      return sum;
    }

    private double[] proximalStep(int first, double[] centre, double[] gradient, double[] bend) {
      Penalty penalty = problem.penalty();
      return penalty.groupOf(first) < 0
          ? new double[] {penalty.step(first, centre[0], gradient[0], bend[0])}
          : penalty.step(penalty.groups()[penalty.groupOf(first)], centre, gradient, bend);
    }

    private void add(int j, double amount, double[] product) {
      if (amount != 0) {
        problem.columns().addTo(j, amount, product);
        product[product.length - 1] += amount * problem.mean(j);
      }
    }
  }
}

package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.solve.common.Problem;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The problem F(x) = f(x) + Ψ(x) as an {@link Algorithm} sees it in one partition and one round,
 * with the current x. Ψ is the penalty, and f the {@link LocalLoss}: with one partition, the true
 * loss. Coordinates are numbered j and blocks i; without groups the two are the same.
 *
 * <p>An intercept is no coordinate. For the squared loss f is already the minimum over it, which
 * centres the columns without filling them in. For other losses the driver fits it between rounds.
 */
public final class LocalProblem {
  private final BlockLayout layout;
  private final LocalLoss loss;
  private final double sigma;
  private final double smoothness;
  private final double[] start;
  private final double[] x;
  private double[][] carried = new double[0][];

  LocalProblem(
      BlockLayout layout, Loss loss, double[] scores, double sigma, double[] x, double[] start) {
    this.layout = layout;
    this.loss = new LocalLoss(layout, loss, scores, sigma);
    this.sigma = sigma;
    this.smoothness = sigma * loss.smoothness();
    this.start = start;
    this.x = x.clone();
    // The loss does not depend on a block whose norm is 0, and some samplings never draw it.
    for (int i = 0; i < blocks(); i++) {
      for (int c = 0; layout.norm(i) == 0 && c < size(i); c++) {
        set(member(i, c), layout.penalty.clip(member(i, c), 0));
      }
    }
  }

  /** A whole problem without an intercept or standardising, to be stepped through from x₀. */
  public static LocalProblem alone(
      ColumnBlock columns, Problem problem, double lambda, double[] start) {
    require(
        !problem.intercept() && !problem.penalty().standardize(),
        "an intercept and standardising need the rounds");
    double[] scales = new double[columns.columns()];
    Arrays.fill(scales, 1);
    double[] scores = new double[problem.targets().rows()];
    Arrays.setAll(scores, problem.targets()::offset);
    columns.addProduct(start, scores);
    Penalty penalty = new Penalty(problem.penalty(), lambda, columns.ids(), scales);
    BlockLayout layout = new BlockLayout(columns, penalty, Rows.of(problem.targets()), false);
    return new LocalProblem(layout, problem.loss(), scores, 1, start, start);
  }

  public ColumnBlock columns() {
    return layout.columns;
  }

  public Penalty penalty() {
    return layout.penalty;
  }

  public int rows() {
    return layout.rows.weights().length;
  }

  /** N. */
  public int coordinates() {
    return x.length;
  }

  /** n. */
  public int blocks() {
    return layout.blocks();
  }

  /** Nᵢ. */
  public int size(int i) {
    return layout.size(i);
  }

  /** The coordinate at a place of block i. */
  public int member(int i, int place) {
    return layout.member(i, place);
  }

  /** 1 where f is the true loss, else the number of partitions. */
  public double sigma() {
    return sigma;
  }

  /** Whether f is quadratic, so that the Lipschitz constants are its curvatures. */
  public boolean quadratic() {
    return loss.quadratic();
  }

  public double x(int j) {
    return x[j];
  }

  /** All of x. The caller must not change the array, which follows later steps. */
  public double[] x() {
    return x;
  }

  /** Sets xⱼ, in time proportional to the column's entries. */
  public void set(int j, double value) {
    if (value != x[j]) {
      loss.move(j, value - x[j]);
      x[j] = value;
    }
  }

  /** ∇ⱼf(x), in time proportional to the column's entries. */
  public double partial(int j) {
    return loss.partial(j);
  }

  /**
   * For methods that keep points of their own: ∇ⱼf(x + h) = Σ aᵣⱼ · derivative(r, (Ah)ᵣ − Σₖ
   * mean(k)hₖ), summed over the rows r of column j.
   */
  public double derivative(int row, double change) {
    return loss.derivative(row, change);
  }

  /** What centring takes off every row of column j. */
  public double mean(int j) {
    return layout.curvature.mean(j);
  }

  /** Lᵢ, the Lipschitz constant of ∇ᵢf along block i. */
  public double lipschitz(int i) {
    return smoothness * layout.norm(i);
  }

  /** L, the Lipschitz constant of ∇f. */
  public double gradientLipschitz() {
    return smoothness * layout.wholeNorm();
  }

  /** The ridge term of coordinate j is this times xⱼ²/2. */
  public double ridge(int j) {
    return layout.penalty.l2(j);
  }

  /** What the algorithm passed to {@link #carry} in the round before; empty at the start. */
  public double[][] carried() {
    return carried;
  }

  /** Keeps arrays for the next round. Nobody may change them afterwards. */
  public void carry(double[]... arrays) {
    carried = arrays;
  }

  /** An immutable value that follows from the algorithm and this problem, but not from x. */
  public <T> T memo(Class<T> type, Supplier<T> maker) {
    return layout.memo(type, maker);
  }

  /** Moves block i by the t that minimises ⟨∇ᵢf(x), t⟩ + curvature · ‖t‖²/2 + Ψᵢ(x⁽ⁱ⁾ + t). */
  void proximalStep(int i, double curvature) {
    proximalStep(i, curvature, 0);
  }

  /** The same with μ · curvature · ‖x⁽ⁱ⁾ − x₀⁽ⁱ⁾‖²/2 added to Ψᵢ. */
  void proximalStep(int i, double curvature, double regularization) {
    if (layout.norm(i) == 0) {
      return;
    }
    double pull = regularization * curvature;
    int j = member(i, 0);
    if (size(i) == 1) {
      set(j, layout.penalty.step(j, x[j], partial(j, pull), curvature + pull));
    } else {
      double[] gradient = new double[size(i)];
      Arrays.setAll(gradient, c -> partial(member(i, c), pull));
      groupStep(i, gradient, curvature + pull);
    }
  }

  /** The same with a gradient over all coordinates that was taken earlier. */
  void proximalStep(int i, double curvature, double[] gradient) {
    if (layout.norm(i) == 0) {
      return;
    }
    int j = member(i, 0);
    if (size(i) == 1) {
      set(j, layout.penalty.step(j, x[j], gradient[j], curvature));
    } else {
      groupStep(i, pick(i, gradient), curvature);
    }
  }

  boolean isZero(int i) {
    for (int c = 0; c < size(i); c++) {
      if (x[member(i, c)] != 0) {
        return false;
      }
    }
    return true;
  }

  int largestBlock() {
    return IntStream.range(0, blocks()).map(this::size).max().orElse(0);
  }

  double largestLipschitz() {
    return IntStream.range(0, blocks()).mapToDouble(this::lipschitz).max().orElse(0);
  }

  /** Lᵢ of f and the ridge term together. */
  double lipschitzWithRidge(int i) {
    double largest = 0;
    for (int c = 0; c < size(i); c++) {
      largest = Math.max(largest, ridge(member(i, c)));
    }
    return lipschitz(i) + largest;
  }

  /** Lⱼ as it would be without centring. */
  double uncentredLipschitz(int j) {
    return smoothness * (squaredNorm(j) + mean(j) * mean(j));
  }

  /** The weighted mean of the squares of column j. */
  double squaredNorm(int j) {
    return layout.curvature.diagonal(j);
  }

  /** The derivatives of f along coordinate j, if xⱼ had that value. */
  LocalLoss.Derivatives derivatives(int j, double value) {
    return loss.derivatives(j, value - x[j]);
  }

  private double partial(int j, double pull) {
    return pull == 0 ? partial(j) : partial(j) + pull * (x[j] - start[j]);
  }

  private void groupStep(int i, double[] gradient, double curvature) {
    Penalty.Group group = layout.penalty.groups()[layout.penalty.groupOf(member(i, 0))];
    double[] curvatures = new double[size(i)];
    Arrays.fill(curvatures, curvature);
    double[] next = layout.penalty.step(group, pick(i, x), gradient, curvatures);
    for (int c = 0; c < next.length; c++) {
      set(member(i, c), next[c]);
    }
  }

  private double[] pick(int i, double[] vector) {
    double[] part = new double[size(i)];
    Arrays.setAll(part, c -> vector[member(i, c)]);
    return part;
  }
}

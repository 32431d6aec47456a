package dev.lariat.solve.svm;

import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Algorithm 5 of Lin, Lu and Xiao, "An Accelerated Proximal Coordinate Gradient Method": APCG on
 * the dual. The hinge itself gives μ = 0, and the weights of Algorithm 2. With one partition a
 * round is n iterations; with more, a few passes of Algorithm 2 solve each partition's subproblem.
 */
public final class DualApcg extends DualMethod {
  private final double convexity;
  private final boolean restart;

  /**
   * APCG with options.
   *
   * @param convexity μ, or NaN for that of Theorem 2
   * @param restart whether at μ = 0 the momentum starts anew each time the gap has fallen tenfold
   */
  public DualApcg(double convexity, boolean restart) {
    super("apcg");
    WrongCallException.require(
        !(convexity < 0 || convexity > 1), "the convexity must be from 0 to 1");
    this.convexity = convexity;
    this.restart = restart;
  }

  @Override
  Ascent ascent(DualPoint point) {
    return point.partitions() == 1
        ? new Passes(point, this)
        : new AddedRounds(point, DualApcg::solveLocally);
  }

  /** Steps 1 to 3 on some of the examples. The local problem holds the paper's v and q. */
  static void iterate(
      LocalDual local,
      double[] u,
      double[] p,
      ApcgWeights weights,
      int[] chosen,
      long iterations,
      SplittableRandom random) {
    double[] v = local.alpha;
    for (long k = 0; k < iterations; k++) {
      int i = chosen[random.nextInt(chosen.length)];
      weights.advance();
      double y = weights.scale() * u[i] + v[i];
      double slope = local.shortfall(i, weights.scale(), p) - local.rows.smoothing() * y;
      double step =
          LocalDual.bestChange(
              weights.centre(u[i], v[i]), slope, weights.stiffness() * local.curvature(i));
      if (step != 0) {
        u[i] += weights.changeOfU(step);
        local.examples.addTo(i, local.sigma * weights.changeOfU(step), p);
        local.move(i, weights.changeOfV(step));
      }
    }
  }

  /** Runs Algorithm 2 on some examples from where the problem stands, and leaves it at x. */
  static void burst(LocalDual local, int[] chosen, long passes, SplittableRandom random) {
    double[] u = new double[local.alpha.length];
    ApcgWeights weights = ApcgWeights.of(chosen.length, 0, Double.NaN);
    double[] p = new double[local.shared.length];
    iterate(local, u, p, weights, chosen, passes * chosen.length, random);
    for (int i : chosen) {
      local.moveTo(i, LocalDual.clip(local.alpha[i] + weights.scale() * u[i]));
    }
  }

  private static void solveLocally(LocalDual local, SplittableRandom random) {
    burst(local, IntStream.range(0, local.alpha.length).toArray(), AddedRounds.PASSES, random);
  }

  /** The driver's side with one partition. It keeps p and q between rounds. */
  private static final class Passes implements Ascent {
    private final DualPoint point;
    private final DualApcg options;
    private final MomentumRestarts restarts = new MomentumRestarts();
    private double[] p = new double[0];
    private double[] q = new double[0];
    private double alpha = Double.NaN;
    private boolean stronglyConvex;

    Passes(DualPoint point, DualApcg options) {
      this.point = point;
      this.options = options;
    }

    @Override
    public void review(DualCertificate latest) {
      boolean moved = point.recentre(latest.violation());
      if (!stronglyConvex && ((options.restart && restarts.due(latest.gap())) || moved)) {
        alpha = Double.NaN;
      }
    }

    @Override
    public boolean step() {
      if (Double.isNaN(alpha)) {
        p = new double[point.shared().length];
        q = point.shared();
      }
      try (Shared<double[]> sentP = point.share(p);
          Shared<double[]> sentQ = point.share(q)) {
        Exchange<Passed> exchange =
            point.move(
                "pass",
                new Pass(point.dual(), sentP, sentQ, options.convexity, alpha, point.seeds()));
        alpha = exchange.total(Passed::nextAlpha);
        stronglyConvex = exchange.total(Passed::convexity) > 0;
        p = exchange.sums().get(0);
        q = exchange.sums().get(1);
      }
      point.setShared(DualPoint.sum(q, 1, p));
      return false;
    }
  }

  /** The paper's α for the next iteration, and the μ that was used. */
  private record Passed(Balance balance, double nextAlpha, double convexity) implements Move {
    @Override
    public long bytes() {
      return Balance.BYTES + 2 * Double.BYTES;
    }
  }

  /** n iterations. The state holds x, and beside it u and v. */
  private record Pass(
      Lagrangian dual,
      Shared<double[]> p,
      Shared<double[]> q,
      double convexity,
      double alpha,
      StepSeeds seeds)
      implements Step<Passed> {

    @Override
    public Outcome<Passed> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      int n = examples.count();
      boolean fresh = Double.isNaN(alpha);
      double[] u = fresh ? new double[n] : state.extra()[0].clone();
      double[] v = fresh ? examples.alpha(state) : state.extra()[1].clone();
      double[] nextP = p.get().clone();
      LocalDual local = new LocalDual(examples, dual, v, q.get().clone(), 1);
      double mu = Double.isNaN(convexity) ? convexityOf(local) : convexity;
      ApcgWeights weights = ApcgWeights.of(n, mu, alpha);
      iterate(local, u, nextP, weights, IntStream.range(0, n).toArray(), n, seeds.of(partition));
      weights.fold(u);
      weights.fold(nextP);
      double[] x = new double[n];
      Arrays.setAll(x, i -> LocalDual.clip(u[i] + v[i]));
      return new Outcome<>(
          examples.state(x, u, v),
          new Passed(Balance.of(examples, x), weights.nextAlpha(), mu),
          RowVector.of(nextP),
          RowVector.of(local.shared));
    }

    /** μ = λγn / (R² + λγn) in the paper's unweighted case. */
    private static double convexityOf(LocalDual local) {
      double largest =
          IntStream.range(0, local.alpha.length).mapToDouble(local::curvature).max().orElse(0);
      return largest == 0 ? 0 : local.rows.smoothing() / largest;
    }
  }
}

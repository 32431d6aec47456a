package dev.lariat.solve.svm;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;

/**
 * The accelerated full gradient method on the dual, the second baseline of Lin, Lu and Xiao:
 * Nesterov's scheme for the convexity γ, which is Algorithm 1 with one block, and a line search
 * that lowers the Lipschitz estimate after each iteration and doubles it after each failed trial. A
 * trial is a round and a pass. The iterates do not depend on the partitions, but for rounding.
 */
public final class Afg extends DualMethod {
  public Afg() {
    super("afg");
  }

  @Override
  Ascent ascent(DualPoint point) {
    return new Iterations(point);
  }

  /** Lengths are in the norm Σ cᵢδᵢ², in which the dual has the convexity γ of the smoothing. */
  private static final class Iterations implements Ascent {
    /** One trial in eight fails when the estimate hovers about the true curvature. */
    private static final double RELAXATION = 0.9;

    private final DualPoint point;
    private final double convexity;
    private final MomentumRestarts restarts = new MomentumRestarts();
    private double lipschitz;
    private double gamma;
    private double lastAlpha = 1;
    private double[] velocity;

    Iterations(DualPoint point) {
      this.point = point;
      this.convexity = point.dual().rows().get().smoothing();
      this.lipschitz = convexity + point.meanCurvature();
      this.gamma = lipschitz;
      this.velocity = new double[point.shared().length];
    }

    @Override
    public void review(DualCertificate latest) {
      boolean moved = point.recentre(latest.violation());
      if (convexity == 0 && (restarts.due(latest.gap()) || moved)) {
        gamma = lipschitz;
        lastAlpha = 1;
      }
    }

    @Override
    public boolean step() {
      double[] shared = point.shared();
      for (boolean retry = false; ; retry = true) {
        // Equation (5): Lα² = (1 − α)γ + αμ.
        double excess = gamma - convexity;
        double alpha = 2 * gamma / (excess + Math.sqrt(excess * excess + 4 * lipschitz * gamma));
        double momentum = alpha * gamma / (gamma + alpha * convexity) * (1 / lastAlpha - 1);
        Exchange<Tried> exchange =
            trial(DualPoint.sum(shared, momentum, velocity), momentum, retry);
        double[] change = exchange.sums().get(0);
        double length = exchange.total(Tried::squaredLength);
        double curvature = point.dual().squaredDistance(change, momentum, velocity);
        point.setShared(DualPoint.sum(shared, 1, change));
        if (length == 0 || !(curvature > (lipschitz - convexity) * length) || !point.mayTake(1)) {
          gamma = lipschitz * alpha * alpha;
          lastAlpha = alpha;
          velocity = change;
          lipschitz = length == 0 ? lipschitz : Math.max(convexity, RELAXATION * lipschitz);
          return false;
        }
        lipschitz *= 2;
      }
    }

    private Exchange<Tried> trial(double[] shared, double momentum, boolean retry) {
      try (Shared<double[]> model = point.share(point.dual().model(shared))) {
        return point.move("pass", new Trial(point.dual(), model, momentum, lipschitz, retry));
      }
    }
  }

  /** The squared length of a step from y. */
  private record Tried(Balance balance, double squaredLength) implements Move {
    @Override
    public long bytes() {
      return Balance.BYTES + Double.BYTES;
    }
  }

  /** A projected gradient step from y. The state holds its result and the two iterates before. */
  private record Trial(
      Lagrangian dual, Shared<double[]> model, double momentum, double lipschitz, boolean retry)
      implements Step<Tried> {

    @Override
    public Outcome<Tried> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      double[] x = retry ? state.extra()[0] : examples.alpha(state);
      double[] before = momentum == 0 ? x : state.extra()[retry ? 1 : 0];
      double[] coefficients = model.get();
      double smoothing = dual.rows().get().smoothing();
      double[] next = new double[x.length];
      double length = 0;
      for (int i = 0; i < x.length; i++) {
        double y = x[i] + momentum * (x[i] - before[i]);
        double slope = examples.shortfall(i, coefficients) - smoothing * y;
        next[i] = LocalDual.clip(y + slope / lipschitz);
        length += examples.shares()[i] * (next[i] - y) * (next[i] - y);
      }
      return new Outcome<>(
          examples.state(next, x, before),
          new Tried(Balance.of(examples, next), length),
          RowVector.of(examples.product(i -> next[i] - x[i], partition.rows())));
    }
  }
}

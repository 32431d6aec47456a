package dev.lariat.solve.interior;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.solve.interior.Barrier.Aim;
import dev.lariat.solve.interior.Barrier.Point;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the three rounds of an iteration share in a partition. The state's extra vectors are the
 * barrier's point, the gradient Mᵀq there, and the last step that was worked out.
 *
 * @param firstProduct see {@link Barrier}
 */
record BarrierStep(Share.Source source, double firstProduct) implements Serializable {
  private static final int GRADIENT = 3;
  private static final int STEP = 4;

  /**
   * A partition's part of the normal equations.
   *
   * @param matrix M·W·Mᵀ, packed
   * @param value the sum of its terms
   */
  record Normal(double[] matrix, double value, double products, long bounds) implements Reply {
    @Override
    public long bytes() {
      return 8L * (matrix.length + 3);
    }
  }

  /** See {@link Barrier.Newton#tightness} and {@link Barrier#secondOrder}. */
  record Trial(double tightness, double secondOrder) implements Reply {
    @Override
    public long bytes() {
      return 2 * Double.BYTES;
    }
  }

  /** Enters and starts, or else takes so much of the last step. Returns M·p and M·drift. */
  Step<Normal> assemble(
      @Nullable Step<Reply.None> entry,
      double length,
      Shared<double[]> shared,
      double meanProduct) {
    return (partition, before) -> {
      PartitionState state = entry == null ? before : entry.apply(partition, before).state();
      Share share = source.of(partition, state.ids());
      Barrier barrier = new Barrier(share.terms(), firstProduct);
      Point point =
          entry == null ? point(state, 0).plus(length, point(state, STEP)) : barrier.start();
      double[] gradient = share.dots(shared.get());
      Barrier.Newton newton = barrier.new Newton(point, gradient, meanProduct);
      double[] variables = barrier.variables(point);
      int rows = partition.rows();
      return new Step.Outcome<>(
          new PartitionState(
              state.ids(), variables, point.values(), point.below(), point.above(), gradient),
          new Normal(
              share.outerProducts(newton.weights(), rows),
              share.terms().value(variables),
              barrier.products(point),
              barrier.bounds(point)),
          RowVector.of(share.times(variables, rows)),
          RowVector.of(share.times(newton.drift(Aim.ZERO), rows)));
    };
  }

  /**
   * The step towards products of 0. Returns M·drift of the corrected step at the targets 0 and the
   * mean.
   */
  Step<Trial> predict(Shared<double[]> change, double meanProduct) {
    return (partition, state) -> {
      Share share = source.of(partition, state.ids());
      Barrier barrier = new Barrier(share.terms(), firstProduct);
      Barrier.Newton newton =
          barrier.new Newton(point(state, 0), state.extra()[GRADIENT], meanProduct);
      Point step = newton.step(Aim.ZERO, share.dots(change.get()));
      return new Step.Outcome<>(
          withStep(state, step),
          new Trial(newton.tightness(step), barrier.secondOrder(step)),
          RowVector.of(share.times(newton.drift(new Aim(0, step)), partition.rows())),
          RowVector.of(share.times(newton.drift(new Aim(meanProduct, step)), partition.rows())));
    };
  }

  Step<Trial> correct(Shared<double[]> change, double meanProduct, double target) {
    return (partition, state) -> {
      Share share = source.of(partition, state.ids());
      Barrier barrier = new Barrier(share.terms(), firstProduct);
      Barrier.Newton newton =
          barrier.new Newton(point(state, 0), state.extra()[GRADIENT], meanProduct);
      Point step = newton.step(new Aim(target, point(state, STEP)), share.dots(change.get()));
      return new Step.Outcome<>(
          withStep(state, step), new Trial(newton.tightness(step), barrier.secondOrder(step)));
    };
  }

  /** Leaves only the variables, with those at a bound or kink exactly on it, and returns M·p. */
  Step<Reply.None> round() {
    return (partition, state) -> {
      Share share = source.of(partition, state.ids());
      Barrier barrier = new Barrier(share.terms(), firstProduct);
      double[] variables = barrier.rounded(point(state, 0), barrier.start());
      return new Step.Outcome<>(
          new PartitionState(state.ids(), variables),
          Reply.NONE,
          RowVector.of(share.times(variables, partition.rows())));
    };
  }

  private static Point point(PartitionState state, int first) {
    return new Point(state.extra()[first], state.extra()[first + 1], state.extra()[first + 2]);
  }

  private static PartitionState withStep(PartitionState state, Point step) {
    double[][] extra = Arrays.copyOf(state.extra(), STEP + 3);
    extra[STEP] = step.values();
    extra[STEP + 1] = step.below();
    extra[STEP + 2] = step.above();
    return new PartitionState(state.ids(), state.x(), extra);
  }
}

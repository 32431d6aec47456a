package dev.lariat.solve.common;

import dev.lariat.base.ThreadBuffer;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.QuantisedColumns;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a partition that takes g = Aᵀθ and passes on the few columns that matter: those in
 * a given set or in a group, and those with |gⱼ| at or above a level times their l1 at λ = 1.
 */
final class GradientStream {
  /** Some columns of a block, by ascending position, with their gradients, centres and penalty. */
  record Notable(
      ColumnBlock block,
      int[] positions,
      long[] ids,
      double[] gradient,
      double[] centres,
      Penalty penalty) {}

  private record Buffers(double[] gradient, int[] picked, double[] bounds) {}

  private static final ThreadBuffer<Buffers> SPARE = new ThreadBuffer<>();

  private final Partition partition;
  private final ColumnRules rules;
  private final PenaltyShape shape;
  private final double[] dual;
  private final double largest;
  private double[] gradient = new double[0];
  private int[] picked = new int[0];
  private double[] roundedBounds = new double[0];
  private int blocks;

  /**
   * The last scan's bounds and the move from them, if they are of use; and the bounds being made.
   */
  private @Nullable ProductBounds last;

  private ProductBounds.@Nullable Move move;
  private List<QuantisedColumns> rounded = List.of();
  private final List<double[]> norms = new ArrayList<>();
  private final List<double[]> bounds = new ArrayList<>();

  GradientStream(Partition partition, ColumnRules rules, PenaltyShape shape, double[] dual) {
    this.partition = partition;
    this.rules = rules;
    this.shape = shape;
    this.dual = dual;
    // It rules out short columns, so it is not worth a pass where the entries are few or dense.
    long entries = partition.columns().entries();
    this.largest =
        entries > dual.length && entries / partition.columns().columns() < dual.length / 8
            ? Vectors.largestSize(dual)
            : Double.POSITIVE_INFINITY;
  }

  void forEach(double lambda, long[] always, DoubleSupplier level, Consumer<Notable> visitor) {
    long[] listed = shape.groups().idsWith(always);
    Buffers idle = SPARE.take();
    if (idle != null) {
      gradient = idle.gradient();
      picked = idle.picked();
      roundedBounds = idle.bounds();
    }
    boolean screens = shape.l1Ratio() > 0 && lambda > 0;
    rounded = screens && !shape.hasGroups() ? PathScreen.of(partition, rules, lambda) : List.of();
    boolean bounded = screens && rounded.isEmpty() && ProductBounds.suit(partition);
    last = bounded ? partition.latest(ProductBounds.class) : null;
    last = last != null && last.token() == rules.token() ? last : null;
    move = last == null ? null : last.to(dual);
    partition
        .columns()
        .forEach(block -> visitor.accept(sift(block, lambda, listed, level.getAsDouble())));
    if (bounded) {
      ProductBounds next =
          new ProductBounds(
              rules.token(),
              dual.clone(),
              move == null && last != null ? last.norms() : norms,
              bounds);
      partition.memo(ProductBounds.class, new Object(), () -> next);
    }
    SPARE.leave(new Buffers(gradient, picked, roundedBounds));
  }

  private Notable sift(ColumnBlock block, double lambda, long[] listed, double level) {
    BlockMoments moments = BlockMoments.of(partition, rules, shape.standardize(), block, blocks);
    double[] scales = moments.scales();
    double[] centres = moments.centres();
    IntToDoubleFunction scale = j -> scales == null ? 1 : scales[j];
    double perFactor = level * (1 - shape.groupRatio()) * shape.l1Ratio();
    double fixed = level * shape.groupRatio();
    boolean uniform = scales == null && shape.factors().listed().size() == 0;
    double floor = uniform ? perFactor * shape.factors().others() + fixed : 0;
    IntToDoubleFunction threshold =
        j -> (perFactor * shape.factors().get(block.id(j)) + fixed) * scale.applyAsDouble(j);
    int[] given = block.positionsOf(listed);
    if (gradient.length < block.columns()) {
      gradient = new double[Math.max(block.columns(), 2 * Math.min(gradient.length, 1 << 19))];
    }
    if (!rounded.isEmpty()) {
      if (roundedBounds.length < block.columns()) {
        roundedBounds = new double[gradient.length];
      }
      rounded.get(blocks).bound(dual, roundedBounds);
      fillUnlessBounded(block, centres, given, floor, uniform ? null : threshold, roundedBounds);
    } else if (last != null && move != null) {
      double[] bound = carried(block, centres, last, move);
      fillUnlessBounded(block, centres, given, floor, uniform ? null : threshold, bound);
    } else {
      fillGradient(block, centres, given, floor);
    }
    blocks++;
    int[] positions =
        pick(
            block,
            given,
            floor,
            j -> uniform || !(Math.abs(gradient[j]) <= threshold.applyAsDouble(j)));
    long[] ids = SortedIds.pick(block.ids(), positions);
    double[] own = new double[ids.length];
    Arrays.setAll(own, k -> scale.applyAsDouble(positions[k]));
    return new Notable(
        block,
        positions,
        ids,
        Vectors.pick(gradient, positions),
        centres == null ? new double[ids.length] : Vectors.pick(centres, positions),
        new Penalty(shape, lambda, ids, own));
  }

  private void fillGradient(
      ColumnBlock block, double @Nullable [] centres, int[] given, double floor) {
    block.dotsAbove(floor, dual, largest, gradient);
    for (int j : given) {
      gradient[j] = gradient[j] == 0 ? block.dot(j, dual) : gradient[j];
    }
    for (int j = 0; centres != null && j < centres.length; j++) {
      gradient[j] = centres[j] == 0 ? gradient[j] : centredDot(block, j, centres[j]);
    }
  }

  private double centredDot(ColumnBlock block, int j, double centre) {
    return block.size(j) == dual.length
        ? block.centredDot(j, centre, dual)
        : rules.centred(block, j, centre).dot(0, dual);
  }

  /** The last scan's bounds at this dual point. They are kept for the next scan. */
  private double[] carried(
      ColumnBlock block, double @Nullable [] centres, ProductBounds old, ProductBounds.Move step) {
    double[] norm = old.norms().isEmpty() ? norms(block, centres) : old.norms().get(blocks);
    double[] bound = new double[block.columns()];
    if (old.bounds().isEmpty()) {
      Arrays.fill(bound, Double.POSITIVE_INFINITY);
    } else {
      Vectors.add(bound, step.factor(), old.bounds().get(blocks));
      Vectors.add(bound, step.distance(), norm);
    }
    norms.add(norm);
    bounds.add(bound);
    return bound;
  }

  /**
   * Reads only the given columns and those whose bound has passed the floor and any threshold, and
   * tightens their bounds. The others get 0.
   */
  private void fillUnlessBounded(
      ColumnBlock block,
      double @Nullable [] centres,
      int[] given,
      double floor,
      @Nullable IntToDoubleFunction threshold,
      double[] bound) {
    for (int j : given) {
      bound[j] = Double.POSITIVE_INFINITY;
    }
    Arrays.fill(gradient, 0, block.columns(), 0);
    int count = 0;
    for (int j = 0, columns = block.columns(); j < columns; j++) {
      if (bound[j] <= floor || (threshold != null && bound[j] <= threshold.applyAsDouble(j))) {
        continue;
      }
      if (centres == null || centres[j] == 0) {
        note(count++, j);
      } else {
        gradient[j] = centredDot(block, j, centres[j]);
        bound[j] = Math.abs(gradient[j]);
      }
    }
    block.dots(picked, count, dual, gradient);
    for (int k = 0; k < count; k++) {
      bound[picked[k]] = Math.abs(gradient[picked[k]]);
    }
  }

  private double[] norms(ColumnBlock block, double @Nullable [] centres) {
    double[] lengths = new double[block.columns()];
    for (int j = 0; j < lengths.length; j++) {
      double squares =
          centres == null || centres[j] == 0
              ? block.squaredNorm(j)
              : rules.centred(block, j, centres[j]).squaredNorm(0);
      // Squares may underflow.
      lengths[j] = Math.sqrt(squares) + 1e-140;
    }
    return lengths;
  }

  /** The given positions, and those whose gradient is above the floor and passes the test. */
  private int[] pick(ColumnBlock block, int[] given, double floor, IntPredicate test) {
    int count = 0;
    int j = 0;
    for (int k = 0; k <= given.length; k++) {
      int to = k < given.length ? given[k] : block.columns();
      for (j = nextAbove(j, to, floor); j < to; j = nextAbove(j + 1, to, floor)) {
        if (test.test(j)) {
          note(count++, j);
        }
      }
      if (k < given.length) {
        note(count++, j++);
      }
    }
    return Arrays.copyOf(picked, count);
  }

  private void note(int place, int position) {
    if (place == picked.length) {
      picked = Arrays.copyOf(picked, (int) Math.min(gradient.length, 2L * place + 1024));
    }
    picked[place] = position;
  }

  private int nextAbove(int from, int to, double floor) {
    int j = from;
    while (j < to && Math.abs(gradient[j]) <= floor) {
      j++;
    }
    return j;
  }
}

package dev.lariat.solve.common;

import dev.lariat.base.ThreadBuffer;
import dev.lariat.base.matrix.ColumnBlock;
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
  /** Some columns of a block, by ascending position, with their gradients and penalty. */
  record Notable(
      ColumnBlock block, int[] positions, long[] ids, double[] gradient, Penalty penalty) {}

  /** The scales of the resident blocks, which take three passes to find. */
  private record Scales(List<double[]> byBlock) {}

  private record Buffers(double[] gradient, int[] picked) {}

  private static final ThreadBuffer<Buffers> SPARE = new ThreadBuffer<>();

  private final Partition partition;
  private final ColumnRules rules;
  private final PenaltyShape shape;
  private final double[] dual;
  private final double largest;
  private double[] gradient = new double[0];
  private int[] picked = new int[0];
  private int blocks;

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
    long[] listed = SortedIds.union(always, shape.groups().ids());
    Buffers idle = SPARE.take();
    if (idle != null) {
      gradient = idle.gradient();
      picked = idle.picked();
    }
    partition
        .columns()
        .forEach(block -> visitor.accept(sift(block, lambda, listed, level.getAsDouble())));
    SPARE.leave(new Buffers(gradient, picked));
  }

  private Notable sift(ColumnBlock block, double lambda, long[] listed, double level) {
    double[] scales = scales(block);
    IntToDoubleFunction scale = j -> scales == null ? 1 : scales[j];
    double perFactor = level * (1 - shape.groupRatio()) * shape.l1Ratio();
    double fixed = level * shape.groupRatio();
    boolean uniform = scales == null && shape.factors().listed().size() == 0;
    double floor = uniform ? perFactor * shape.factors().others() + fixed : 0;
    IntToDoubleFunction threshold =
        j -> (perFactor * shape.factors().get(block.id(j)) + fixed) * scale.applyAsDouble(j);
    int[] given = block.positionsOf(listed);
    fillGradient(block, given, floor);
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
        new Penalty(shape, lambda, ids, own));
  }

  private void fillGradient(ColumnBlock block, int[] given, double floor) {
    if (gradient.length < block.columns()) {
      gradient = new double[Math.max(block.columns(), 2 * Math.min(gradient.length, 1 << 19))];
    }
    block.dotsAbove(floor, dual, largest, gradient);
    for (int j : given) {
      gradient[j] = gradient[j] == 0 ? block.dot(j, dual) : gradient[j];
    }
    if (rules.mayCentre(block)) {
      for (int j = 0; j < block.columns(); j++) {
        double centre = rules.centre(block, j);
        if (centre != 0) {
          gradient[j] = rules.centred(block, j, centre).dot(0, dual);
        }
      }
    }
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

  private double @Nullable [] scales(ColumnBlock block) {
    if (!shape.standardize()) {
      return null;
    }
    if (!partition.columns().resident()) {
      return rules.scales(block);
    }
    return partition.memo(Scales.class, rules.token(), this::allScales).byBlock().get(blocks++);
  }

  private Scales allScales() {
    List<double[]> byBlock = new ArrayList<>();
    partition.columns().forEach(block -> byBlock.add(rules.scales(block)));
    return new Scales(byBlock);
  }
}

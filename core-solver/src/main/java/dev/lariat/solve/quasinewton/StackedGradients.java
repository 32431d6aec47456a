package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.ColumnRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * One pass over a partition that takes Aᵀθ for all outputs, and passes on the few variables that
 * matter: those of given or grouped features, and those whose gradient reaches a level times their
 * L1 weight at λ = 1.
 */
final class StackedGradients {
  /** Variables of one block, ordered by feature and then by output. */
  record Notable(
      ColumnBlock block,
      double[] centres,
      int[] positions,
      int[] outputs,
      double[] gradient,
      Penalty penalty) {

    long id(int at) {
      return block.id(positions[at]);
    }

    double centre(int at) {
      return centres.length == 0 ? 0 : centres[positions[at]];
    }
  }

  /** A block's scales and centres; none where all are 1 and 0. */
  private record Moments(double[] scales, double[] centres) {}

  /** Those of the resident blocks, which take several passes to find. */
  private record KeptMoments(List<Moments> byBlock) {}

  private final Partition partition;
  private final ColumnRules rules;
  private final PenaltyShape shape;
  private final StackedDual dual;
  private int[] positions = new int[64];
  private int[] outputs = new int[64];
  private double[] gradient = new double[64];
  private int count;
  private int blocks;

  StackedGradients(Partition partition, ColumnRules rules, PenaltyShape shape, StackedDual dual) {
    this.partition = partition;
    this.rules = rules;
    this.shape = shape;
    this.dual = dual;
  }

  void forEach(double lambda, long[] always, DoubleSupplier level, Consumer<Notable> visitor) {
    long[] listed = SortedIds.union(always, shape.groups().ids());
    partition
        .columns()
        .forEach(block -> visitor.accept(sift(block, lambda, listed, level.getAsDouble())));
  }

  private Notable sift(ColumnBlock block, double lambda, long[] listed, double level) {
    Moments moments = moments(block);
    double[] scales = moments.scales();
    double perFactor = (1 - shape.groupRatio()) * shape.l1Ratio();
    int[] given = block.positionsOf(listed);
    double[] products = new double[dual.outputs()];
    double[] single = dual.outputs() == 1 ? dual.dots(block) : new double[0];
    count = 0;
    for (int j = 0, next = 0; j < block.columns(); j++) {
      boolean wanted = next < given.length && given[next] == j;
      next += wanted ? 1 : 0;
      double weight = perFactor * shape.factors().get(block.id(j)) + shape.groupRatio();
      double threshold = wanted ? -1 : level * weight * (scales.length == 0 ? 1 : scales[j]);
      if (moments.centres().length > 0 && moments.centres()[j] != 0) {
        dual.dots(rules.centred(block, j, moments.centres()[j]), 0, products);
        note(j, products, threshold);
      } else if (single.length > 0) {
        products[0] = single[j];
        note(j, products, threshold);
      } else if (!dual.within(threshold, block, j)) {
        dual.dots(block, j, products);
        note(j, products, threshold);
      }
    }
    int[] found = Arrays.copyOf(positions, count);
    double[] own = new double[count];
    Arrays.setAll(own, at -> scales.length == 0 ? 1 : scales[found[at]]);
    return new Notable(
        block,
        moments.centres(),
        found,
        Arrays.copyOf(outputs, count),
        Arrays.copyOf(gradient, count),
        new Penalty(shape, lambda, SortedIds.pick(block.ids(), found), own, at -> outputs[at]));
  }

  private void note(int position, double[] products, double threshold) {
    boolean together = shape.variant().groupClasses();
    double norm = together ? Math.sqrt(Vectors.dot(products, products)) : 0;
    for (int k = 0; k < products.length; k++) {
      if (!((together ? norm : Math.abs(products[k])) <= threshold)) {
        if (count == positions.length) {
          positions = Arrays.copyOf(positions, 2 * count);
          outputs = Arrays.copyOf(outputs, 2 * count);
          gradient = Arrays.copyOf(gradient, 2 * count);
        }
        positions[count] = position;
        outputs[count] = k;
        gradient[count++] = products[k];
      }
    }
  }

  private Moments moments(ColumnBlock block) {
    return partition.columns().resident()
        ? partition.memo(KeptMoments.class, rules.token(), this::measureAll).byBlock().get(blocks++)
        : measure(block);
  }

  private KeptMoments measureAll() {
    List<Moments> byBlock = new ArrayList<>();
    partition.columns().forEach(block -> byBlock.add(measure(block)));
    return new KeptMoments(byBlock);
  }

  private Moments measure(ColumnBlock block) {
    double[] centres = rules.centres(block);
    return new Moments(
        rules.shape().standardize() ? rules.scales(block) : new double[0],
        Vectors.nonzeros(centres) == 0 ? new double[0] : centres);
  }
}

package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.QuantisedColumns;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Partition;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.BlockMoments;
import dev.lariat.solve.common.ColumnRules;
import dev.lariat.solve.common.PathScreen;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * One pass over a partition that takes Aᵀθ for all outputs, and passes on the few variables that
 * matter: those of given or grouped features, and those whose gradient reaches a level times their
 * L1 weight at λ = 1.
 */
final class StackedGradients {
  /** Variables of one block, ordered by feature and then by output. */
  record Notable(
      ColumnBlock block,
      BlockMoments moments,
      int[] positions,
      int[] outputs,
      double[] gradient,
      Penalty penalty) {

    long id(int at) {
      return block.id(positions[at]);
    }

    double centre(int at) {
      return moments.centre(positions[at]);
    }
  }

  private final Partition partition;
  private final ColumnRules rules;
  private final PenaltyShape shape;
  private final StackedDual dual;
  private int[] positions = new int[64];
  private int[] outputs = new int[64];
  private double[] gradient = new double[64];
  private List<QuantisedColumns> rounded = List.of();
  private int count;
  private int blocks;

  StackedGradients(Partition partition, ColumnRules rules, PenaltyShape shape, StackedDual dual) {
    this.partition = partition;
    this.rules = rules;
    this.shape = shape;
    this.dual = dual;
  }

  void forEach(double lambda, long[] always, DoubleSupplier level, Consumer<Notable> visitor) {
    long[] listed = shape.groups().idsWith(always);
    boolean screens =
        dual.outputs() == 1 && lambda > 0 && shape.l1Ratio() > 0 && !shape.hasGroups();
    rounded = screens ? PathScreen.of(partition, rules, lambda) : List.of();
    partition
        .columns()
        .forEach(block -> visitor.accept(sift(block, lambda, listed, level.getAsDouble())));
  }

  private Notable sift(ColumnBlock block, double lambda, long[] listed, double level) {
    BlockMoments moments =
        BlockMoments.of(partition, rules, rules.shape().standardize(), block, blocks);
    int[] given = block.positionsOf(listed);
    double perFactor = (1 - shape.groupRatio()) * shape.l1Ratio();
    double[] thresholds = new double[block.columns()];
    for (int j = 0; j < thresholds.length; j++) {
      double weight = perFactor * shape.factors().get(block.id(j)) + shape.groupRatio();
      thresholds[j] = level * weight * moments.scale(j);
    }
    Arrays.stream(given).forEach(j -> thresholds[j] = -1);
    double[] products = new double[dual.outputs()];
    double[] single = dual.outputs() == 1 ? singleDots(block, thresholds) : new double[0];
    blocks++;
    count = 0;
    for (int j = 0; j < block.columns(); j++) {
      if (moments.centre(j) != 0) {
        dual.dots(rules.centred(block, j, moments.centre(j)), 0, products);
        note(j, products, thresholds[j]);
      } else if (single.length > 0) {
        products[0] = single[j];
        note(j, products, thresholds[j]);
      } else if (!dual.within(thresholds[j], block, j)) {
        dual.dots(block, j, products);
        note(j, products, thresholds[j]);
      }
    }
    int[] found = Arrays.copyOf(positions, count);
    double[] own = new double[count];
    Arrays.setAll(own, at -> moments.scale(found[at]));
    return new Notable(
        block,
        moments,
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

  /** The products with one output. Those that are known to stay within their threshold are 0. */
  private double[] singleDots(ColumnBlock block, double[] thresholds) {
    if (rounded.isEmpty()) {
      return dual.dots(block);
    }
    double[] bounds = new double[block.columns()];
    rounded.get(blocks).bound(dual.byRow(), bounds);
    int[] open =
        IntStream.range(0, bounds.length).filter(j -> !(bounds[j] <= thresholds[j])).toArray();
    double[] dots = new double[bounds.length];
    block.dots(open, open.length, dual.byRow(), dots);
    return dots;
  }
}

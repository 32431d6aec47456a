package dev.lariat.solve.svm;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * Some examples as the columns of a block, whose ids are row numbers of the input.
 *
 * @param squaredNorms ‖aᵢ‖² of each
 */
record Examples(
    ColumnBlock block, double[] labels, double[] shares, double[] margins, double[] squaredNorms) {

  static Examples of(ColumnBlock block, RowTerms rows) {
    double[] squaredNorms = new double[block.columns()];
    for (int i = 0; i < squaredNorms.length; i++) {
      double sum = 0;
      for (int e = block.start(i); e < block.start(i + 1); e++) {
        sum += block.value(e) * block.value(e);
      }
      squaredNorms[i] = sum;
    }
    return new Examples(
        block,
        pick(rows.labels(), block),
        pick(rows.shares(), block),
        pick(rows.margins(), block),
        squaredNorms);
  }

  /** A partition's examples. Such partitions serve one set of rows for life, so any key does. */
  static Examples of(Partition partition, Lagrangian dual) {
    return partition.memo(
        Examples.class, 0, () -> of(partition.columns().whole(), dual.rows().get()));
  }

  int count() {
    return labels.length;
  }

  /** A copy of the dual variables in a state; they start at 0. */
  double[] alpha(PartitionState state) {
    return Arrays.copyOf(state.x(), count());
  }

  PartitionState state(double[] alpha, double[]... extra) {
    return new PartitionState(block.ids(), alpha, extra);
  }

  /** Adds to a shared vector what it gains when αᵢ rises by the amount. */
  void addTo(int i, double amount, double[] shared) {
    double scale = amount * shares[i] * labels[i];
    block.addTo(i, scale, shared);
    shared[shared.length - 1] += scale;
  }

  /** The shared vector of these examples alone, at the given variables. */
  double[] product(IntToDoubleFunction alpha, int length) {
    double[] shared = new double[length];
    for (int i = 0; i < count(); i++) {
      double amount = alpha.applyAsDouble(i);
      if (amount != 0) {
        addTo(i, amount, shared);
      }
    }
    return shared;
  }

  /** How far the score of a model, which ends with its intercept, falls short of the margin. */
  double shortfall(int i, double[] model) {
    return margins[i] - labels[i] * (block.dot(i, model) + model[model.length - 1]);
  }

  /** A bound on the curvature along αᵢ of the terms in v, divided by the share cᵢ. */
  double curvature(int i, Lagrangian dual) {
    return shares[i] * (squaredNorms[i] / dual.ridge() + dual.stiffness());
  }

  /** The heap that an example takes when it is gathered: its entries and a few numbers. */
  long bytes(int i) {
    return 12L * block.size(i) + 64;
  }

  private static double[] pick(double[] values, ColumnBlock block) {
    double[] picked = new double[block.columns()];
    Arrays.setAll(picked, i -> values[(int) block.id(i)]);
    return picked;
  }
}

package dev.lariat.app.model;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.Arrays;

/** Computes a·x for rows or from columns. A feature that the model lacks counts as 0. */
public record Scorer(Coefficients coefficients) implements Serializable {
  /** Row r has the entries from {@code starts[r]} up to {@code starts[r + 1]}, ids ascending. */
  public double[] ofRows(int rows, int[] starts, long[] ids, double[] values) {
    long[] known = coefficients.ids();
    double[] products = new double[rows];
    for (int row = 0; row < rows; row++) {
      int from = 0;
      for (int entry = starts[row]; entry < starts[row + 1] && from < known.length; entry++) {
        int position =
            known[from] == ids[entry]
                ? from
                : Arrays.binarySearch(known, from, known.length, ids[entry]);
        if (position >= 0) {
          products[row] += coefficients.values()[position] * values[entry];
        }
        from = position >= 0 ? position + 1 : -position - 1;
      }
    }
    return products;
  }

  /** Every row's product, in one round that leaves the partitions' states as they are. */
  public double[] ofColumns(Partitions partitions) {
    try (Shared<Coefficients> shared = partitions.share(coefficients)) {
      return partitions.run("score columns", new Product(shared)).sums().get(0);
    }
  }

  private record Product(Shared<Coefficients> coefficients) implements Step<Reply.None> {
    @Override
    public Outcome<Reply.None> apply(Partition partition, PartitionState state) {
      ColumnBlock used = partition.columns().select(coefficients.get().ids());
      double[] products = new double[partition.rows()];
      used.addProduct(coefficients.get().at(used.ids()), products);
      return new Outcome<>(state, Reply.NONE, RowVector.of(products));
    }
  }
}

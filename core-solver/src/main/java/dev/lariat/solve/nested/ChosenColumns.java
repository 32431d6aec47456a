package dev.lariat.solve.nested;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Shortlist;
import java.util.Iterator;
import java.util.List;

/**
 * A copy of some columns, in partitions of their own.
 *
 * @param local whether they fit the gather limit, and so lie on the driver
 */
record ChosenColumns(Partitions partitions, boolean local) {

  /** Takes two rounds. */
  static ChosenColumns copy(Run run, long[] ids) {
    try (Shared<long[]> shared = run.partitions().share(ids)) {
      double bytes = run.exchange("relax", new Measure(shared)).total(Reply.Scalar::value);
      if (bytes > run.settings().gatherLimit()) {
        return new ChosenColumns(run.redistribute("relax", new Keep(shared)), false);
      }
      ColumnBlock all =
          ColumnBlock.merge(run.exchange("relax", new Send(shared)).each(Reply.Columns::block));
      Workers workers = new Workers(run.settings().threads());
      return new ChosenColumns(
          ThreadPartitions.split(all, run.partitions().rows(), 1, workers), true);
    }
  }

  private record Measure(Shared<long[]> ids) implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      long[] bytes = new long[1];
      partition
          .columns()
          .forEach(
              block -> {
                for (int j : block.positionsOf(ids.get())) {
                  bytes[0] += Shortlist.bytes(block, j);
                }
              });
      return new Outcome<>(state, new Reply.Scalar((double) bytes[0]));
    }
  }

  private record Send(Shared<long[]> ids) implements Step<Reply.Columns> {
    @Override
    public Outcome<Reply.Columns> apply(Partition partition, PartitionState state) {
      return new Outcome<>(state, new Reply.Columns(partition.columns().select(ids.get())));
    }
  }

  /** Each partition keeps its own. */
  private record Keep(Shared<long[]> ids) implements Spread.Scatter<ColumnSource> {
    @Override
    public Iterator<Spread.Piece> pieces(int index, ColumnSource columns) {
      return List.of(new Spread.Piece(index, columns.select(ids.get()))).iterator();
    }
  }
}

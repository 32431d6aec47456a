package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowLabels;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import java.util.List;
import java.util.OptionalLong;

/** Data that is whole in this process's memory, as the library takes it. */
public record HeldData(
    ColumnBlock columns, RowLabels labels, FeatureNames names, List<Remark> remarks) {
  /** Copies loaded data. */
  public static HeldData of(Dataset data) {
    data.requireAllInMemory("the library");
    List<ColumnBlock> blocks =
        data.partitions().run("copy the columns", new Copy()).each(Reply.Columns::block);
    return new HeldData(ColumnBlock.merge(blocks), data.labels(), data.names(), data.remarks());
  }

  /** Cuts the columns into consecutive runs with about equal entries. */
  public Dataset load(Engine engine, int partitions) {
    ColumnBlock all = columns;
    Spread<ColumnSource> sources =
        engine.spread("cut the columns", partitions, k -> ResidentColumns.run(all, k, partitions));
    return new Dataset(
        engine,
        sources,
        new Dataset.Facts(labels, names, "arrays", OptionalLong.empty(), remarks),
        () -> {});
  }

  public HeldData with(RowLabels others) {
    return new HeldData(columns, others, names, remarks);
  }

  public HeldData with(FeatureNames others) {
    return new HeldData(columns, labels, others, remarks);
  }

  private record Copy() implements Step<Reply.Columns> {
    @Override
    public Outcome<Reply.Columns> apply(Partition partition, PartitionState state) {
      return new Outcome<>(state, new Reply.Columns(partition.columns().whole()));
    }
  }
}

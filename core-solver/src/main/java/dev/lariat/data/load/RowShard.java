package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.read.RowLabels;
import dev.lariat.engine.Partition;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows, numbered from 0 and sorted into columns.
 *
 * @param labels null where the shard was cut from column partitions, whose labels the driver has
 */
public record RowShard(long firstRow, Partition partition, @Nullable RowLabels labels)
    implements Serializable {
  public int rows() {
    return partition.rows();
  }

  public ColumnSource columns() {
    return partition.columns();
  }
}

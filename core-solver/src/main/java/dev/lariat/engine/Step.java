package dev.lariat.engine;

import dev.lariat.base.matrix.RowVector;
import java.io.Serializable;
import java.util.List;

/** What a partition does in a round: a pure function of its columns, its state and this object. */
public interface Step<R extends Reply> extends Serializable {
  /** The next state, what goes to the driver, and the vectors to be summed over the partitions. */
  record Outcome<R extends Reply>(PartitionState state, R reply, List<RowVector> vectors) {
    public Outcome(PartitionState state, R reply, RowVector... vectors) {
      this(state, reply, List.of(vectors));
    }
  }

  /** Must change neither argument's arrays. Every partition returns as many vectors. */
  Outcome<R> apply(Partition partition, PartitionState state);
}

package dev.lariat.spark;

import dev.lariat.engine.PartitionState;
import dev.lariat.engine.StateLostException;
import org.apache.spark.SparkContext;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;

/**
 * States as blocks in the executors' block managers.
 *
 * <p>No RDD stands behind the blocks, so there is no lineage to grow, and no step is kept alive.
 * See {@link CopiedBlocks} for their second copies.
 */
record StateBlocks(int id, int count, boolean replicated) implements States {
  StateBlocks(SparkContext context, int count) {
    this(context.newRddId(), count, !context.isLocal());
  }

  @Override
  public PartitionState read(int partition) {
    Envelope state = CopiedBlocks.get(new RDDBlockId(id, partition));
    if (state == null) {
      throw new StateLostException(
          "the executors that held the state of partition " + partition + " are gone");
    }
    return state.open();
  }

  @Override
  public void write(int partition, PartitionState state) {
    StorageLevel level =
        replicated ? StorageLevel.MEMORY_AND_DISK_2() : StorageLevel.MEMORY_AND_DISK();
    CopiedBlocks.put(new RDDBlockId(id, partition), Envelope.of(state), level);
  }

  /** Block by block: the UI would go on counting those of an unknown RDD that went all at once. */
  @Override
  public void drop(SparkContext context) {
    for (int partition = 0; partition < count && !context.isStopped(); partition++) {
      context.env().blockManager().master().removeBlock(new RDDBlockId(id, partition));
    }
  }
}

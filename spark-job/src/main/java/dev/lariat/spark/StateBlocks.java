package dev.lariat.spark;

import dev.lariat.engine.PartitionState;
import dev.lariat.engine.StateLostException;
import java.util.HashSet;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import scala.Option;
import scala.collection.Iterator;

/**
 * States as blocks in the executors' block managers.
 *
 * <p>No RDD stands behind the blocks, so there is no lineage to grow, and no step is kept alive.
 * Each block is copied to a second executor, on another host if there is one, before its task
 * succeeds.
 */
record StateBlocks(int id, int count, boolean replicated) implements States {
  StateBlocks(SparkContext context, int count) {
    this(context.newRddId(), count, !context.isLocal());
  }

  @Override
  public PartitionState read(int partition) {
    Option<BlockResult> block =
        SparkEnv.get().blockManager().get(new RDDBlockId(id, partition), Envelope.TAG);
    PartitionState state = null;
    if (block.isDefined()) {
      // Reaching the end of the iterator releases the block.
      for (Iterator<Object> values = block.get().data(); values.hasNext(); ) {
        state = ((Envelope) values.next()).open();
      }
    }
    if (state == null) {
      throw new StateLostException(
          "the executors that held the state of partition " + partition + " are gone");
    }
    return state;
  }

  @Override
  public void write(int partition, PartitionState state) {
    BlockManager blocks = SparkEnv.get().blockManager();
    Set<BlockManagerId> avoided = replicated ? neighboursToAvoid(blocks) : Set.of();
    StorageLevel level =
        replicated && avoided.isEmpty()
            ? StorageLevel.MEMORY_AND_DISK_2()
            : StorageLevel.MEMORY_AND_DISK();
    RDDBlockId block = new RDDBlockId(id, partition);
    if (!blocks.putSingle(block, Envelope.of(state), level, true, Envelope.TAG)) {
      throw new IllegalStateException("could not store the state of partition " + partition);
    }
    if (!avoided.isEmpty()) {
      // Spark picks a peer at random, among those that are not said to have a copy already.
      blocks.replicateBlock(block, scalaSet(avoided), avoided.size() + 2, Option.empty());
    }
  }

  /** The other executors on this host, if there is an executor elsewhere. */
  private static Set<BlockManagerId> neighboursToAvoid(BlockManager blocks) {
    Set<BlockManagerId> neighbours = new HashSet<>();
    boolean elsewhere = false;
    for (Iterator<?> peers = peers(blocks); peers.hasNext(); ) {
      BlockManagerId peer = (BlockManagerId) peers.next();
      if (peer.host().equals(blocks.blockManagerId().host())) {
        neighbours.add(peer);
      } else {
        elsewhere = true;
      }
    }
    return elsewhere ? neighbours : Set.of();
  }

  /** By reflection, since the method returns a Seq, which Scala 2.12 and 2.13 name differently. */
  private static Iterator<?> peers(BlockManager blocks) {
    try {
      Object peers = BlockManager.class.getMethod("getPeers", boolean.class).invoke(blocks, false);
      return ((scala.collection.Iterable<?>) peers).iterator();
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException("could not list the other executors", failure);
    }
  }

  @SuppressWarnings("deprecation") // Scala 2.12 lacks the newer converters.
  private static <T> scala.collection.immutable.Set<T> scalaSet(Set<T> elements) {
    return scala.collection.JavaConverters.asScalaSet(elements).toSet();
  }

  /** Block by block: the UI would go on counting those of an unknown RDD that went all at once. */
  @Override
  public void drop(SparkContext context) {
    for (int partition = 0; partition < count && !context.isStopped(); partition++) {
      context.env().blockManager().master().removeBlock(new RDDBlockId(id, partition));
    }
  }
}

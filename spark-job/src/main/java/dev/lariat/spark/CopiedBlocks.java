package dev.lariat.spark;

import java.util.HashSet;
import java.util.Set;
import org.apache.spark.SparkEnv;
import org.apache.spark.storage.BlockManager;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.storage.BlockResult;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.collection.Iterator;

/**
 * Blocks that no RDD could make again. Each is copied to a second executor, on another host if
 * there is one, before its task succeeds.
 */
final class CopiedBlocks {
  private CopiedBlocks() {}

  /** The block from whichever process has it, or null if none does. */
  static @Nullable Envelope get(RDDBlockId id) {
    Option<BlockResult> block = SparkEnv.get().blockManager().get(id, Envelope.TAG);
    Envelope content = null;
    if (block.isDefined()) {
      // Reaching the end of the iterator releases the block.
      for (Iterator<Object> values = block.get().data(); values.hasNext(); ) {
        content = (Envelope) values.next();
      }
    }
    return content;
  }

  /** Stores the block here, and copies it if the level asks for two. */
  static void put(RDDBlockId id, Envelope content, StorageLevel level) {
    BlockManager blocks = SparkEnv.get().blockManager();
    Set<BlockManagerId> avoided = level.replication() > 1 ? neighboursToAvoid(blocks) : Set.of();
    StorageLevel first =
        avoided.isEmpty()
            ? level
            : StorageLevel.apply(level.useDisk(), level.useMemory(), level.deserialized(), 1);
    if (!blocks.putSingle(id, content, first, true, Envelope.TAG)) {
      throw new IllegalStateException("could not store the block " + id);
    }
    if (!avoided.isEmpty()) {
      // Spark picks a peer at random, among those that are not said to have a copy already.
      blocks.replicateBlock(id, scalaSet(avoided), avoided.size() + 2, Option.empty());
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
}

package dev.lariat.base.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The columns of one partition as a stream of blocks: in memory, in a file, or made from a recipe.
 * Ids ascend over the whole stream, or only within each block once scattered groups have been
 * brought together. A source is immutable, and several threads may read it at once.
 */
public interface ColumnSource extends Serializable {
  long columns();

  long entries();

  /** Hands over the blocks in order. Unless {@link #resident}, a block is void after its call. */
  void forEach(Consumer<ColumnBlock> visitor);

  /** Whether the blocks stay in memory, the same objects on every pass. */
  default boolean resident() {
    return false;
  }

  /** The columns with the given ascending ids. Ids that this source lacks are passed over. */
  default ColumnBlock select(long[] ids) {
    List<ColumnBlock> found = new ArrayList<>();
    if (ids.length > 0) {
      forEach(block -> found.add(block.select(block.positionsOf(ids))));
    }
    return ColumnBlock.merge(found);
  }

  /** The same columns as {@link #select}, not copied where they stay in memory. */
  default ColumnList view(long[] ids) {
    if (!resident()) {
      return ColumnList.of(select(ids));
    }
    List<ColumnList> found = new ArrayList<>();
    forEach(block -> found.add(ColumnList.of(block, block.positionsOf(ids))));
    return ColumnList.merge(found);
  }

  /** All columns as one block. */
  default ColumnBlock whole() {
    List<ColumnBlock> blocks = new ArrayList<>();
    forEach(block -> blocks.add(resident() ? block : block.copy()));
    return ColumnBlock.merge(blocks);
  }
}

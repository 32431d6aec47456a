package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.objective.penalty.FeatureGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A partition's columns, in blocks that end between groups. The groups must lie in runs of ids.
 *
 * @param after the columns up to this id have gone to an earlier partition
 * @param received the columns that later partitions had of this one's last group
 */
record WholeGroups(
    ColumnSource own,
    FeatureGroups groups,
    long after,
    ColumnBlock received,
    long columns,
    long entries)
    implements ColumnSource {
  @Override
  public void forEach(Consumer<ColumnBlock> visitor) {
    List<ColumnBlock> held = new ArrayList<>();
    own.forEach(
        block -> {
          if (block.columns() == 0) {
            return;
          }
          long[] open = groups.runAround(block.id(block.columns() - 1));
          int first = firstAbove(block, after);
          int end =
              open.length == 0 ? block.columns() : Math.max(first, firstAbove(block, open[0] - 1));
          if (end > first) {
            held.add(slice(block, first, end));
          }
          // A block that lies wholly inside the open group completes only what came before that
          // group.
          if (!held.isEmpty() && (end > first || open.length == 0 || held.get(0).id(0) < open[0])) {
            visitor.accept(ColumnBlock.merge(held));
            held.clear();
          }
          if (end < block.columns()) {
            held.add(slice(block, end, block.columns()));
          }
        });
    held.add(received);
    ColumnBlock last = ColumnBlock.merge(held);
    if (last.columns() > 0) {
      visitor.accept(last);
    }
  }

  @Override
  public ColumnBlock select(long[] ids) {
    long[] kept = Arrays.stream(ids).filter(id -> id > after).toArray();
    return ColumnBlock.merge(List.of(own.select(kept), received.select(received.positionsOf(ids))));
  }

  /** The same as blocks in memory, if the partition's own are. */
  ColumnSource cached() {
    if (!own.resident()) {
      return this;
    }
    List<ColumnBlock> blocks = new ArrayList<>();
    forEach(block -> blocks.add(block.compact()));
    return new ResidentColumns(blocks);
  }

  private static int firstAbove(ColumnBlock block, long id) {
    int position = block.positionOf(id);
    return position < 0 ? -position - 1 : position + 1;
  }

  private static ColumnBlock slice(ColumnBlock block, int from, int to) {
    return block.select(IntStream.range(from, to).toArray());
  }
}

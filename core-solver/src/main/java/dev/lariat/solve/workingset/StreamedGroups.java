package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.load.GroupedPartitions;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.FeatureGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Partitions that see whole groups while their columns stay where they are, in memory or not. Only
 * a group that a boundary between partitions cuts is moved, by way of the driver, to the first of
 * them.
 */
final class StreamedGroups {
  /** More entries than this are moved from executor to executor instead, with all the others. */
  private static final long MOST_MOVED = 1 << 22;

  /** What each partition gives up and receives. See {@link WholeGroups}. */
  private record Plan(
      FeatureGroups groups, long[] after, ColumnBlock[] given, ColumnBlock[] received)
      implements GroupedPartitions.View {
    @Override
    public WholeGroups of(int k, ColumnSource own) {
      return new WholeGroups(
          own,
          groups,
          after[k],
          received[k],
          own.columns() - given[k].columns() + received[k].columns(),
          own.entries() - given[k].entries() + received[k].entries());
    }

    @Override
    public ColumnSource cached(int k, ColumnSource own) {
      return of(k, own).cached();
    }
  }

  /**
   * A partition's first and last id, and its entries up to the end of the run that holds the first.
   */
  private record Extent(long first, long last, long headEntries) implements Reply {
    boolean empty() {
      return first > last;
    }

    @Override
    public long bytes() {
      return 3 * Long.BYTES;
    }
  }

  private StreamedGroups() {}

  /** Empty unless the groups lie in runs, the partitions' ids ascend, and little must be moved. */
  static Optional<Partitions> of(Partitions base, FeatureGroups groups) {
    if (!groups.inRuns()) {
      return Optional.empty();
    }
    List<Extent> extents;
    try (Shared<FeatureGroups> sent = base.share(groups)) {
      extents = base.run("survey groups", survey(sent)).replies();
    }
    long[] after = new long[base.count()];
    Arrays.fill(after, Long.MIN_VALUE);
    int[] owners = new int[after.length];
    long moved = 0;
    for (int k = 0, before = -1; k < after.length; k++) {
      Extent extent = extents.get(k);
      owners[k] = k;
      if (!extent.empty() && before >= 0) {
        long[] run = groups.runAround(extent.first());
        if (extents.get(before).last() >= extent.first()) {
          return Optional.empty();
        } else if (run.length > 0 && run[0] <= extents.get(before).last()) {
          after[k] = run[run.length - 1];
          owners[k] = after[before] == after[k] ? owners[before] : before;
          moved += extent.headEntries();
        }
      }
      before = extent.empty() ? before : k;
    }
    if (moved > MOST_MOVED) {
      return Optional.empty();
    }
    List<ColumnBlock> heads = base.run("join groups", heads(after)).each(Reply.Columns::block);
    ColumnBlock[] received = new ColumnBlock[after.length];
    Arrays.setAll(
        received,
        owner ->
            ColumnBlock.merge(
                IntStream.range(0, after.length)
                    .filter(k -> owners[k] == owner)
                    .mapToObj(heads::get)
                    .toList()));
    Plan plan = new Plan(groups, after, heads.toArray(ColumnBlock[]::new), received);
    return Optional.of(new GroupedPartitions(base, plan, () -> {}));
  }

  private static Step<Extent> survey(Shared<FeatureGroups> groups) {
    return (partition, state) -> {
      Extent[] seen = {new Extent(Long.MAX_VALUE, Long.MIN_VALUE, 0)};
      partition
          .columns()
          .forEach(
              block -> {
                if (block.columns() > 0) {
                  long first = Math.min(seen[0].first(), block.id(0));
                  long[] run = groups.get().runAround(first);
                  int head = run.length == 0 ? 0 : upTo(block, run[run.length - 1]).length;
                  seen[0] =
                      new Extent(
                          first,
                          block.id(block.columns() - 1),
                          seen[0].headEntries() + block.start(head));
                }
              });
      return new Step.Outcome<>(state, seen[0]);
    };
  }

  private static Step<Reply.Columns> heads(long[] after) {
    return (partition, state) -> {
      List<ColumnBlock> pieces = new ArrayList<>();
      long last = after[partition.index()];
      if (last > Long.MIN_VALUE) {
        partition.columns().forEach(block -> pieces.add(block.select(upTo(block, last))));
      }
      return new Step.Outcome<>(state, new Reply.Columns(ColumnBlock.merge(pieces)));
    };
  }

  private static int[] upTo(ColumnBlock block, long id) {
    return IntStream.range(0, block.columns()).takeWhile(j -> block.id(j) <= id).toArray();
  }
}

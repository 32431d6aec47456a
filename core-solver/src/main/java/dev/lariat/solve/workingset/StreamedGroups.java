package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.objective.penalty.FeatureGroups;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * Partitions that see whole groups while their columns stay where they are, in memory or not. Only
 * a group that a boundary between partitions cuts is moved, by way of the driver, to the first of
 * them.
 */
final class StreamedGroups implements Partitions {
  /** More entries than this are moved from executor to executor instead, with all the others. */
  private static final long MOST_MOVED = 1 << 22;

  private static final AtomicLong TOKENS = new AtomicLong();

  private final Partitions base;
  private final Views views;

  /** What each partition gives up and receives. See {@link WholeGroups}. */
  private record Plan(
      FeatureGroups groups, long[] after, ColumnBlock[] given, ColumnBlock[] received)
      implements Serializable {}

  private record Views(long token, Shared<Plan> plan) implements Serializable {
    WholeGroups of(int k, ColumnSource own) {
      Plan all = plan.get();
      return new WholeGroups(
          own,
          all.groups(),
          all.after()[k],
          all.received()[k],
          own.columns() - all.given()[k].columns() + all.received()[k].columns(),
          own.entries() - all.given()[k].entries() + all.received()[k].entries());
    }

    <R extends Reply> Step<R> around(Step<R> step) {
      return (partition, state) ->
          step.apply(
              partition.memo(
                  Partition.class,
                  token,
                  () ->
                      new Partition(
                          partition.index(),
                          partition.rows(),
                          of(partition.index(), partition.columns()).cached())),
              state);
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

  private StreamedGroups(Partitions base, Plan plan) {
    this.base = base;
    this.views = new Views(TOKENS.incrementAndGet(), base.share(plan));
  }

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
    return Optional.of(
        new StreamedGroups(
            base, new Plan(groups, after, heads.toArray(ColumnBlock[]::new), received)));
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

  @Override
  public int count() {
    return base.count();
  }

  @Override
  public int rows() {
    return base.rows();
  }

  @Override
  public <R extends Reply> Exchange<R> run(String name, Step<R> step) {
    return base.run(name, views.around(step));
  }

  @Override
  public <R extends Reply> R read(String name, int partition, Step<R> step) {
    return base.read(name, partition, views.around(step));
  }

  @Override
  public <T extends Serializable> Shared<T> share(T value) {
    return base.share(value);
  }

  /** The columns as they lie, with their groups cut. */
  @Override
  public Spread<ColumnSource> columns() {
    return base.columns();
  }

  @Override
  public void reset() {
    base.reset();
  }

  @Override
  public Partitions redistribute(String name, int rows, Spread.Scatter<ColumnSource> scatter) {
    Views own = views;
    return base.redistribute(
        name, rows, (index, columns) -> scatter.pieces(index, own.of(index, columns)));
  }

  /** The partitions underneath stay open. */
  @Override
  public void close() {
    base.reset();
    views.plan().close();
  }
}

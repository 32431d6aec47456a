package dev.lariat.data.load;

import dev.lariat.base.Iterators;
import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.PartWriter;
import dev.lariat.data.store.Scratch;
import dev.lariat.data.store.StoredColumns;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partition;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Spread.Letter;
import dev.lariat.engine.ThreadEngine;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns the tasks' sorted rows into shards of equal height, each with its rows' labels. */
final class Sharding {
  /** One id in so many is counted for an estimate of the columns, chosen by its hash. */
  private static final int SAMPLING = 1 << 12;

  /** What a shard receives: consecutive rows' entries, or their labels. */
  private record Part(@Nullable SortedRun run, @Nullable RowLabels labels)
      implements Serializable {}

  private Sharding() {}

  /** About how many different ids occur. It depends on the ids alone, not on splits or runs. */
  static long estimateColumns(Spread<SortedRows> rows) {
    long[] sample =
        rows.collect("estimate the columns", (index, item) -> sampleIds(item)).stream()
            .reduce(new long[0], SortedIds::union);
    return (long) SAMPLING * sample.length;
  }

  private static long[] sampleIds(SortedRows item) {
    LongOpenHashSet found = new LongOpenHashSet();
    for (SortedRun run : item.runs) {
      run.outlines(
          IdRange.ALL,
          (ids, start) -> {
            for (long id : ids) {
              if (Seeds.mix(id) % SAMPLING == 0) {
                found.add(id);
              }
            }
          });
    }
    return found.longStream().sorted().toArray();
  }

  /**
   * Moves the rows.
   *
   * @param sizes those of the tasks
   * @param folder where the shards' columns are written, or null to keep them in memory
   */
  static Spread<RowShard> shards(
      Engine engine,
      Spread<SortedRows> rows,
      List<SortedRows.Size> sizes,
      int count,
      Scratch.@Nullable Folder folder) {
    long[] firstRows = new long[sizes.size() + 1];
    for (int task = 0; task < sizes.size(); task++) {
      firstRows[task + 1] = firstRows[task] + sizes.get(task).rows();
    }
    RowRanges ranges = new RowRanges(firstRows[sizes.size()], count);
    boolean inPlace = engine instanceof ThreadEngine;
    int blockEntries = Budget.of(engine).blockEntries();
    Storage storage = engine.storage();
    return rows.<Part, RowShard>deliver(
        "join rows",
        count,
        (task, item) -> parts(item, firstRows[task], ranges, inPlace),
        (shard, parts) -> join(shard, parts, ranges, blockEntries, storage, folder));
  }

  /** Makes the parts one at a time, so that a task never holds its runs twice. */
  private static Iterator<Letter<Part>> parts(
      SortedRows item, long firstRow, RowRanges ranges, boolean inPlace) {
    List<Supplier<Letter<Part>>> letters = new ArrayList<>();
    ranges.forEachSpan(
        firstRow,
        item.labels.rows(),
        (shard, from, to) ->
            letters.add(() -> new Letter<>(shard, new Part(null, item.labels.part(from, to)))));
    long row = firstRow;
    for (SortedRun run : item.runs) {
      ranges.forEachSpan(
          row,
          run.rows(),
          (shard, from, to) ->
              letters.add(() -> new Letter<>(shard, new Part(span(run, from, to, inPlace), null))));
      row += run.rows();
    }
    return Iterators.map(letters.iterator(), Supplier::get);
  }

  /** A run's rows from {@code from} up to {@code to}. A file travels only within one process. */
  private static SortedRun span(SortedRun run, int from, int to, boolean inPlace) {
    boolean whole = to - from == run.rows();
    if (whole && inPlace) {
      return run;
    }
    ColumnBlock block =
        run instanceof SortedRun.Held held
            ? held.block()
            : new Merger(List.of(run), Integer.MAX_VALUE).hold(IdRange.ALL).whole().compact();
    return new SortedRun.Held(to - from, whole ? block : RowRanges.rowsOf(block, from, to));
  }

  private static RowShard join(
      int shard,
      Iterator<Part> parts,
      RowRanges ranges,
      int blockEntries,
      Storage storage,
      Scratch.@Nullable Folder folder) {
    List<SortedRun> runs = new ArrayList<>();
    List<RowLabels> labels = new ArrayList<>();
    parts.forEachRemaining(
        part -> {
          if (part.run() != null) {
            runs.add(part.run());
          }
          if (part.labels() != null) {
            labels.add(part.labels());
          }
        });
    Merger merger = new Merger(runs, blockEntries);
    ColumnSource columns =
        folder == null
            ? merger.hold(IdRange.ALL)
            : StoredColumns.of(
                storage,
                PartWriter.write(
                    storage,
                    folder.newFile("rows-"),
                    PartWriter.SCAN_FRAME,
                    sink -> merger.forEach(IdRange.ALL, sink)));
    return new RowShard(
        ranges.start(shard),
        new Partition(shard, ranges.size(shard), columns),
        RowLabels.concat(labels));
  }

  /** How many different ids occur. Each goes to the task that its hash names. */
  static long countColumns(Spread<RowShard> shards) {
    int count = shards.count();
    return shards
        .<long[], Long>reduce(
            "count columns",
            count,
            (index, shard) -> idsByHash(shard, count),
            (target, ids) -> distinct(ids))
        .stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  private static Iterator<Letter<long[]>> idsByHash(RowShard shard, int targets) {
    List<LongArrayList> lists = new ArrayList<>();
    List<Integer> numbers = new ArrayList<>();
    for (int target = 0; target < targets; target++) {
      lists.add(new LongArrayList());
      numbers.add(target);
    }
    shard
        .columns()
        .forEach(
            block -> {
              for (long id : block.ids()) {
                lists.get((int) (((Seeds.mix(id) >>> 32) * targets) >>> 32)).add(id);
              }
            });
    return Iterators.map(
        numbers.iterator(),
        target -> new Letter<>(target, lists.set(target, new LongArrayList()).toLongArray()));
  }

  /** Merges lists of like length first, so that an id is copied only a few times. */
  private static long distinct(Iterator<long[]> letters) {
    List<long[]> stack = new ArrayList<>();
    while (letters.hasNext()) {
      long[] ids = letters.next();
      while (!stack.isEmpty()
          && (!letters.hasNext() || stack.get(stack.size() - 1).length <= 1.5 * ids.length)) {
        ids = SortedIds.union(stack.remove(stack.size() - 1), ids);
      }
      stack.add(ids);
    }
    return stack.isEmpty() ? 0 : stack.get(0).length;
  }
}

package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.data.store.PartWriter;
import dev.lariat.data.store.Scratch;
import dev.lariat.data.store.StoredColumns;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Shared;
import dev.lariat.objective.penalty.FeatureGroups;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An external sort of the grouped columns into {@link Bundles}. Each partition writes its own as
 * runs in the order of their keys, and then merges its range of keys from all runs into one file.
 */
final class GroupSort {
  private GroupSort() {}

  /**
   * A partition's ungrouped columns.
   *
   * @param copy null where they are most of the partition, and so are read where they lie
   */
  private record Ungrouped(long columns, long entries, @Nullable ColumnSource copy)
      implements Serializable {}

  private record Written(List<SortedRun> runs, Ungrouped ungrouped) implements Serializable {}

  private record Sorted(Bundles bundles, List<Ungrouped> ungrouped, List<StoredColumns> keyed)
      implements GroupedPartitions.View {
    @Override
    public ColumnSource of(int partition, ColumnSource own) {
      Ungrouped rest = ungrouped.get(partition);
      return new BundledColumns(
          bundles,
          rest.copy() != null
              ? rest.copy()
              : new FilteredColumns(own, bundles::alone, rest.columns(), rest.entries()),
          keyed.get(partition));
    }
  }

  /** A view whose files last until it is closed. Empty if the tasks share no folder. */
  static Optional<Partitions> sort(Engine engine, Partitions base, FeatureGroups groups) {
    LoadScratch scratch = new LoadScratch(engine);
    try {
      Sorted sorted;
      try (LoadScratch runScratch = new LoadScratch(engine)) {
        Scratch.Folder runs = runScratch.newFolder();
        Scratch.Folder files = scratch.newFolder();
        if (runs == null || files == null) {
          return Optional.empty();
        }
        sorted = sort(engine, base, Bundles.of(base, groups), runs, files);
      }
      scratch.keepAtExit();
      return Optional.of(new GroupedPartitions(base, sorted, scratch::close));
    } catch (RuntimeException | Error failure) {
      scratch.close();
      throw failure;
    }
  }

  private static Sorted sort(
      Engine engine, Partitions base, Bundles bundles, Scratch.Folder runs, Scratch.Folder files) {
    int runEntries = Budget.of(engine).runEntries();
    try (Shared<Bundles> sent = base.share(bundles)) {
      List<Written> written =
          base.columns()
              .collect(
                  "sort groups",
                  (index, own) -> new RunWriter(sent.get(), runEntries, runs).write(own, files));
      Merger merger =
          new Merger(written.stream().flatMap(one -> one.runs().stream()).toList(), runEntries);
      return new Sorted(
          bundles,
          written.stream().map(Written::ungrouped).toList(),
          engine.map(
              "merge groups",
              base.count(),
              k -> store(files, sink -> merger.forEach(sent.get().keys(k), sink))));
    }
  }

  private static StoredColumns store(
      Scratch.Folder folder, Consumer<Consumer<ColumnBlock>> blocks) {
    String path = folder.newFile("groups-");
    return StoredColumns.of(
        folder.storage(), PartWriter.write(folder.storage(), path, PartWriter.SCAN_FRAME, blocks));
  }

  /** Writes the runs of one partition. */
  private static final class RunWriter {
    private final Bundles bundles;
    private final int runEntries;
    private final Scratch.Folder folder;
    private final List<SortedRun> runs = new ArrayList<>();
    private final List<ColumnBlock> waiting = new ArrayList<>();
    private long waitingEntries;
    private long groupedColumns;
    private long groupedEntries;

    RunWriter(Bundles bundles, int runEntries, Scratch.Folder folder) {
      this.bundles = bundles;
      this.runEntries = runEntries;
      this.folder = folder;
    }

    Written write(ColumnSource own, Scratch.Folder files) {
      own.forEach(block -> FilteredColumns.copy(block, bundles::grouped, this::add));
      flush();
      long columns = own.columns() - groupedColumns;
      long entries = own.entries() - groupedEntries;
      ColumnSource copy = null;
      if (columns == 0) {
        copy = new ResidentColumns(List.of());
      } else if (entries < groupedEntries) {
        ColumnSource rest = new FilteredColumns(own, bundles::alone, columns, entries);
        copy = store(files, rest::forEach);
      }
      return new Written(runs, new Ungrouped(columns, entries, copy));
    }

    private void add(ColumnBlock block) {
      waiting.add(block);
      waitingEntries += block.entries();
      groupedColumns += block.columns();
      groupedEntries += block.entries();
      if (waitingEntries >= runEntries) {
        flush();
      }
    }

    private void flush() {
      if (!waiting.isEmpty()) {
        ColumnBlock all = ColumnBlock.merge(waiting);
        waiting.clear();
        waitingEntries = 0;
        // The entries have their true rows, so the run counts as one of no rows.
        runs.add(new SortedRun.Held(0, bundles.keyed(all)).spill(folder));
      }
    }
  }
}

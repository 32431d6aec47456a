package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.Part;
import dev.lariat.data.store.PartWriter;
import dev.lariat.data.store.Scratch;
import dev.lariat.data.store.StoredColumns;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Spread;
import dev.lariat.engine.ThreadEngine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns the tasks' sorted rows into ranges of whole columns. A range's task reads the runs itself
 * where it can reach them, in this process or on disk; otherwise the engine moves their slices.
 */
final class Transposition {
  private interface Move extends Serializable {
    SortedRun apply(SortedRun run);
  }

  private final Engine engine;
  private final Budget budget;
  private final Spread<SortedRows> rows;
  private final List<SortedRows.Size> sizes;

  Transposition(Engine engine, Spread<SortedRows> rows) {
    this.engine = engine;
    this.budget = Budget.of(engine);
    this.rows = rows;
    this.sizes = rows.collect("count rows", (index, item) -> item.size());
  }

  SortedRows.Size size() {
    return sizes.stream().reduce(SortedRows.Size.NONE, SortedRows.Size::plus);
  }

  /** Those of each task. */
  List<SortedRows.Size> sizes() {
    return sizes;
  }

  RowLabels labels() {
    return RowLabels.concat(rows.collect("gather labels", (index, item) -> item.labels));
  }

  List<IdRange> ranges(int count) {
    return Boundaries.find(rows, size().entries(), count);
  }

  Spread<ColumnSource> inMemory(int count) {
    List<IdRange> ranges = ranges(count);
    int blockEntries = budget.blockEntries();
    if (engine instanceof ThreadEngine) {
      Merger merger = merger(blockEntries, run -> run);
      return engine.spread("join columns", count, k -> merger.hold(ranges.get(k)));
    }
    int[] firstRows = new int[sizes.size()];
    for (int task = 1; task < firstRows.length; task++) {
      firstRows[task] = firstRows[task - 1] + (int) sizes.get(task - 1).rows();
    }
    return rows.shuffle(
        "join columns",
        count,
        (task, item) -> pieces(item.runs, firstRows[task], ranges),
        (target, pieces) -> {
          // The pieces' rows have their true numbers, so each counts as a run of no rows.
          List<SortedRun> runs = new ArrayList<>();
          pieces.forEachRemaining(piece -> runs.add(new SortedRun.Held(0, piece)));
          return new Merger(runs, blockEntries).hold(IdRange.ALL);
        });
  }

  Spread<ColumnSource> onDisk(int count, Scratch.Folder runFolder, Scratch.Folder folder) {
    List<IdRange> ranges = ranges(count);
    Merger merger = reachableRuns(budget.runEntries(), runFolder);
    Storage storage = engine.storage();
    // In two steps, so that a lost partition is opened again from its file and needs no runs.
    List<Part> parts =
        engine.map(
            "write columns",
            count,
            k ->
                PartWriter.write(
                    storage,
                    folder.newFile("columns-"),
                    PartWriter.SCAN_FRAME,
                    sink -> merger.forEach(ranges.get(k), sink)));
    return engine.spread("open columns", count, k -> StoredColumns.of(storage, parts.get(k)));
  }

  /** All runs, in a form that any task can read: on Spark that means in files. */
  Merger reachableRuns(int blockEntries, Scratch.Folder folder) {
    boolean inPlace = engine instanceof ThreadEngine;
    return merger(blockEntries, run -> inPlace ? run : run.spill(folder));
  }

  private Merger merger(int blockEntries, Move move) {
    List<SortedRun> runs = new ArrayList<>();
    rows.collect(
            "write runs",
            (index, item) -> item.runs.stream().map(move::apply).toArray(SortedRun[]::new))
        .forEach(some -> runs.addAll(List.of(some)));
    return new Merger(runs, blockEntries);
  }

  /** Makes the pieces one at a time, so that a task never holds its runs twice. */
  private static Iterator<Spread.Piece> pieces(
      List<SortedRun> runs, int firstRow, List<IdRange> ranges) {
    List<Slice> slices = new ArrayList<>();
    List<Integer> targets = new ArrayList<>();
    int row = firstRow;
    for (SortedRun run : runs) {
      for (int target = 0; target < ranges.size(); target++) {
        run.slices(ranges.get(target), row, slices::add);
        while (targets.size() < slices.size()) {
          targets.add(target);
        }
      }
      row += run.rows();
    }
    return IntStream.range(0, slices.size())
        .mapToObj(k -> new Spread.Piece(targets.get(k), slices.get(k).toBlock().compact()))
        .iterator();
  }
}

package dev.lariat.data.load;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.store.Frame;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.PartFile;
import dev.lariat.data.store.PartWriter;
import dev.lariat.data.store.Scratch;
import java.io.Serializable;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/** Consecutive rows, numbered from 0 and sorted into columns: a run of an external sort. */
sealed interface SortedRun extends Serializable {
  /** Merging reads a little of every run at a time, so a run is marked and framed finely. */
  int GRAIN = 1 << 13;

  /** Receives ascending ids, with the number of entries before each position. */
  interface OutlineVisitor {
    void visit(long[] ids, IntUnaryOperator start);
  }

  /** Receives an id, and about how many entries lie near it. */
  interface MarkVisitor {
    void visit(long id, int entries);
  }

  int rows();

  long entries();

  /** What the run takes when it is in memory. */
  long heapBytes();

  /** Hands over the outlines of at least those columns that are in the range. */
  void outlines(IdRange range, OutlineVisitor visitor);

  void marks(IdRange range, MarkVisitor visitor);

  /** Hands over the range's columns, in slices that stay valid. */
  void slices(IdRange range, int firstRow, Consumer<Slice> visitor);

  /** The same run in a file of the folder, unless it is in a file already. */
  SortedRun spill(Scratch.Folder folder);

  /** A run in memory. */
  record Held(int rows, ColumnBlock block) implements SortedRun {
    @Override
    public long entries() {
      return block.entries();
    }

    @Override
    public long heapBytes() {
      return block.bytes();
    }

    @Override
    public void outlines(IdRange range, OutlineVisitor visitor) {
      if (block.columns() > 0) {
        visitor.visit(block.ids(), block::start);
      }
    }

    @Override
    public void marks(IdRange range, MarkVisitor visitor) {
      int to = range.to(block.ids());
      for (int first = range.from(block.ids()); first < to; ) {
        int end = first + 1;
        for (int step = GRAIN; step > 0; step /= 2) {
          if (step <= to - end && block.start(end + step) - block.start(first) <= GRAIN) {
            end += step;
          }
        }
        visitor.visit(block.id(first), block.start(end) - block.start(first));
        first = end;
      }
    }

    @Override
    public void slices(IdRange range, int firstRow, Consumer<Slice> visitor) {
      int from = range.from(block.ids());
      int to = range.to(block.ids());
      if (from < to) {
        visitor.accept(new Slice(block, from, to, firstRow));
      }
    }

    @Override
    public SortedRun spill(Scratch.Folder folder) {
      Storage storage = folder.storage();
      String path = folder.newFile("run-");
      return new Spilled(
          rows,
          new PartFile(
              storage, PartWriter.write(storage, path, GRAIN, sink -> sink.accept(block))));
    }
  }

  /** A run in a file. */
  record Spilled(int rows, PartFile file) implements SortedRun {
    @Override
    public long entries() {
      return file.part().entries();
    }

    @Override
    public long heapBytes() {
      return file.part().heapBytes();
    }

    @Override
    public void outlines(IdRange range, OutlineVisitor visitor) {
      file.forEachOutline(range, (ids, starts) -> visitor.visit(ids, j -> starts[j]));
    }

    @Override
    public void marks(IdRange range, MarkVisitor visitor) {
      for (Frame frame : file.frames(range)) {
        // Similar runs begin their frames at similar ids. Marks at those ids would come in bursts,
        // and a step of the merge between two bursts would read a whole frame of every run.
        long first = Math.max(frame.firstId(), range.after() + 1);
        long span = Math.min(frame.lastId(), range.last()) - first;
        long offset = span == 0 ? 0 : Math.floorMod(Seeds.mix(frame.headChecksum()), span);
        visitor.visit(first + offset, frame.entries());
      }
    }

    @Override
    public void slices(IdRange range, int firstRow, Consumer<Slice> visitor) {
      file.forEach(
          range, block -> visitor.accept(new Slice(block.copy(), 0, block.columns(), firstRow)));
    }

    @Override
    public SortedRun spill(Scratch.Folder folder) {
      return this;
    }
  }
}

package dev.lariat.data.load;

import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowLabels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** What one task has read: consecutive rows, with their entries sorted into runs of columns. */
public final class SortedRows implements Serializable {
  private static final long serialVersionUID = 1;

  /** Counting sorts of this size stay in the processor's cache. */
  static final int QUICK_RUN = 1 << 21;

  final List<SortedRun> runs;
  final RowLabels labels;

  /** The totals of some rows. A column's id counts once for each run that has it. */
  record Size(long rows, long entries, long heapBytes, long spilledRuns) implements Serializable {
    static final Size NONE = new Size(0, 0, 0, 0);

    Size plus(Size other) {
      return new Size(
          rows + other.rows,
          entries + other.entries,
          heapBytes + other.heapBytes,
          spilledRuns + other.spilledRuns);
    }
  }

  private SortedRows(List<SortedRun> runs, RowLabels labels) {
    this.runs = runs;
    this.labels = labels;
  }

  /** Sorts, in memory, the blocks that {@code reader} hands to its argument. */
  public static SortedRows of(Consumer<Consumer<RowBlock>> reader) {
    return of(reader, QUICK_RUN, run -> run);
  }

  /** As above; {@code keeper} sees each run as it is finished, and may move it to disk. */
  static SortedRows of(
      Consumer<Consumer<RowBlock>> reader, int runEntries, UnaryOperator<SortedRun> keeper) {
    Builder builder = new Builder(runEntries, keeper);
    reader.accept(builder);
    builder.endRun();
    builder.open.release();
    return new SortedRows(List.copyOf(builder.runs), RowLabels.concat(builder.labels));
  }

  Size size() {
    Size size = Size.NONE;
    for (SortedRun run : runs) {
      int spilled = run instanceof SortedRun.Spilled ? 1 : 0;
      size = size.plus(new Size(run.rows(), run.entries(), run.heapBytes(), spilled));
    }
    return size;
  }

  private static final class Builder implements Consumer<RowBlock> {
    private final int runEntries;
    private final UnaryOperator<SortedRun> keeper;
    private final List<SortedRun> runs = new ArrayList<>();
    private final List<RowLabels> labels = new ArrayList<>();
    private final Transposer open = Transposer.obtain();

    Builder(int runEntries, UnaryOperator<SortedRun> keeper) {
      this.runEntries = runEntries;
      this.keeper = keeper;
    }

    @Override
    public void accept(RowBlock block) {
      labels.add(block.labels());
      open.add(block);
      if (open.entries() >= runEntries - open.rows()) {
        endRun();
      }
    }

    void endRun() {
      if (open.rows() > 0) {
        runs.add(keeper.apply(new SortedRun.Held(open.rows(), open.finish())));
      }
    }
  }
}

package dev.lariat.data.load;

import dev.lariat.base.Heap;
import dev.lariat.base.ResourceException;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.store.Scratch;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Spread;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The task that parses consecutive splits and sorts them into runs. Runs beyond its share of the
 * heap go to disk, so the size of the data need not be known beforehand.
 *
 * @param scratch null if no file may be written; a task must then hold all its runs
 * @param splitsATask large inputs are read in groups of splits, for fewer and longer runs
 * @param plainBytes the size of the whole input
 * @param heldBytes what all tasks together may keep in memory
 * @param mostHeldBytes what one task may keep, which is less where it has only one executor's heap
 * @param mostRows the rows whose labels alone would fill the driver's heap
 */
record RowReader(
    RowSource source,
    Scratch.@Nullable Folder scratch,
    int splitsATask,
    int runEntries,
    long plainBytes,
    long heldBytes,
    long mostHeldBytes,
    long mostRows)
    implements Engine.Task<SortedRows> {
  private static final int LEAST_TASKS_PER_CORE = 16;
  private static final int MOST_SPLITS_PER_TASK = 32;

  /** Short entries of text, such as "1.5,", take about three times their length in a run. */
  private static final long HEAP_PER_PLAIN_BYTE = 3;

  /** Fewer rows than this say too little of the other tasks' rows. */
  private static final long TELLING_ROWS = 1 << 18;

  static Spread<SortedRows> read(
      Engine engine, RowSource source, Scratch.@Nullable Folder scratch, long heldBytes) {
    Budget budget = Budget.of(engine);
    int splits = source.splits();
    int group =
        Math.max(
            1, Math.min(splits / (LEAST_TASKS_PER_CORE * budget.cores()), MOST_SPLITS_PER_TASK));
    long plainBytes = plainBytes(source, 0, splits);
    long mostHeldBytes = budget.shared() ? heldBytes : heldBytes / budget.cores();
    if (scratch == null) {
      long splitBytes = HEAP_PER_PLAIN_BYTE * (plainBytes / Math.max(splits, 1) + 1);
      group = (int) Math.max(1, Math.min(group, budget.taskBytes() / splitBytes));
      mostHeldBytes = budget.processBytes();
    }
    int runEntries =
        plainBytes > heldBytes
            ? budget.runEntries()
            : Math.min(budget.runEntries(), SortedRows.QUICK_RUN);
    long mostRows = Math.max(Heap.ofDriver(), engine.memory()) / Heap.PACKING_PER_ROW;
    return engine.spread(
        "read rows",
        Math.max(1, (splits + group - 1) / group),
        new RowReader(
            source, scratch, group, runEntries, plainBytes, heldBytes, mostHeldBytes, mostRows));
  }

  @Override
  public SortedRows run(int task) {
    int from = task * splitsATask;
    int to = Math.min(from + splitsATask, source.splits());
    Consumer<Consumer<RowBlock>> reader =
        sink -> {
          for (int split = from; split < to; split++) {
            source.read(split, sink);
          }
        };
    double share = (double) plainBytes(source, from, to) / Math.max(plainBytes, 1);
    return SortedRows.of(sink -> readBounded(reader, share, sink), runEntries, new Keeper(share));
  }

  /** Refuses the input as soon as this task has more than its share of the rows that fit. */
  private void readBounded(
      Consumer<Consumer<RowBlock>> reader, double share, Consumer<RowBlock> sink) {
    long most = Math.max(TELLING_ROWS, (long) (share * mostRows));
    long[] rows = {0};
    reader.accept(
        block -> {
          rows[0] += block.rows();
          if (rows[0] > most) {
            throw Budget.tooManyRows((long) (rows[0] / share), mostRows * Heap.PACKING_PER_ROW);
          }
          sink.accept(block);
        });
  }

  private static long plainBytes(RowSource source, int from, int to) {
    long bytes = 0;
    for (int split = from; split < to; split++) {
      bytes += Math.max(source.plainBytes(split), 1);
    }
    return bytes;
  }

  private final class Keeper implements UnaryOperator<SortedRun> {
    private final double share;
    private long held;

    Keeper(double share) {
      this.share = share;
    }

    @Override
    public SortedRun apply(SortedRun run) {
      long needed = held + run.heapBytes();
      if (scratch == null) {
        if (needed > mostHeldBytes) {
          throw new ResourceException(
              "a part of the input that cannot be split, such as a compressed file, is too large"
                  + (" for an executor: raise --executor-memory, " + LoadScratch.ADVICE));
        }
      } else if (needed > Math.min((long) (share * heldBytes), mostHeldBytes)
          && run.entries() > 0) {
        return run.spill(scratch);
      }
      held += run.heapBytes();
      return run;
    }
  }
}

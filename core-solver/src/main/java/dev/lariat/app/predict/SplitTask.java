package dev.lariat.app.predict;

import dev.lariat.app.model.Model;
import dev.lariat.app.model.SeenFeatures;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.RowSource;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Scores one split of an input, writes its lines and measures them.
 *
 * @param first the split of the task numbered 0
 * @param attached all rows' labels, where weights or offsets come from files of their own
 */
record SplitTask(
    RowSource source,
    int first,
    Model model,
    Predictions lines,
    Storage storage,
    String folder,
    @Nullable Attached attached)
    implements Engine.Task<SplitTask.Result> {
  /** Scores are measured in batches of about so many, since merging an AUC is dear. */
  private static final int BATCH = 1 << 17;

  record Result(PartOutput.Written lines, Tallies tallies) implements Serializable {}

  /** The labels of all rows, and the first row of each split. */
  record Attached(RowLabels labels, int[] firstRows) implements Serializable {}

  @Override
  public Result run(int index) {
    PartOutput part = new PartOutput(storage, folder);
    Batches batches = new Batches(attached == null ? 0 : attached.firstRows()[first + index]);
    try (CsvWriter out = new CsvWriter(part, folder, List.of())) {
      source.read(first + index, block -> batches.add(block, out));
    }
    return new Result(part.written(), batches.flush());
  }

  private final class Batches {
    private final SeenFeatures seen = SeenFeatures.of(model.fields());
    private final List<RowLabels> labels = new ArrayList<>();
    private final List<double[][]> scores = new ArrayList<>();
    private Tallies done = Tallies.EMPTY;
    private long unseen;
    private long waiting;
    private int next;

    Batches(int firstRow) {
      this.next = firstRow;
    }

    void add(RowBlock block, CsvWriter out) {
      RowLabels own =
          attached == null
              ? block.labels()
              : RowKeys.withValuesOf(block.labels(), attached.labels(), next);
      next += attached == null ? 0 : block.rows();
      double[][] scored =
          model.scores(new RowBlock(block.starts(), block.ids(), block.values(), own));
      lines.write(out, own, scored, block.kept());
      for (int entry = 0; entry < block.entries(); entry++) {
        unseen += block.values()[entry] == 0 || seen.covers(block.ids()[entry]) ? 0 : 1;
      }
      labels.add(own);
      scores.add(scored);
      waiting += (long) block.rows() * scored.length;
      if (waiting >= BATCH) {
        flush();
      }
    }

    Tallies flush() {
      double[][] joined = new double[model.outputs().size()][];
      Arrays.setAll(
          joined, k -> scores.stream().flatMapToDouble(part -> Arrays.stream(part[k])).toArray());
      done = done.then(Tallies.of(model, RowLabels.concat(labels), joined, unseen));
      labels.clear();
      scores.clear();
      unseen = 0;
      waiting = 0;
      return done;
    }
  }
}

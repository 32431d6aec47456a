package dev.lariat.data.synthetic;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lariat.base.files.CsvSpelling;
import dev.lariat.base.files.Failures;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.store.Scratch;
import dev.lariat.engine.Engine;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;

/** Writes a recipe's rows as text. Tasks write ranges of rows, which the driver joins. */
final class LibsvmWriter {
  /** An entry takes 24 bytes, twice that while the lists grow, and the heap is not ours alone. */
  private static final int HEAP_PER_ENTRY = 160;

  private final LassoRecipe recipe;
  private final int from;
  private final int to;
  private final double[] targets;
  private final IntArrayList rows = new IntArrayList();
  private final LongArrayList ids = new LongArrayList();
  private final DoubleArrayList values = new DoubleArrayList();

  private LibsvmWriter(LassoRecipe recipe, int from, int to) {
    this.recipe = recipe;
    this.from = from;
    this.to = to;
    this.targets = new double[to - from];
  }

  static void write(Engine engine, LassoRecipe recipe, String file, String scratch) {
    long items = recipe.entries() + recipe.rows();
    long fitting =
        Math.min(1 << 24, Math.max(1 << 12, engine.memory() / engine.cores() / HEAP_PER_ENTRY));
    long wanted = Math.max(items / fitting + 1, Math.min(engine.cores(), items >> 16));
    int count = (int) Math.min(recipe.rows(), wanted);
    Storage storage = engine.storage();
    List<String> pieces =
        engine.map(
            "write rows",
            count,
            task -> {
              EqualRuns ranges = new EqualRuns(recipe.rows(), count);
              return new LibsvmWriter(
                      recipe, (int) ranges.first(task), (int) ranges.first(task + 1L))
                  .write(storage, scratch + "/rows-" + Scratch.uniqueName());
            });
    try (OutputStream out = storage.create(file)) {
      byte[] buffer = new byte[1 << 20];
      for (String piece : pieces) {
        try (InputStream in = storage.open(piece, 0)) {
          for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            out.write(buffer, 0, read);
          }
        }
        storage.delete(piece);
      }
    } catch (IOException failure) {
      throw Failures.writing(file, failure);
    }
  }

  private String write(Storage storage, String path) {
    collectEntries();
    int[] ends = new int[targets.length + 1];
    int[] order = orderByRow(ends);
    try (OutputStream out = storage.create(path)) {
      StringBuilder text = new StringBuilder();
      for (int row = 0, k = 0; row < targets.length; row++) {
        text.append(CsvSpelling.number(targets[row]));
        for (; k < ends[row]; k++) {
          text.append(' ').append(ids.getLong(order[k]));
          text.append(':').append(CsvSpelling.number(values.getDouble(order[k])));
        }
        text.append('\n');
        if (text.length() > 1 << 18 || row == targets.length - 1) {
          out.write(text.toString().getBytes(US_ASCII));
          text.setLength(0);
        }
      }
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
    return path;
  }

  /** Adds up the targets in the order of {@link LassoRecipe#targets}, for the same bits. */
  private void collectEntries() {
    ColumnMaker maker = new ColumnMaker(recipe);
    Arrays.setAll(targets, row -> maker.residual(from + row));
    int[] columnRows = new int[recipe.columnEntries()];
    double[] columnValues = new double[columnRows.length];
    int first = maker.stratumOf(from);
    int last = maker.stratumOf(to - 1);
    long active = 0;
    long activeColumn = recipe.activeColumn(0);
    for (long column = 0; column < recipe.columns(); column++) {
      double x = 0;
      if (column == activeColumn) {
        x = maker.makeActive(column, columnRows, columnValues, 0) * recipe.magnitude(active++);
        activeColumn = active < recipe.support() ? recipe.activeColumn(active) : -1;
      } else if (last - first > 1
          || holds(maker.inactiveRow(column, first))
          || holds(maker.inactiveRow(column, last))) {
        maker.makeInactive(column, columnRows, columnValues, 0);
      } else {
        continue;
      }
      for (int k = first; k <= last; k++) {
        if (holds(columnRows[k])) {
          rows.add(columnRows[k] - from);
          ids.add(column + 1);
          values.add(columnValues[k]);
          targets[columnRows[k] - from] += x * columnValues[k];
        }
      }
    }
  }

  private boolean holds(int row) {
    return from <= row && row < to;
  }

  /** A counting sort, which leaves the end of each row's entries in {@code ends}. */
  private int[] orderByRow(int[] ends) {
    for (int e = 0; e < rows.size(); e++) {
      ends[rows.getInt(e) + 1]++;
    }
    for (int row = 0; row < targets.length; row++) {
      ends[row + 1] += ends[row];
    }
    int[] order = new int[rows.size()];
    for (int e = 0; e < order.length; e++) {
      order[ends[rows.getInt(e)]++] = e;
    }
    return order;
  }
}

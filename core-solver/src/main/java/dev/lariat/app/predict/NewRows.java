package dev.lariat.app.predict;

import dev.lariat.base.BadInputException;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * An input that is read for a model: with the columns, the levels and the rules of its training.
 *
 * @param options as the user gave them
 */
public record NewRows(Engine engine, String path, InputOptions options) {
  /** Whether it holds columns, as a store and a recipe do, and not rows. */
  public boolean holdsColumns() {
    return format() == Format.PACKED || format() == Format.RECIPE;
  }

  Format format() {
    return Input.format(engine.storage(), path, options);
  }

  /** Loads an input that holds columns. It may lack a level, but not a column that is used. */
  public Dataset loadColumns(int partitions, List<Column> training, long[] usedIds) {
    Dataset data = Loader.load(engine, path, options, partitions);
    for (Column column : data.names().isEmpty() ? List.<Column>of() : training) {
      long last = column.firstId() + Math.max(1, column.levels().size()) - 1;
      boolean needed =
          (column.kind() == Column.Kind.NUMBER || column.kind() == Column.Kind.CATEGORY)
              && LongStream.rangeClosed(column.firstId(), last)
                  .anyMatch(id -> Arrays.binarySearch(usedIds, id) >= 0);
      boolean found =
          data.names().columns().stream()
              .anyMatch(
                  other ->
                      other.kind() == column.kind()
                          && Words.key(other.name()).equals(Words.key(column.name())));
      if (needed && !found) {
        data.close();
        throw BadInputException.in(
            path,
            "the model needs the column "
                + Words.quote(column.name())
                + ", packed as it was in training");
      }
    }
    return data;
  }

  /** Opens an input that holds rows, with options that say for which model. */
  public RowSource open(InputOptions forModel) {
    try {
      return Input.open(engine, path, forModel);
    } catch (BadInputException bad) {
      if (options.offsets() == null && String.valueOf(bad.getMessage()).contains("--offsets ")) {
        throw new BadInputException(
            bad.getMessage()
                + "\nThe model was fitted with that column as its offsets. Add it, or name another with --offsets.");
      }
      throw bad;
    }
  }
}

package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Values that belong to the rows but are no features, from a column or from a file of their own.
 */
public final class RowKeys {
  private RowKeys() {}

  public static boolean isFile(Storage storage, String word) {
    return Input.exists(storage, word);
  }

  /** Reads an input for its labels alone. */
  public static List<RowLabels> labelsBySplit(Engine engine, RowSource source) {
    return engine.map(
        "read labels",
        source.splits(),
        split -> {
          List<RowLabels> blocks = new ArrayList<>();
          source.read(split, block -> blocks.add(block.labels()));
          return RowLabels.concat(blocks);
        });
  }

  /**
   * A run of rows, with the weights, offsets, events and strata that all rows have from {@code
   * first} on.
   */
  public static RowLabels withValuesOf(RowLabels run, RowLabels all, int first) {
    return run.with(slice(all.weights, first, run.rows()), slice(all.offsets, first, run.rows()))
        .with(all.survival().slice(first, first + run.rows()));
  }

  /**
   * For each loaded row a number from 0, which rows share if they have the same value. A column
   * costs a second reading of the input.
   *
   * @param flag the setting that gave the word, for messages
   * @param word a column of the table, or a file of one value a row
   */
  public static int[] read(
      Engine engine,
      String path,
      InputOptions.Builder options,
      List<Column> table,
      RowLabels loaded,
      String flag,
      String word) {
    return number(
        read(engine, path, options, table, loaded, flag, word, (keys, row) -> keys.labels[row]));
  }

  /** For each loaded row 1 for an event and 0 if it is censored. True and False count as those. */
  private static double[] events(
      Engine engine,
      String path,
      InputOptions.Builder options,
      List<Column> table,
      RowLabels loaded,
      String word) {
    return read(
        engine,
        path,
        options,
        table,
        loaded,
        "--event",
        word,
        (keys, row) -> {
          double value = keys.value(row);
          if (value != 0 && value != 1) {
            throw keys.origin.fault(
                keys.origin.placeOf(keys.labels[row]),
                "--event takes 1 for an event and 0 for a censored row, not "
                    + Words.quote(keys.spelling(row)));
          }
          return value;
        });
  }

  private static double[] read(
      Engine engine,
      String path,
      InputOptions.Builder options,
      List<Column> table,
      RowLabels loaded,
      String flag,
      String word,
      ToDoubleBiFunction<RowLabels, Integer> value) {
    long[] dropped = loaded.dropped();
    ColumnNames names = new ColumnNames(path, table.stream().map(Column::name).toList());
    Format format = Input.format(engine.storage(), path, options.build());
    RowLabels keys;
    if (format != Format.PACKED && !names.meant(word).isEmpty()) {
      List<Column> unused =
          table.stream()
              .map(it -> new Column(it.name(), Column.Kind.IGNORED, 0, List.of()))
              .toList();
      options.label(word).weights(null).offsets(null).missing("zero").model(unused, new long[0]);
      keys = RowLabels.concat(labelsBySplit(engine, Input.open(engine, path, options.build())));
    } else if (isFile(engine.storage(), word)) {
      keys =
          RowFile.labels(
              engine.storage(), word, options.build(), (long) loaded.rows() + dropped.length);
    } else {
      boolean readable = !table.isEmpty() && format != Format.PACKED;
      throw BadInputException.in(
          path,
          (flag + " " + Words.quote(word))
              + (readable
                  ? " is neither a column nor a file; " + names.listing()
                  : " is no file, and only a CSV or Parquet table has such columns"));
    }
    double[] kept = new double[loaded.rows()];
    for (int row = 0, gone = 0; row < keys.rows(); row++) {
      if (gone < dropped.length && dropped[gone] == row) {
        gone++;
      } else if (keys.has(row)) {
        kept[row - gone] = value.applyAsDouble(keys, row);
      } else {
        throw BadInputException.in(path, "row " + (row + 1) + " has no value for " + flag);
      }
    }
    return kept;
  }

  /** The same rows with the events and the strata that these words name, where they are given. */
  public static RowLabels withSurvival(
      Engine engine,
      String path,
      Supplier<InputOptions.Builder> options,
      List<Column> table,
      RowLabels loaded,
      @Nullable String event,
      @Nullable String strata) {
    Survival known = loaded.survival();
    return loaded.with(
        new Survival(
            event == null
                ? known.events()
                : events(engine, path, options.get(), table, loaded, event),
            strata == null
                ? known.strata()
                : Arrays.stream(
                        read(engine, path, options.get(), table, loaded, "--strata", strata))
                    .asDoubleStream()
                    .toArray()));
  }

  /** Numbers the different values from 0, in the order in which they first occur. */
  public static int[] number(double[] values) {
    double[] sorted = Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
    int[] numberAt = new int[sorted.length];
    int[] numbers = new int[values.length];
    for (int row = 0, count = 0; row < values.length; row++) {
      // Equal values take the same way through the search, and so find the same place.
      int place = Arrays.binarySearch(sorted, values[row] + 0.0);
      numberAt[place] = numberAt[place] == 0 ? ++count : numberAt[place];
      numbers[row] = numberAt[place] - 1;
    }
    return numbers;
  }

  private static @Nullable RowValues slice(@Nullable RowValues all, int first, int count) {
    return all == null
        ? null
        : new RowValues(all.source(), Arrays.copyOfRange(all.values(), first, first + count));
  }
}

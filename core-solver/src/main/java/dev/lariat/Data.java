package dev.lariat;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.ArrayColumns;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.HeldData;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.ArrayLabels;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.Survival;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows with their labels, in memory and immutable. Arrays are copied. Those that do not fit
 * together, or hold a number that is not finite or is above 1e100 in size, throw an {@link
 * IllegalArgumentException}.
 */
public final class Data {
  final HeldData held;
  final int @Nullable [] foldKeys;

  /** The options with which a file was read, and as "input" its path. */
  private final Map<String, String> input;

  private Data(HeldData held, int @Nullable [] foldKeys, Map<String, String> input) {
    this.held = held;
    this.foldKeys = foldKeys;
    this.input = input;
  }

  /** Rows of equal length. A feature's id is its position in a row, from 0. */
  public static Data dense(double[][] rows, double[] labels) {
    long[] all = IntStream.range(0, rows.length == 0 ? 0 : rows[0].length).asLongStream().toArray();
    long[][] features = new long[rows.length][];
    Arrays.fill(features, all);
    return sparse(features, rows, labels);
  }

  /** A matrix in one array, with a row for each label: row after row, or column after column. */
  public static Data dense(double[] values, boolean byColumns, double[] labels) {
    return dense(values, byColumns, labels, 0);
  }

  /** The same, with the first column's id. That of a table or a LIBSVM file is 1. */
  public static Data dense(double[] values, boolean byColumns, double[] labels, long firstId) {
    requireRows(labels.length, labels);
    return of(ArrayColumns.ofDense(values, labels.length, byColumns, firstId), labels);
  }

  /** Row i has {@code values[i][k]} for the feature {@code features[i][k]}, in any order. */
  public static Data sparse(long[][] features, double[][] values, double[] labels) {
    requireRows(values.length, labels);
    requireRows(features.length, labels);
    return of(ArrayColumns.ofRows(features, values), labels);
  }

  /** Compressed rows: row i has the entries from {@code starts[i]} up to {@code starts[i + 1]}. */
  public static Data csr(int[] starts, int[] features, double[] values, double[] labels) {
    requireRows(starts.length - 1, labels);
    return of(ArrayColumns.ofRows(starts, features, values), labels);
  }

  /** Compressed columns, likewise. The rows of a column ascend. */
  public static Data csc(int[] starts, int[] rows, double[] values, double[] labels) {
    requireRows(labels.length, labels);
    return of(ArrayColumns.ofColumns(starts, rows, values, labels.length), labels);
  }

  /** Reads a local file, folder or glob in any of the command line's formats but Parquet. */
  public static Data read(String path) {
    return read(path, Map.of());
  }

  /**
   * Reads with the command line's options for input, by their keys in {@code model.json}: {@code
   * Map.of("label", "price", "categorical", "town,kind")}.
   */
  public static Data read(String path, Map<String, String> options) {
    Map<String, String> input = new TreeMap<>(options);
    input.put("input", path);
    return Lariat.respelling(
        () -> {
          try (Dataset data = Loader.load(Lariat.everyCore(), path, reading(input).build(), 0)) {
            return new Data(HeldData.of(data), null, input);
          }
        });
  }

  public int rows() {
    return held.labels().rows();
  }

  /** The same rows with a weight each, none negative. Only their ratios matter. */
  public Data weights(double[] weights) {
    return with(
        held.with(ArrayLabels.with(held.labels(), weights.clone(), held.labels().offsets())));
  }

  /** The same rows with a fixed term added to each one's score. */
  public Data offsets(double[] offsets) {
    return with(
        held.with(ArrayLabels.with(held.labels(), held.labels().weights(), offsets.clone())));
  }

  /** For the Cox loss: 1 where a row's time is that of an event, and 0 where it is censored. */
  public Data events(double[] events) {
    return with(new Survival(events.clone(), held.labels().survival().strata()));
  }

  /** For the Cox loss: rows with equal keys share a baseline hazard. */
  public Data strata(double[] keys) {
    return with(new Survival(held.labels().survival().events(), keys.clone()));
  }

  /** Names the features 0, 1, and so on. Where model and data both have names, these match them. */
  public Data names(String... names) {
    SortedMap<Long, String> byId = new TreeMap<>();
    IntStream.range(0, names.length).forEach(id -> byId.put((long) id, names[id]));
    return with(held.with(FeatureNames.of(byId)));
  }

  /**
   * Names the features 1, 2, and so on as a table's columns of numbers. A model records them, so
   * {@code lariat predict} finds them in any table.
   */
  public Data columns(String... names) {
    List<Column> columns =
        IntStream.range(0, names.length)
            .mapToObj(k -> new Column(names[k], Column.Kind.NUMBER, k + 1L, List.of()))
            .toList();
    return with(held.with(FeatureNames.of(columns)));
  }

  /** Names the classes whose labels are 0, 1, and so on. A model lists them alphabetically. */
  public Data classes(String... names) {
    return with(held.with(ArrayLabels.spelled(held.labels(), List.of(names))));
  }

  /** In a cross-validation, rows with equal keys share a fold. */
  public Data foldBy(double[] keys) {
    if (keys.length != rows()) {
      throw new BadInputException("there are " + keys.length + " keys for " + rows() + " rows");
    }
    return new Data(held, RowKeys.number(keys), input);
  }

  String path() {
    return input.getOrDefault("input", "");
  }

  /** What a model records of the input. */
  JsonObject fields() {
    JsonObject fields = new JsonObject();
    input.forEach(
        (key, value) ->
            fields.put(
                key,
                switch (key) {
                  case "ignore", "categorical", "missingValues" -> List.of(value.split(",", -1));
                  case "exactLevels" -> Boolean.valueOf(value);
                  default -> value;
                }));
    return fields;
  }

  InputOptions.Builder reading() {
    return reading(input);
  }

  private static InputOptions.Builder reading(Map<String, String> options) {
    InputOptions.Builder builder = InputOptions.builder();
    options.forEach(
        (key, value) -> {
          List<String> list = List.of(value.split(",", -1));
          switch (key) {
            case "input" -> {}
            case "format" -> builder.format(value);
            case "label" -> builder.label(value);
            case "ignore" -> builder.ignore(list);
            case "categorical" -> builder.categorical(list);
            case "missing" -> builder.missing(value);
            case "missingValues" -> builder.missingValues(list);
            case "weights" -> builder.weights(value);
            case "offsets" -> builder.offsets(value);
            case "separator" -> builder.separator(value);
            case "decimal" -> builder.decimal(value);
            case "header" -> builder.header(value);
            case "encoding" -> builder.encoding(value);
            case "quote" -> builder.quote(value);
            case "escape" -> builder.escape(value);
            case "exactLevels" ->
                builder.exactLevels(
                    Suggestions.choose(key, value, List.of("true", "false")).equals("true"));
            default ->
                throw new WrongCallException(
                    "there is no option " + Words.quote(key) + " for input");
          }
        });
    return builder;
  }

  private Data with(Survival survival) {
    return with(held.with(held.labels().with(survival)));
  }

  private Data with(HeldData changed) {
    return new Data(changed, foldKeys, input);
  }

  private static Data of(ColumnBlock columns, double[] labels) {
    return new Data(
        new HeldData(columns, RowLabels.of(labels.clone()), FeatureNames.NONE, List.of()),
        null,
        Map.of());
  }

  private static void requireRows(int rows, double[] labels) {
    if (labels.length == 0 || rows != labels.length) {
      throw new BadInputException("there are " + rows + " rows and " + labels.length + " labels");
    }
  }
}

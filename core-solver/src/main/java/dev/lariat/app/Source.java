package dev.lariat.app;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.files.ModelFile;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.app.job.Setting;
import dev.lariat.app.model.SeenFeatures;
import dev.lariat.app.model.TableColumns;
import dev.lariat.app.predict.NewRows;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Clock;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loaded data, and where it came from.
 *
 * @param path empty for data from no file
 * @param options makes the options with which it was read
 * @param fields what the model is to record of the input and the engine, among its settings
 * @param threads the driver's
 * @param clock started before the data was read
 */
public record Source(
    Engine engine,
    Dataset data,
    String path,
    Supplier<InputOptions.Builder> options,
    JsonObject fields,
    int threads,
    Clock clock) {
  /** Loads an input for a job. A column of folds, events or strata is no feature. */
  public static Dataset load(
      Engine engine, String path, InputOptions.Builder options, Job job, int partitions) {
    InputOptions given = options.build();
    List<Format> plain = List.of(Format.LIBSVM, Format.MATRIX_MARKET, Format.PACKED, Format.RECIPE);
    if (job.rowKeys().isEmpty() || plain.contains(Input.format(engine.storage(), path, given))) {
      return Loader.load(engine, path, given, partitions, job.layout());
    }
    List<String> roles =
        Stream.concat(
                Stream.of(given.label(), given.weights(), given.offsets()),
                given.categorical().stream())
            .filter(Objects::nonNull)
            .toList();
    List<String> keys =
        job.rowKeys().stream()
            .filter(key -> roles.stream().noneMatch(key::equalsIgnoreCase))
            .toList();
    List<String> columns =
        keys.stream().filter(key -> !RowKeys.isFile(engine.storage(), key)).toList();
    options.ignore(Stream.concat(given.ignore().stream(), columns.stream()).distinct().toList());
    Dataset data;
    try {
      data = Loader.load(engine, path, options.build(), partitions, job.layout());
    } catch (BadInputException fault) {
      // The user gave no --ignore for these, and the word may have been meant as a file.
      String message = String.valueOf(fault.getMessage());
      for (String key : columns) {
        message =
            message.replace(
                "--ignore " + Words.quote(key) + " is no column",
                Words.quote(key) + " is neither a column nor a file");
      }
      throw new BadInputException(message);
    }
    for (Column column : data.names().columns()) {
      if (column.kind().holdsFeatures()
          && keys.stream().anyMatch(column.name()::equalsIgnoreCase)) {
        data.close();
        throw new WrongCallException(
            Words.quote(column.name())
                + " is both a column and a file: for the column name it in --ignore too, and for the file put ./ before it");
      }
    }
    return data;
  }

  SideFiles sideFiles(Job job) {
    String names = job.find(Options.FEATURE_NAMES).orElse(null);
    require(
        names == null || data.names().isEmpty(),
        "--feature-names is for input without names, but "
            + (path.isEmpty() ? "the data" : path)
            + " has its own");
    return new SideFiles(
        engine.storage(), data.names(), names, data::present, options.get().build());
  }

  /** Finds the names of ascending ids; null where features have none. */
  public @Nullable Function<long[], FeatureNames> names(Job job) {
    if (job.has(Options.FEATURE_NAMES)) {
      return ids ->
          SideFiles.names(
              engine.storage(), job.get(Options.FEATURE_NAMES), ids, options.get().build());
    }
    return !data.names().hasAny() ? null : ids -> data.names().resolve(engine, ids);
  }

  /** The features that have the wanted names, and perhaps more; null where features have none. */
  @Nullable FeatureNames named(Job job, List<String> wanted) {
    if (job.has(Options.FEATURE_NAMES)) {
      return SideFiles.named(
          engine.storage(), job.get(Options.FEATURE_NAMES), wanted, options.get().build());
    }
    return data.names().isEmpty() ? null : data.names();
  }

  int[] foldKeys(String word) {
    return RowKeys.read(
        engine,
        path,
        options.get(),
        data.names().columns(),
        data.labels(),
        Options.FOLD_BY.flag(),
        word);
  }

  /** The labels of this data or of other rows, with the events and strata that the job names. */
  RowLabels labels(Job job, Dataset rows, String rowsPath) {
    for (Column column : data.names().columns()) {
      require(
          !column.kind().holdsFeatures()
              || job.find(Options.EVENT).filter(column.name()::equalsIgnoreCase).isEmpty(),
          "the column of --event was read as a feature too: leave it out with --ignore");
    }
    return RowKeys.withSurvival(
        engine,
        rowsPath,
        options,
        data.names().columns(),
        rows.labels(),
        job.find(Options.EVENT).orElse(null),
        job.find(Options.STRATA).orElse(null));
  }

  /** Loads other rows as these were read. Weights and offsets carry over if they are columns. */
  Dataset loadAlike(String other) {
    List<Column> table = data.names().columns();
    InputOptions.Builder builder = options.get().format(null).ignore(null).categorical(null);
    if (table.stream().noneMatch(column -> column.kind() == Column.Kind.WEIGHT)) {
      builder.weights(null);
    }
    if (table.stream().noneMatch(column -> column.kind() == Column.Kind.OFFSET)) {
      builder.offsets(null);
    }
    NewRows rows = new NewRows(engine, other, builder.label(null).build());
    long[] everyColumn = table.stream().mapToLong(Column::firstId).sorted().toArray();
    int partitions = data.partitions().count();
    if (rows.holdsColumns()) {
      return new NewRows(engine, other, InputOptions.DEFAULT)
          .loadColumns(partitions, table, everyColumn);
    }
    InputOptions forModel = builder.model(table, everyColumn).build();
    return Loader.load(engine, rows.open(forModel), forModel, partitions);
  }

  /** The fields of {@code model.json} that describe the data and the job. */
  JsonObject describe(Job job) {
    JsonObject settings =
        job.fields(Setting.Role.DEFINES_RUN, Setting.Role.RECORDED)
            .put("partitions", data.partitions().count())
            .putAll(fields);
    List<JsonObject> table = TableColumns.fields(data.names().columns());
    return new JsonObject()
        .put("rows", data.rows())
        .put("columns", data.columns())
        .put("entries", data.entries())
        .put("lariatVersion", ModelFile.lariatVersion())
        .put("settings", settings)
        .put("usesOffsets", data.labelSample().offsets() != null)
        .putPresent("usesEvents", uses(job, Options.EVENT, data.labelSample().survival().events()))
        .putPresent("usesStrata", uses(job, Options.STRATA, data.labelSample().survival().strata()))
        .putPresent(SeenFeatures.FIELD, data.resident() ? SeenFeatures.of(data).spelled() : null)
        .putPresent(TableColumns.FIELD, table.isEmpty() ? null : table);
  }

  private static @Nullable Boolean uses(Job job, Setting<?> setting, double @Nullable [] given) {
    return job.loss().survival() ? job.has(setting) || given != null : null;
  }
}

package dev.lariat.app.predict;

import dev.lariat.app.files.StageFile;
import dev.lariat.app.model.Model;
import dev.lariat.app.model.SeenFeatures;
import dev.lariat.app.model.TableColumns;
import dev.lariat.base.BadInputException;
import dev.lariat.base.Text;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.files.CsvWriter;
import dev.lariat.base.files.Failures;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.read.text.Words;
import dev.lariat.data.store.Scratch;
import dev.lariat.engine.Engine;
import dev.lariat.objective.loss.Link;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Scores an input and writes one file of predictions. For an input of rows, the tasks write and
 * measure their own, and the driver only joins their files: it holds nothing per row, unless the
 * weights or the offsets come from a file of their own.
 *
 * @param options makes the reader's options as the user gave them, to which the model's are added
 * @param missingGiven whether the user chose a rule for missing values; else it is the fit's
 * @param event the word after {@code --event}; else the fit's column is used if the input has it
 * @param strata likewise
 */
public record Scoring(
    Engine engine,
    String path,
    Supplier<InputOptions.Builder> options,
    boolean missingGiven,
    int partitions,
    Model model,
    @Nullable String event,
    @Nullable String strata) {

  /** Splits are scored in waves, so that no job's results near Spark's limit on their size. */
  private static final int SPLITS_PER_CORE = 8;

  /** What was scored. */
  public record Scored(Tallies tallies, String description, boolean table, List<Remark> remarks) {}

  /**
   * Writes the predictions.
   *
   * @param file a draft, beside which the tasks' parts stand for a while
   * @param printable whether text is escaped for a terminal
   */
  public Scored write(String file, boolean printable) {
    NewRows input = new NewRows(engine, path, options.get().build());
    Scored scored =
        input.holdsColumns() ? ofColumns(input, file, printable) : ofRows(input, file, printable);
    if (scored.tallies().rows() + scored.tallies().dropped() == 0) {
      throw BadInputException.in(path, "there are no rows of data");
    }
    if (scored.tallies().overflow() >= 0) {
      boolean exposure = scored.tallies().hasOffsets() && model.loss().link() == Link.LOG;
      throw BadInputException.in(
          path,
          ("the score of row " + (scored.tallies().overflow() + 1) + " overflows")
              + (exposure ? "; if the offset is an exposure, give its logarithm" : ""));
    }
    return scored;
  }

  /** What a user should know of these predictions. */
  public List<String> warnings(Scored scored) {
    Tallies tallies = scored.tallies();
    List<String> warnings = new ArrayList<>();
    if (!model.converged()) {
      warnings.add("the fit of " + model.origin() + " stopped before it met its tolerance");
    }
    if (scored.table() == columns(new NewRows(engine, path, options.get().build())).isEmpty()) {
      warnings.add(
          "only one of the training data and this input is a table, so features are matched by index, a table's counting from 1");
    }
    if (tallies.unseen() > 0) {
      warnings.add(
          "ignored "
              + Text.count(tallies.unseen(), "value")
              + " of unseen features or levels, which the training data did not have");
    }
    if (model.fields().flag("usesOffsets") && !tallies.hasOffsets()) {
      warnings.add("the model was fitted with offsets, but these rows have none; see --offsets");
    }
    if (tallies.dropped() > 0) {
      warnings.add(
          "left the lines of "
              + Text.count(tallies.dropped(), "row")
              + " with a missing value empty");
    }
    if (tallies.evaluation().rows() == 0
        && tallies.evaluation().strangers() > 0
        && model.loss().survival()) {
      warnings.add(
          "there are no metrics, since the rows lack usable events or strata: see --event and --strata");
    } else if (tallies.evaluation().strangers() > 0) {
      warnings.add(
          ("the metrics leave out " + Text.count(tallies.evaluation().strangers(), "row"))
              + " with a label that the model cannot predict, such as "
              + Words.quote(tallies.strangeLabels())
              + (model.classes().isEmpty()
                  ? ""
                  : "; its classes are " + Words.quote(model.classes())));
    }
    return warnings;
  }

  private Scored ofRows(NewRows input, String file, boolean printable) {
    InputOptions forModel = forModel(columns(input));
    return input
        .open(forModel)
        .readWith(engine, source -> ofRows(source, forModel, file, printable));
  }

  private Scored ofRows(RowSource source, InputOptions forModel, String file, boolean printable) {
    Predictions lines = Predictions.of(model, source.keptNames(), printable);
    Storage storage = engine.storage();
    SplitTask.Attached attached = attach(source, forModel);
    Tallies tallies = Tallies.EMPTY;
    try (Scratch parts = new Scratch(storage, file + "-parts-");
        OutputStream out = storage.create(file)) {
      parts.sharedFolder();
      ByteArrayOutputStream header = new ByteArrayOutputStream();
      new CsvWriter(header, file, lines.header()).close();
      header.writeTo(out);
      int wave = SPLITS_PER_CORE * engine.cores();
      for (int first = 0; first < source.splits(); first += wave) {
        SplitTask task =
            new SplitTask(source, first, model, lines, storage, parts.path(), attached);
        for (SplitTask.Result result :
            engine.map("score rows", Math.min(wave, source.splits() - first), task)) {
          result.lines().moveTo(storage, out);
          tallies = tallies.then(result.tallies());
        }
      }
    } catch (IOException failure) {
      throw Failures.writing(file, failure);
    }
    List<Remark> remarks = new ArrayList<>(source.remarks());
    remarks.addAll(tallies.oddLines().remarks());
    return new Scored(tallies, source.description(), !source.names().columns().isEmpty(), remarks);
  }

  private Scored ofColumns(NewRows input, String file, boolean printable) {
    WrongCallException.require(
        input.options().keep().isEmpty(),
        "--keep is for tables, but " + path + " holds no rows of cells");
    Predictions lines = Predictions.of(model, List.of(), printable);
    try (Dataset data = input.loadColumns(partitions, columns(input), usedIds());
        CsvWriter out = new CsvWriter(engine.storage(), file, lines.header())) {
      // Ids say nothing where names are matched, and a pass over streamed columns is too dear.
      boolean counts = data.names().isEmpty() && data.resident();
      long unseen = counts ? SeenFeatures.of(model.fields()).unseenEntries(data.partitions()) : 0;
      double[][] scores = model.scores(data);
      lines.write(out, data.labels(), scores, List.of());
      return new Scored(
          Tallies.of(model, withSurvival(data.labels(), List.of()), scores, unseen),
          data.description(),
          !data.names().columns().isEmpty(),
          List.of());
    }
  }

  /** A file of one number a row can only be matched with the rows once all are counted. */
  private SplitTask.@Nullable Attached attach(RowSource source, InputOptions forModel) {
    if (!model.loss().survival()
        && !isFile(forModel.weights(), source)
        && !isFile(forModel.offsets(), source)) {
      return null;
    }
    List<RowLabels> splits = RowKeys.labelsBySplit(engine, source);
    int[] firstRows = new int[splits.size()];
    for (int k = 1; k < firstRows.length; k++) {
      firstRows[k] = firstRows[k - 1] + splits.get(k - 1).rows();
    }
    RowLabels all = SideFiles.attach(engine.storage(), RowLabels.concat(splits), forModel);
    return new SplitTask.Attached(withSurvival(all, TableColumns.of(model.fields())), firstRows);
  }

  private RowLabels withSurvival(RowLabels labels, List<Column> table) {
    RowLabels given = RowKeys.withSurvival(engine, path, options, table, labels, event, strata);
    try {
      return RowKeys.withSurvival(
          engine,
          path,
          options,
          table,
          given,
          event == null ? trainingColumn("event", table) : null,
          strata == null ? trainingColumn("strata", table) : null);
    } catch (BadInputException absent) {
      // The predictions do not need them, and a warning says why there are no metrics.
      return given;
    }
  }

  /** A setting of the fit, unless it named a file, which holds the training rows' values. */
  private @Nullable String trainingColumn(String key, List<Column> table) {
    return model.fields().object("settings").get(key) instanceof String word
            && !table.isEmpty()
            && !RowKeys.isFile(engine.storage(), word)
        ? word
        : null;
  }

  /** A table's reader has refused a word that is neither a column nor a file. */
  private boolean isFile(@Nullable String word, RowSource source) {
    return word != null
        && (source.names().columns().isEmpty() || RowKeys.isFile(engine.storage(), word));
  }

  /** The training table's columns. Those of a Spark stage can only be found in Parquet. */
  private List<Column> columns(NewRows input) {
    return model.fields().has(StageFile.WIDTH) && input.format() != Format.PARQUET
        ? List.of()
        : TableColumns.of(model.fields());
  }

  /** The rule for missing values and the column of offsets are the fit's, unless they are given. */
  private InputOptions forModel(List<Column> columns) {
    InputOptions.Builder builder = options.get().model(columns, usedIds());
    if (!missingGiven && model.fields().object("settings").has("missing")) {
      builder.missing(model.fields().object("settings").text("missing"));
    } else if (!missingGiven
        && columns.stream().anyMatch(it -> !Double.isNaN(it.reading().mean()))) {
      // The rule was given to pack, and not to the fit.
      builder.missing("mean");
    }

    boolean offsetsGiven = builder.build().offsets() != null;
    for (Column column : columns) {
      if (!offsetsGiven && column.kind() == Column.Kind.OFFSET && !column.name().isEmpty()) {
        builder.offsets(column.name());
      }
    }
    return builder.build();
  }

  private long[] usedIds() {
    return model.outputs().stream()
        .map(output -> output.coefficients().ids())
        .reduce(new long[0], SortedIds::union);
  }
}

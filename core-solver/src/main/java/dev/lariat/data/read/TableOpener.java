package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Dialect;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.Split;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Settles the dialect of a table once, for all its files and splits.
 *
 * @param sampled the file whose first lines show the dialect
 * @param thorough whether all rows are surveyed, whatever the first ones suggest
 */
record TableOpener(
    String root,
    List<TextFile> files,
    InputOptions options,
    long splitBytes,
    int sampled,
    boolean thorough)
    implements Serializable {
  static RowSource open(
      Engine engine, String root, List<TextFile> files, InputOptions options, long splitBytes) {
    RowLimit.requireOfArchives(engine, files, false);
    TableOpener opener =
        new TableOpener(
            root, files, options, splitBytes, firstWithRows(engine.storage(), files), false);
    Sample sample = new Sample(engine.storage(), files.get(opener.sampled));
    Dialect found = sample.dialect(options.separator(), options.quote(), options.escape());
    Dialect dialect =
        options.separator() == null && new ModelHeader(options).isOneColumn(sample, found)
            ? found.withSeparator(Cells.NONE)
            : found;
    try {
      return opener.open(engine, sample, dialect);
    } catch (BadInputException failure) {
      if (!RowSource.isInRow(failure)) {
        throw failure;
      }
      return opener.withBackslashes(engine, dialect).orElseThrow(() -> failure);
    }
  }

  /** See {@link RowSource#reconsider}. */
  Optional<RowSource> reconsider(Engine engine, Dialect dialect, boolean surveyed) {
    return withBackslashes(engine, dialect)
        .or(
            () ->
                surveyed
                        || files.stream().mapToLong(TextFile::plainBytes).sum()
                            > Survey.MOST_RECONSIDERED
                    ? Optional.empty()
                    : Optional.of(openThoroughly(engine, dialect)));
  }

  /** Spark escapes quotes with a backslash, and the first such cell may come on any line. */
  private Optional<RowSource> withBackslashes(Engine engine, Dialect dialect) {
    if (options.escape() != null
        || dialect.escape() != '"'
        || files.stream().mapToLong(TextFile::plainBytes).sum() > Survey.MOST_RECONSIDERED) {
      return Optional.empty();
    }
    Storage storage = engine.storage();
    List<Split> splits = files.stream().flatMap(file -> file.splits(splitBytes).stream()).toList();
    List<Long> votes =
        Tasks.map(
            engine,
            "find escapes",
            splits.size(),
            k -> Sample.backslashVotes(new Lines(storage, splits.get(k)), dialect));
    return votes.stream().mapToLong(Long::longValue).sum() > 0
        ? Optional.of(openThoroughly(engine, dialect.withEscape('\\')))
        : Optional.empty();
  }

  private RowSource openThoroughly(Engine engine, Dialect dialect) {
    return new TableOpener(root, files, options, splitBytes, sampled, true)
        .open(engine, new Sample(engine.storage(), files.get(sampled)), dialect);
  }

  /** Spark writes a part for every task, even one with no rows, or with only the header. */
  private static int firstWithRows(Storage storage, List<TextFile> files) {
    int firstWithLine = -1;
    for (int k = 0; k < files.size() && files.size() > 1; k++) {
      long lines =
          files
              .get(k)
              .head(storage)
              .lines()
              .filter(line -> line.matches(".*[^\\s\"].*"))
              .limit(2)
              .count();
      if (lines > 1 || files.get(k).plainBytes() > 1 << 14) {
        return k;
      }
      firstWithLine = firstWithLine < 0 && lines > 0 ? k : firstWithLine;
    }
    return Math.max(firstWithLine, 0);
  }

  private RowSource open(Engine engine, Sample sample, Dialect dialect) {
    String name = files.get(sampled).name();
    List<Sample.Row> rows = TableFiles.requireRows(name, sample.rows(dialect));
    TableHead head = TableHead.find(name, rows, dialect.separator(), options, options.header());
    TableFiles table = TableFiles.of(engine, root, files, sampled, head, dialect, options);
    TablePlan settled = table.plan();
    if (settled.has(Kind.VECTOR) || settled.has(Kind.MAP_BY_ID) || settled.has(Kind.MAP_BY_NAME)) {
      throw BadInputException.in(
          name, "the model needs a vector or a map, which only Parquet holds");
    }
    List<Part> parts = RecordSplits.cut(engine, table.parts(), dialect, splitBytes);
    FirstRows first = new FirstRows(settled, table.parts().get(sampled), rows);

    Decimals.Evidence evidence = first.evidence();
    if (options.decimal() == null && !evidence.isSure() && dialect.separator() != ',') {
      TableSource unsettled = source(engine, parts, dialect, Decimals.POINT, first.withWords());
      // Taking the first sure cell of the input keeps the verdict the same for any splits.
      for (Decimals.Evidence part :
          engine.map("find decimals", parts.size(), unsettled::evidence)) {
        if (!evidence.isSure()) {
          evidence.add(part);
        }
      }
    }
    Decimals decimals = decimals(evidence, dialect.separator());
    TablePlan plan = first.withUnits();
    boolean surveyed = true;
    if (!plan.followsModel()) {
      plan = remembering(plan, decimals.stated() || evidence.isSure() ? decimals : null);
      Survey survey =
          Survey.of(
              engine,
              source(engine, parts, dialect, decimals, plan),
              plan,
              first.doubtful(),
              decimals,
              Map.of(),
              thorough || first.hasUnruledGaps() || first.hasUnseenColumn() || fillsMeans());
      plan = survey.plan();
      surveyed = survey.passed();
    }
    String description =
        describe(dialect, decimals, head)
            + (sample.isUtf8() ? "" : ", Windows-1252 (--encoding names another)")
            + TextFile.describe(files);
    return new TableSource(
        engine.storage(),
        entries(),
        parts,
        dialect,
        decimals,
        plan,
        description,
        thorough ? null : this,
        surveyed);
  }

  /** The means are found by reading rows, which must not meet a column of words unprepared. */
  private boolean fillsMeans() {
    return options.missing() == InputOptions.Missing.MEAN;
  }

  private TableSource source(
      Engine engine, List<Part> parts, Dialect dialect, Decimals decimals, TablePlan plan) {
    return new TableSource(
        engine.storage(), entries(), parts, dialect, decimals, plan, "", null, true);
  }

  private List<Storage.Entry> entries() {
    return files.stream().map(TextFile::entry).toList();
  }

  /** The user's word comes first, then a sure cell, then the model's table, then the separator. */
  private Decimals decimals(Decimals.Evidence evidence, char separator) {
    if (options.decimal() != null) {
      return new Decimals(options.decimal(), true);
    }
    Decimals found = evidence.verdict(separator);
    Decimals trained =
        options.trained().stream()
            .map(column -> column.reading().decimals())
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (trained == null || found.mark() == trained.mark()) {
      return trained == null ? found : trained;
    }
    boolean ownHabit = separator == ',' || (found.mark() == ',' && !trained.stated());
    return evidence.isSure() || ownHabit ? found : trained;
  }

  private static TablePlan remembering(TablePlan plan, @Nullable Decimals decimals) {
    return plan.with(
        k -> {
          Column column = plan.columns().get(k);
          return column.kind() == Kind.IGNORED
              ? column
              : column.with(column.reading().withDecimals(decimals));
        });
  }

  private static String describe(Dialect dialect, Decimals decimals, TableHead head) {
    StringJoiner notes = new StringJoiner(", ");
    notes.add(
        switch (dialect.separator()) {
          case ',' -> "table with commas";
          case ';' -> "table with semicolons";
          case '\t' -> "table with tabs";
          case '|' -> "table with pipes";
          case ' ' -> "table with spaces";
          default -> "table of one column";
        });
    if (dialect.quote() != '"') {
      notes.add(
          dialect.quote() == Dialect.NO_QUOTE ? "no quoting" : "quoted with " + dialect.quote());
    }
    if (dialect.escape() != dialect.quote()) {
      notes.add("quotes escaped with " + dialect.escape());
    }
    notes.add(decimals.mark() == ',' ? "decimal comma" : "decimal point");
    notes.add(
        head.header()
            ? "header on line " + (head.titleLines() + 1)
            : "no header, rows from line " + (head.titleLines() + 1));
    if (head.rowNames() >= 0) {
      notes.add("row names in column " + (head.rowNames() + 1));
    }
    return notes.toString();
  }
}

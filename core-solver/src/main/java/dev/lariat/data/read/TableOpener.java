package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.engine.Engine;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Settles the dialect of a table once, for all its files and splits. */
final class TableOpener {
  private TableOpener() {}

  static RowSource open(
      Engine engine, List<TextFile> files, InputOptions options, long splitBytes) {
    Storage storage = engine.storage();
    String name = files.get(0).name();
    Sample sample = new Sample(storage, files.get(0));
    char separator = options.separator() == null ? sample.separator() : options.separator();
    List<Sample.Row> rows = requireRows(name, sample.rows(separator));
    TableHead head = TableHead.find(name, rows, separator, options, options.header());
    List<TableHead> heads = new ArrayList<>(List.of(head));
    heads.addAll(
        Tasks.map(
            engine,
            "read headers",
            files.size() - 1,
            k -> laterHead(storage, files.get(k + 1), separator, options, head.header())));

    TablePlan plan = TablePlan.settle(storage, name, head.names(), kinds(head), options);
    if (plan.has(Kind.VECTOR) || plan.has(Kind.MAP_BY_ID) || plan.has(Kind.MAP_BY_NAME)) {
      throw BadInputException.in(
          name, "the model needs a vector or a map, which only Parquet holds");
    }
    plan.requireIgnoredAmong(heads.stream().map(TableHead::names).toList());
    List<Part> whole = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      whole.add(part(files.get(k), heads.get(k), plan));
    }
    List<Part> parts = RecordSplits.cut(engine, whole, separator, splitBytes);
    List<Storage.Entry> entries = files.stream().map(TextFile::entry).toList();

    Decimals.Evidence evidence = evidence(rows, head, plan);
    if (options.decimal() == null && !evidence.isSure() && separator != ',') {
      TableSource unsettled =
          new TableSource(storage, entries, parts, separator, Decimals.POINT, plan, "");
      // Taking the first sure cell of the input keeps the verdict the same for any splits.
      for (Decimals.Evidence part :
          engine.map("find decimals", parts.size(), unsettled::evidence)) {
        if (!evidence.isSure()) {
          evidence.add(part);
        }
      }
    }
    Decimals decimals =
        options.decimal() == null
            ? evidence.verdict(separator)
            : new Decimals(options.decimal(), true);

    if (!plan.followsModel()) {
      TableSource counting =
          new TableSource(storage, entries, parts, separator, decimals, plan, "");
      List<Census> censuses =
          plan.has(Kind.CATEGORY)
              ? engine.map("find levels", parts.size(), counting::census)
              : List.of();
      plan = plan.numbered(Census.join(plan, censuses));
    }
    String description =
        describe(separator, decimals, head)
            + (sample.isUtf8() ? "" : ", Windows-1252 (--encoding names another)")
            + TextFile.describe(files);
    return new TableSource(storage, entries, parts, separator, decimals, plan, description);
  }

  private static List<Sample.Row> requireRows(String file, List<Sample.Row> rows) {
    if (rows.isEmpty()) {
      throw BadInputException.in(file, "there are no rows of data");
    }
    return rows;
  }

  private static TableHead laterHead(
      Storage storage, TextFile file, char separator, InputOptions options, boolean header) {
    Sample sample = new Sample(storage, file);
    List<Sample.Row> rows = sample.rows(separator);
    if (rows.isEmpty() && sample.isComplete()) {
      return new TableHead(List.of(), header, -1, List.of(), 0, 0);
    }
    return TableHead.find(file.name(), requireRows(file.name(), rows), separator, options, header);
  }

  private static List<Kind> kinds(TableHead head) {
    return head.names().stream()
        .map(name -> head.header() && name.isEmpty() ? Kind.IGNORED : Kind.NUMBER)
        .toList();
  }

  private static Part part(TextFile file, TableHead head, TablePlan plan) {
    if (head.names().isEmpty()) {
      return new Part(file.whole(), 0, new int[0], new int[0], 0);
    }
    int[] positions = plan.positionsIn(file.name(), head.names());
    Set<Integer> accounted = new HashSet<>(List.of(head.rowNames()));
    IntStream.of(positions).forEach(accounted::add);
    ColumnNames names = new ColumnNames(file.name(), head.names());
    plan.options().ignore().forEach(word -> accounted.addAll(names.meant(word)));
    int width = head.names().size();
    while (head.margins().contains(width - 1) && !accounted.contains(width - 1)) {
      width--;
    }
    int[] blanks =
        IntStream.range(0, head.header() && !plan.followsModel() ? width : 0)
            .filter(cell -> head.names().get(cell).isEmpty() && !accounted.contains(cell))
            .toArray();
    return new Part(file.whole(), head.skippedLines(), positions, blanks, width);
  }

  private static Decimals.Evidence evidence(List<Sample.Row> rows, TableHead head, TablePlan plan) {
    Decimals.Evidence evidence = new Decimals.Evidence();
    for (Sample.Row row : rows) {
      for (int cell = 0;
          cell < plan.columns().size() && row.firstLine() > head.skippedLines();
          cell++) {
        Kind kind = plan.columns().get(cell).kind();
        if (kind != Kind.IGNORED && kind != Kind.CATEGORY) {
          evidence.add(row.cell(cell));
        }
      }
    }
    return evidence;
  }

  private static String describe(char separator, Decimals decimals, TableHead head) {
    StringJoiner notes = new StringJoiner(", ");
    notes.add(
        switch (separator) {
          case ',' -> "table with commas";
          case ';' -> "table with semicolons";
          case '\t' -> "table with tabs";
          case '|' -> "table with pipes";
          case ' ' -> "table with spaces";
          default -> "table of one column";
        });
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

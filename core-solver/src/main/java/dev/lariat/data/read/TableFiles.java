package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Dialect;
import dev.lariat.data.read.text.Folders;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The files of a text table, each whole, with their heads and folders matched to one plan. */
record TableFiles(TablePlan plan, List<Part> parts) {
  /** {@code head} is that of the file at {@code sampled}, and settles whether all have a header. */
  static TableFiles of(
      Engine engine,
      String root,
      List<TextFile> files,
      int sampled,
      TableHead head,
      Dialect dialect,
      InputOptions options) {
    Storage storage = engine.storage();
    List<TableHead> heads =
        Tasks.map(
            engine,
            "read headers",
            files.size(),
            k ->
                k == sampled ? head : head(storage, files.get(k), dialect, options, head.header()));
    List<List<String>> headers = new ArrayList<>();
    List<List<String>> values = new ArrayList<>();
    Set<String> unused = new LinkedHashSet<>();
    for (int k = 0; k < files.size(); k++) {
      List<String> names = new ArrayList<>(heads.get(k).names());
      List<String> own = new ArrayList<>();
      Folders folders = Folders.of(files.get(k).entry().path(), root, names);
      for (int level = 0; level < folders.keys().size() && !names.isEmpty(); level++) {
        String key = folders.keys().get(level);
        if (isUsed(key, options) && new ColumnNames(root, names).named(key).isEmpty()) {
          names.add(key);
          own.add(folders.values().get(level));
        } else {
          unused.add(key);
        }
      }
      headers.add(names);
      values.add(own);
    }
    List<List<String>> filled = new ArrayList<>(headers);
    filled.removeIf(List::isEmpty);
    List<String> names = head.header() ? TablePlan.union(filled) : headers.get(sampled);
    List<Kind> kinds =
        names.stream()
            .map(name -> head.header() && name.isEmpty() ? Kind.IGNORED : Kind.NUMBER)
            .toList();
    String first = files.get(head.header() ? headers.indexOf(filled.get(0)) : sampled).name();
    TablePlan plan = TablePlan.settle(storage, first, names, kinds, options);
    plan.requireIgnoredAmong(filled);
    List<Part> parts = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      parts.add(part(files.get(k), heads.get(k), headers.get(k), values.get(k), plan));
    }
    return new TableFiles(
        plan.remarking(unusedFolders(unused, plan))
            .remarkingAbsent(
                files.stream().map(TextFile::name).toList(),
                parts.stream().map(Part::positions).toList()),
        parts);
  }

  static List<Sample.Row> requireRows(String file, List<Sample.Row> rows) {
    if (rows.isEmpty()) {
      throw BadInputException.in(file, "there are no rows of data");
    }
    return rows;
  }

  private static TableHead head(
      Storage storage, TextFile file, Dialect dialect, InputOptions options, boolean header) {
    Sample sample = new Sample(storage, file);
    List<Sample.Row> rows = sample.rows(dialect);
    if (rows.isEmpty() && sample.isComplete()) {
      return TableHead.EMPTY;
    }
    return TableHead.find(
        file.name(), requireRows(file.name(), rows), dialect.separator(), options, header);
  }

  /** A folder's column counts only where a flag or the model names it. */
  private static boolean isUsed(String key, InputOptions options) {
    List<String> words = options.namedColumns();
    options.trained().forEach(column -> words.add(column.name()));
    return words.stream().anyMatch(word -> Words.key(word).equals(Words.key(key)));
  }

  private static List<Remark> unusedFolders(Set<String> keys, TablePlan plan) {
    List<String> unused = new ArrayList<>(keys);
    unused.removeIf(
        key -> plan.columns().stream().map(Column::name).anyMatch(key::equalsIgnoreCase));
    return unused.isEmpty() || plan.followsModel()
        ? List.of()
        : List.of(
            Remark.warning(
                "the folders' names hold the column%s %s, which only a flag puts to use: add --categorical %s, or --ignore"
                    .formatted(
                        unused.size() == 1 ? "" : "s",
                        Words.quote(unused),
                        Words.forShell(String.join(",", unused)))));
  }

  private static Part part(
      TextFile file, TableHead head, List<String> header, List<String> folders, TablePlan plan) {
    if (head.names().isEmpty()) {
      return new Part(file.whole(), head, folders, new int[0], new int[0], new int[0], 0);
    }
    int[] positions = plan.positionsIn(file.name(), header);
    Set<Integer> used = new HashSet<>();
    for (int column = 0; column < positions.length; column++) {
      if (plan.columns().get(column).kind() != Kind.IGNORED) {
        used.add(positions[column]);
      }
    }
    Set<Integer> accounted = new HashSet<>(used);
    accounted.add(head.rowNames());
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
    int[] unread =
        IntStream.range(0, plan.options().model() == null ? width : 0)
            .filter(cell -> !used.contains(cell))
            .toArray();
    return new Part(file.whole(), head, folders, positions, blanks, unread, width);
  }
}

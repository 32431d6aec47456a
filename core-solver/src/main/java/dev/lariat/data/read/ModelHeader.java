package dev.lariat.data.read;

import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.Dialect;
import dev.lariat.data.read.text.Sample;
import dev.lariat.data.read.text.Sample.Row;
import dev.lariat.data.read.text.Signs;
import dev.lariat.data.read.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a model's columns say of the top of a table that is to be scored. */
final class ModelHeader {
  enum Verdict {
    HEADER,
    ROW,
    EITHER,
    UNKNOWN
  }

  private final List<Column> columns;
  private final Set<String> names = new HashSet<>();
  private final Set<String> features = new HashSet<>();
  private final Set<String> needed = new HashSet<>();

  ModelHeader(InputOptions options) {
    this.columns = options.trained();
    InputOptions.Model model = options.model();
    boolean[] used = model == null ? new boolean[0] : Roles.used(model);
    for (int k = 0; k < columns.size(); k++) {
      String key = ColumnNames.key(columns.get(k).name());
      if (!key.isEmpty()) {
        names.add(key);
        if (columns.get(k).kind().holdsFeatures()) {
          features.add(key);
        }
        if (used[k]) {
          needed.add(key);
        }
      }
    }
  }

  /** Judges a first line that has none of the model's words. Its names may still be numbers. */
  Verdict judge(Row first, List<Row> body) {
    if (namesAll(first)) {
      return body.stream().anyMatch(this::namesAll) ? Verdict.EITHER : Verdict.HEADER;
    }
    if (namesHalf(first) && body.stream().noneMatch(this::namesHalf)) {
      return Verdict.EITHER;
    }
    boolean level =
        columns.stream().anyMatch(c -> first.cells().stream().anyMatch(c.levels()::contains));
    return level ? Verdict.ROW : Verdict.UNKNOWN;
  }

  /** Whether the lines are one column, whose commas or spaces separate nothing. */
  boolean isOneColumn(Sample sample, Dialect dialect) {
    if (columns.isEmpty() || (dialect.separator() != ',' && dialect.separator() != ' ')) {
      return false;
    }
    List<Row> lines = sample.rowsIfAny(dialect.withSeparator(Cells.NONE));
    for (int top = 0; top < lines.size(); top++) {
      String line = lines.get(top).cell(0);
      boolean known = features.contains(ColumnNames.key(line));
      for (int k = 0; known && k < columns.size(); k++) {
        if (Words.key(columns.get(k).name()).equals(Words.key(line))) {
          return fits(columns.get(k), lines.subList(top + 1, lines.size()));
        }
      }
    }
    List<Column> holders = columns.stream().filter(c -> c.kind().holdsFeatures()).toList();
    return holders.size() == 1
        && (holders.get(0).reading().mark() == ',' || holders.get(0).kind() == Kind.CATEGORY)
        && fits(holders.get(0), lines);
  }

  private static boolean fits(Column column, List<Row> lines) {
    if (lines.stream().anyMatch(line -> line.cells().isEmpty())) {
      return false;
    }
    if (column.kind() == Kind.CATEGORY) {
      Levels levels = new Levels(column);
      return lines.stream().anyMatch(line -> levels.alike(line.cell(0)) >= 0);
    }
    return lines.stream()
        .map(line -> Signs.bare(line.cell(0)))
        .allMatch(cell -> Decimals.isNumber(cell) || Words.isMissing(cell));
  }

  private boolean namesAll(Row row) {
    List<String> found = found(row);
    Set<String> distinct = new HashSet<>(found);
    return !found.isEmpty()
        && distinct.size() == found.size()
        && (distinct.containsAll(features)
            || (distinct.containsAll(needed) && found.size() >= row.numbers()));
  }

  private boolean namesHalf(Row row) {
    List<String> found = found(row);
    return !found.isEmpty()
        && new HashSet<>(found).size() == found.size()
        && 2 * found.size() >= row.numbers();
  }

  private List<String> found(Row row) {
    return names.isEmpty()
        ? List.of()
        : row.cells().stream().map(ColumnNames::key).filter(names::contains).toList();
  }
}

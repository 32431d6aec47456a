package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What each column of a table is for. The same rules serve text and Parquet.
 *
 * @param file the file that messages name for the whole table
 * @param kept the positions of the columns of {@link InputOptions#keep}
 * @param remarks what the user should hear of the decisions so far
 */
public record TablePlan(
    String file,
    List<Column> columns,
    InputOptions options,
    List<Integer> kept,
    List<Remark> remarks)
    implements Serializable {
  /** The position of a column that is used, in a file that lacks it. Its cells are missing. */
  public static final int ABSENT = -2;

  /**
   * Gives each column its role. To fit a model, a {@link Survey} must follow.
   *
   * @param names all empty where there is no header
   * @param kinds what each column is unless the options say otherwise
   */
  public static TablePlan settle(
      Storage storage, String file, List<String> names, List<Kind> kinds, InputOptions given) {
    ColumnNames found = new ColumnNames(file, names);
    InputOptions options =
        given.toBuilder()
            .ignore(found.rejoin(given.ignore()))
            .categorical(found.rejoin(given.categorical()))
            .keep(found.rejoin(given.keep()))
            .build();
    Roles roles = new Roles(storage, file, names, kinds, options);
    boolean scoring = !options.trained().isEmpty();
    List<Column> columns = scoring ? roles.toScore() : roles.toFit();
    for (int k = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      Reading reading = column.reading();
      if (options.missingValues() != null && column.kind() != Kind.IGNORED) {
        reading = reading.withMissingValues(options.missingValues());
      }
      if (options.exactLevels() && !scoring && column.kind() != Kind.IGNORED) {
        reading = reading.withExact(true);
      }
      columns.set(k, column.with(reading));
    }
    List<Integer> kept =
        options.keep().stream().map(word -> found.require("--keep", word)).toList();
    return new TablePlan(file, columns, options, kept, List.of());
  }

  /** The columns of the first file, and then those that later files add. */
  public static List<String> union(List<List<String>> headers) {
    List<String> all = new ArrayList<>(headers.get(0));
    ColumnNames known = new ColumnNames("", List.copyOf(all));
    for (List<String> header : new LinkedHashSet<>(headers)) {
      if (header.equals(headers.get(0)) || !known.isNamed()) {
        continue;
      }
      ColumnNames own = new ColumnNames("", header);
      for (String name : header) {
        List<Integer> alike = known.named(name);
        // A file may write "Age" for "age", unless it has both.
        boolean added =
            alike.stream()
                .map(all::get)
                .allMatch(
                    other ->
                        !other.equals(name)
                            && own.named(other).stream()
                                .anyMatch(k -> header.get(k).equals(other)));
        if (added && !name.isEmpty()) {
          all.add(name);
        }
      }
      known = new ColumnNames("", List.copyOf(all));
    }
    return all;
  }

  /** Whether the features' ids and levels come from a model, and need no {@link Survey}. */
  public boolean followsModel() {
    return !options.trained().isEmpty();
  }

  public boolean has(Kind kind) {
    return columns.stream().anyMatch(column -> column.kind() == kind);
  }

  /** The plan with each column as the function gives it for its position. */
  public TablePlan with(IntFunction<Column> column) {
    List<Column> changed = IntStream.range(0, columns.size()).mapToObj(column).toList();
    return new TablePlan(file, changed, options, kept, remarks);
  }

  public TablePlan remarking(Collection<Remark> more) {
    List<Remark> all = new ArrayList<>(remarks);
    all.addAll(more);
    return new TablePlan(file, columns, options, kept, all);
  }

  /** How a message speaks of a column. */
  public String describe(int position) {
    return ColumnNames.describe(columns.get(position).name(), position);
  }

  public List<String> keptNames() {
    return kept.stream().map(k -> columns.get(k).name().isEmpty() ? describe(k) : word(k)).toList();
  }

  /** How a flag names a column. */
  String word(int position) {
    String name = columns.get(position).name();
    return name.isEmpty() ? Integer.toString(position + 1) : name;
  }

  /**
   * Numbers the features from 1, in the order of the columns. A vector that stands alone keeps its
   * own indices.
   */
  TablePlan numbered(Census census) {
    long holders = columns.stream().filter(column -> column.kind().holdsFeatures()).count();
    long next = holders == 1 && has(Kind.VECTOR) ? 0 : 1;
    List<Column> numbered = new ArrayList<>();
    for (int position = 0; position < columns.size(); position++) {
      Column column = columns.get(position);
      long features =
          switch (column.kind()) {
            case NUMBER -> 1;
            case CATEGORY -> column.levels().size();
            case VECTOR -> Math.max(1, census.size(position));
            default -> 0;
          };
      numbered.add(
          new Column(
              column.name(),
              column.kind(),
              features == 0 ? 0 : next,
              column.levels(),
              column.reading()));
      next += features;
    }
    return with(numbered::get);
  }

  /**
   * For each column of the plan its position in a file, −1 if it is not read, or {@link #ABSENT}.
   */
  public int[] positionsIn(String other, List<String> names) {
    int[] positions = new int[columns.size()];
    List<String> own = columns.stream().map(Column::name).toList();
    if (own.equals(names)) {
      Arrays.setAll(positions, k -> isRead(k) ? k : -1);
      return positions;
    }
    ColumnNames found = new ColumnNames(other, names);
    ColumnNames table = new ColumnNames(file, own);
    if (!table.isNamed()
        || IntStream.range(0, own.size())
            .anyMatch(k -> own.get(k).isEmpty() && columns.get(k).kind() != Kind.IGNORED)) {
      throw BadInputException.in(
          other, "the table has " + names.size() + " columns, but " + file + " has " + own.size());
    }
    for (int k = 0; k < positions.length; k++) {
      int position = isRead(k) ? found.counterpart(own.get(k), table) : -1;
      positions[k] = position < 0 && isRead(k) ? ABSENT : position;
      if (positions[k] == ABSENT
          && columns.get(k).kind() == Kind.LABEL
          && options.model() == null) {
        throw BadInputException.in(
            other,
            "%s of %s is not in this file; %s".formatted(describe(k), file, found.listing()));
      }
    }
    return positions;
  }

  /** The plan with a warning of the used columns that some files lack, which may be misspelt. */
  public TablePlan remarkingAbsent(List<String> files, List<int[]> positions) {
    List<String> absent = new ArrayList<>();
    String first = "";
    for (int k = 0; k < columns.size(); k++) {
      for (int at = 0; at < files.size() && columns.get(k).kind().holdsFeatures(); at++) {
        if (positions.get(at).length > 0 && positions.get(at)[k] == ABSENT) {
          first = absent.isEmpty() ? files.get(at) : first;
          absent.add(word(k));
          break;
        }
      }
    }
    return absent.isEmpty()
        ? this
        : remarking(
            List.of(
                Remark.warning(
                    "some files, such as %s, lack %s; the cells count as missing there"
                        .formatted(first, Words.quote(absent)))));
  }

  /** Fails unless every word after {@code --ignore} is a column of some file. */
  public void requireIgnoredAmong(List<List<String>> headers) {
    List<String> unmatched = new ArrayList<>(followsModel() ? List.of() : options.ignore());
    for (int k = 0; k < headers.size() && !unmatched.isEmpty(); k++) {
      ColumnNames names = new ColumnNames(file, headers.get(k));
      unmatched.removeIf(word -> !names.meant(word).isEmpty());
    }
    if (!unmatched.isEmpty()) {
      new ColumnNames(file, headers.get(0)).require("--ignore", unmatched.get(0));
    }
  }

  private boolean isRead(int position) {
    return columns.get(position).kind() != Kind.IGNORED || kept.contains(position);
  }
}

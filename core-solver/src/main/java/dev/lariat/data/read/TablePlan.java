package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What each column of a table is for, settled from the first file. The same rules serve text and
 * Parquet.
 *
 * @param file the file whose columns these are
 */
public record TablePlan(String file, List<Column> columns, InputOptions options)
    implements Serializable {
  /**
   * Gives each column its role. To fit a model, {@link #numbered} must follow.
   *
   * @param names all empty where there is no header
   * @param kinds what each column is unless the options say otherwise
   */
  public static TablePlan settle(
      Storage storage, String file, List<String> names, List<Kind> kinds, InputOptions options) {
    Roles roles = new Roles(storage, file, names, kinds, options);
    InputOptions.Model model = options.model();
    boolean byModel = model != null && !model.columns().isEmpty();
    return new TablePlan(file, byModel ? roles.toScore() : roles.toFit(), options);
  }

  /** Whether the features' ids and levels come from a model, and need no {@link #numbered}. */
  public boolean followsModel() {
    return options.model() != null && !options.model().columns().isEmpty();
  }

  public boolean has(Kind kind) {
    return columns.stream().anyMatch(column -> column.kind() == kind);
  }

  /**
   * Numbers the features from 1, in the order of the columns. A vector that stands alone keeps its
   * own indices.
   */
  public TablePlan numbered(Census census) {
    long holders = columns.stream().filter(column -> column.kind().holdsFeatures()).count();
    long next = holders == 1 && has(Kind.VECTOR) ? 0 : 1;
    List<Column> numbered = new ArrayList<>();
    for (int position = 0; position < columns.size(); position++) {
      Column column = columns.get(position);
      List<String> levels = census.levels(position);
      long features =
          switch (column.kind()) {
            case NUMBER -> 1;
            case CATEGORY -> levels.size();
            case VECTOR -> Math.max(1, census.size(position));
            default -> 0;
          };
      numbered.add(new Column(column.name(), column.kind(), features == 0 ? 0 : next, levels));
      next += features;
    }
    return new TablePlan(file, numbered, options);
  }

  /** For each column of the plan its position in a file, or −1 if it is not read. */
  public int[] positionsIn(String other, List<String> names) {
    int[] positions = new int[columns.size()];
    List<String> own = columns.stream().map(Column::name).toList();
    ColumnNames found = new ColumnNames(other, names);
    if (own.equals(names)) {
      Arrays.setAll(positions, k -> columns.get(k).kind() == Kind.IGNORED ? -1 : k);
      return positions;
    }
    if (!new ColumnNames(file, own).isNamed()) {
      throw BadInputException.in(
          other, "the table has " + names.size() + " columns, but " + file + " has " + own.size());
    }
    boolean[] taken = new boolean[names.size()];
    for (int k = 0; k < positions.length; k++) {
      Column column = columns.get(k);
      positions[k] = column.kind() == Kind.IGNORED ? -1 : found.only(column.name());
      if (column.kind() == Kind.IGNORED) {
        continue;
      }
      if (positions[k] < 0 || taken[positions[k]]) {
        throw BadInputException.in(
            other,
            "%s of %s is not in this file; %s"
                .formatted(ColumnNames.describe(column.name(), k), file, found.listing()));
      }
      taken[positions[k]] = true;
    }
    if (!followsModel()) {
      requireNoExtra(other, names, taken);
    }
    return positions;
  }

  private void requireNoExtra(String other, List<String> names, boolean[] taken) {
    Map<String, Boolean> ignored = new HashMap<>();
    options.ignore().forEach(name -> ignored.put(Words.key(name), true));
    columns.forEach(c -> ignored.putIfAbsent(Words.key(c.name()), c.kind() == Kind.IGNORED));
    for (int position = 0; position < names.size(); position++) {
      String name = names.get(position);
      if (!taken[position] && !name.isEmpty() && !ignored.getOrDefault(Words.key(name), false)) {
        throw BadInputException.in(
            other,
            "%s is not in %s; --ignore it, or add it to every file"
                .formatted(ColumnNames.describe(name, position), file));
      }
    }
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
}

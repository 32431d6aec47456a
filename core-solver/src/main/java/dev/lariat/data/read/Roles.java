package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the options, or a model's columns, to the columns of a file. */
final class Roles {
  private final Storage storage;
  private final String file;
  private final List<String> names;
  private final List<Kind> kinds;
  private final InputOptions options;
  private final ColumnNames found;
  private final @Nullable Column[] chosen;

  Roles(Storage storage, String file, List<String> names, List<Kind> kinds, InputOptions options) {
    this.storage = storage;
    this.file = file;
    this.names = names;
    this.kinds = kinds;
    this.options = options;
    this.found = new ColumnNames(file, names);
    this.chosen = new Column[names.size()];
  }

  List<Column> toFit() {
    if (options.label() == null && found.named("label").isEmpty()) {
      throw new WrongCallException(
          file + " is a table: name its target with --label; " + found.listing());
    }
    choose(
        found.require("--label", Objects.requireNonNullElse(options.label(), "label")), Kind.LABEL);
    chooseWeightsAndOffsets();
    for (String word : options.categorical()) {
      choose(found.require("--categorical", word), Kind.CATEGORY);
    }
    for (String word : options.ignore()) {
      found.meant(word).forEach(position -> choose(position, Kind.IGNORED));
    }
    List<Column> columns = new ArrayList<>();
    for (int position = 0; position < chosen.length; position++) {
      columns.add(
          Objects.requireNonNullElse(
              chosen[position],
              new Column(names.get(position), kinds.get(position), 0, List.of())));
    }
    requireDistinct(columns);
    if (columns.stream().noneMatch(column -> column.kind().holdsFeatures())) {
      throw BadInputException.in(file, "no column is left to be a feature; " + found.listing());
    }
    return columns;
  }

  List<Column> toScore() {
    InputOptions.Model model = Objects.requireNonNull(options.model());
    if (options.label() != null) {
      choose(found.require("--label", options.label()), Kind.LABEL);
    }
    chooseWeightsAndOffsets();
    boolean byName = found.isNamed() && model.columns().stream().anyMatch(c -> !c.name().isEmpty());
    int[] positions = byName ? null : byOrder(model.columns());
    boolean[] used = used(model);
    ColumnNames trained =
        new ColumnNames(file, model.columns().stream().map(Column::name).toList());
    for (int k = 0; k < used.length; k++) {
      Column column = model.columns().get(k);
      if (used[k] || (column.kind() == Kind.LABEL && options.label() == null)) {
        int position = positions == null ? found.counterpart(column.name(), trained) : positions[k];
        if (position < 0 && used[k]) {
          throw BadInputException.in(
              file,
              "the model needs "
                  + ColumnNames.describe(column.name(), k)
                  + ", but "
                  + found.listing());
        }
        if (position >= 0) {
          choose(position, column.kind());
          chosen[position] =
              new Column(
                  names.get(position),
                  column.kind(),
                  column.firstId(),
                  column.levels(),
                  column.reading());
        }
      } else if (!column.kind().holdsFeatures()) {
        inherit(column);
      }
    }
    List<Column> columns = new ArrayList<>();
    for (int position = 0; position < chosen.length; position++) {
      columns.add(
          Objects.requireNonNullElse(
              chosen[position], new Column(names.get(position), Kind.IGNORED, 0, List.of())));
    }
    return columns;
  }

  /** A label, weight or offset that an option names is read as the model's own was. */
  private void inherit(Column trained) {
    for (int position = 0; position < chosen.length && trained.kind() != Kind.IGNORED; position++) {
      Column column = chosen[position];
      if (column != null && column.kind() == trained.kind()) {
        chosen[position] = column.with(trained.reading());
      }
    }
  }

  /** Without names a file must have the training table's columns, or all but some roles. */
  private int[] byOrder(List<Column> trained) {
    List<List<Kind>> omissions =
        List.of(
            List.of(),
            List.of(Kind.LABEL),
            List.of(Kind.LABEL, Kind.WEIGHT, Kind.OFFSET, Kind.IGNORED));
    for (List<Kind> omitted : omissions) {
      int[] positions = new int[trained.size()];
      int next = 0;
      for (int k = 0; k < positions.length; k++) {
        positions[k] = omitted.contains(trained.get(k).kind()) ? -1 : next++;
      }
      if (next == names.size()) {
        return positions;
      }
    }
    throw BadInputException.in(
        file,
        "without names, columns are matched by position, but the table has %s and the model's had %s, its label among them"
            .formatted(names.size(), trained.size()));
  }

  /** Which of the model's columns hold a feature with a coefficient. */
  static boolean[] used(InputOptions.Model model) {
    List<Column> columns = model.columns();
    boolean[] used = new boolean[columns.size()];
    for (int k = 0; k < used.length; k++) {
      Column column = columns.get(k);
      int search = Arrays.binarySearch(model.usedIds(), column.firstId());
      int next = search < 0 ? -search - 1 : search;
      long distance =
          next < model.usedIds().length ? model.usedIds()[next] - column.firstId() : Long.MAX_VALUE;
      used[k] =
          switch (column.kind()) {
            case NUMBER -> distance == 0;
            case CATEGORY -> distance < column.levels().size();
            default -> column.kind().holdsFeatures();
          };
    }
    return used;
  }

  private void chooseWeightsAndOffsets() {
    chooseColumnOrFile("--weights", options.weights(), Kind.WEIGHT);
    chooseColumnOrFile("--offsets", options.offsets(), Kind.OFFSET);
  }

  private void chooseColumnOrFile(String flag, @Nullable String word, Kind kind) {
    if (word != null && !found.meant(word).isEmpty()) {
      choose(found.require(flag, word), kind);
    } else if (word != null && !Input.exists(storage, word)) {
      throw BadInputException.in(
          file,
          flag + " " + Words.quote(word) + " is neither a column nor a file; " + found.listing());
    }
  }

  private void choose(int position, Kind kind) {
    Column earlier = chosen[position];
    if (earlier != null && earlier.kind() != kind) {
      throw new WrongCallException(
          "%s cannot be both %s and %s"
              .formatted(
                  ColumnNames.describe(names.get(position), position),
                  role(earlier.kind()),
                  role(kind)));
    }
    chosen[position] = new Column(names.get(position), kind, 0, List.of());
  }

  private void requireDistinct(List<Column> columns) {
    ColumnNames kept =
        new ColumnNames(
            file, columns.stream().map(c -> c.kind() == Kind.IGNORED ? "" : c.name()).toList());
    for (Column column : columns) {
      if (column.kind() != Kind.IGNORED) {
        kept.only(column.name());
      }
    }
  }

  private static String role(Kind kind) {
    return switch (kind) {
      case LABEL -> "the label";
      case WEIGHT -> "the weights";
      case OFFSET -> "the offsets";
      case IGNORED -> "ignored";
      case CATEGORY -> "categorical";
      default -> "a feature";
    };
  }
}

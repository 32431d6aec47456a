package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Census;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.TablePlan;
import dev.lariat.data.read.Tasks;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Opens Parquet files by the rules of tables. */
public final class ParquetInput implements Input.Plugin {
  /** Longer vectors leave their elements without names. */
  private static final int LONGEST_NAMED = 100_000;

  /** What an entry takes as text, which is how the loader plans its memory. */
  private static final int BYTES_PER_VALUE = 8;

  @Override
  public Format format() {
    return Format.PARQUET;
  }

  @Override
  public RowSource open(
      Engine engine, String path, List<Storage.Entry> files, InputOptions options) {
    Storage storage = engine.storage();
    List<Footer> footers =
        Tasks.map(
            engine,
            "read footers",
            files.size(),
            k -> Footer.read(new StoredFile(storage, files.get(k)), path));
    Footer first = footers.get(0);
    List<Kind> kinds = new ArrayList<>();
    for (int k = 0; k < first.names().size(); k++) {
      boolean pandasIndex = first.names().get(k).startsWith("__index_level_");
      Kind shape = first.shapes().get(k);
      kinds.add(pandasIndex ? Kind.IGNORED : shape == Kind.IGNORED ? Kind.NUMBER : shape);
    }
    TablePlan plan =
        TablePlan.settle(
            storage, Words.printable(files.get(0).path()), first.names(), kinds, options);
    plan.requireIgnoredAmong(footers.stream().map(Footer::names).toList());
    List<Column> holders = plan.columns().stream().filter(c -> c.kind().holdsFeatures()).toList();
    requireSeparateIds(plan, holders);
    List<GroupReader.Part> parts = new ArrayList<>();
    for (int k = 0; k < files.size(); k++) {
      addParts(parts, files.get(k), footers.get(k), plan);
    }
    if (parts.isEmpty()) {
      throw BadInputException.in(path, "there are no rows of data");
    }
    ParquetSource source =
        new ParquetSource(
            storage, files, parts, plan, FeatureNames.NONE, describe(files, parts, first));
    if (plan.followsModel()) {
      return source.with(plan, FeatureNames.of(plan.columns()));
    }
    boolean sized = plan.has(Kind.VECTOR) && holders.size() > 1;
    Census census =
        Census.join(
            plan,
            sized || plan.has(Kind.CATEGORY)
                ? engine.map("find levels", parts.size(), source::census)
                : List.of());
    TablePlan numbered = plan.numbered(census);
    return named(
        engine, source.with(numbered, FeatureNames.NONE), sized ? census : new Census(plan));
  }

  private static ParquetSource named(Engine engine, ParquetSource source, Census census) {
    TablePlan plan = source.plan();
    TreeMap<Long, String> names = new TreeMap<>();
    for (int position = 0; position < plan.columns().size(); position++) {
      Column column = plan.columns().get(position);
      for (long k = 0; k < census.size(position) && census.size(position) <= LONGEST_NAMED; k++) {
        names.put(column.firstId() + k, column.name() + "[" + k + "]");
      }
    }
    MapKeys keys = new MapKeys(source);
    Optional<Map<Long, String>> all =
        plan.has(Kind.MAP_BY_NAME) ? keys.all(engine) : Optional.of(Map.of());
    all.ifPresent(names::putAll);
    return source.with(plan, FeatureNames.of(names, plan.columns(), all.isPresent() ? null : keys));
  }

  private static void requireSeparateIds(TablePlan plan, List<Column> holders) {
    List<String> names = holders.stream().map(Column::name).toList();
    if (plan.has(Kind.MAP_BY_ID) && holders.size() > 1) {
      throw BadInputException.in(
          plan.file(),
          "a map by id must be the only column of features, but there are "
              + Words.quote(names)
              + "; --ignore the others");
    }
    if (holders.stream().filter(column -> column.kind() == Kind.MAP_BY_NAME).count() > 1) {
      throw BadInputException.in(
          plan.file(),
          "only one of " + Words.quote(names) + " may be a map; join the maps, or --ignore some");
    }
  }

  private static void addParts(
      List<GroupReader.Part> parts, Storage.Entry entry, Footer footer, TablePlan plan) {
    String file = Words.printable(entry.path());
    int[] positions = plan.positionsIn(file, footer.names());
    for (int k = 0; k < positions.length; k++) {
      if (positions[k] >= 0) {
        requireShape(file, plan.columns().get(k), footer.shapes().get(positions[k]));
      }
    }
    long before = 0;
    for (int k = 0; k < footer.groups().size(); k++) {
      Footer.Group group = footer.groups().get(k);
      long bytes = Math.max(group.bytes(), BYTES_PER_VALUE * group.values());
      if (group.rows() > 0) {
        parts.add(
            new GroupReader.Part(
                entry, k, before, bytes, positions, footer.stored(), footer.partition()));
      }
      before += group.rows();
    }
  }

  private static void requireShape(String file, Column column, Kind shape) {
    String name = "column " + Words.quote(column.name());
    if (shape == Kind.IGNORED) {
      throw BadInputException.in(
          file,
          name + " is not a number, a string, a date, a vector or a map to numbers; --ignore it");
    }
    if (!word(shape).equals(word(column.kind()))) {
      throw BadInputException.in(
          file, name + " must be " + word(column.kind()) + ", but is " + word(shape));
    }
  }

  private static String word(Kind kind) {
    return switch (kind) {
      case VECTOR -> "a vector";
      case MAP_BY_ID -> "a map by id";
      case MAP_BY_NAME -> "a map by name";
      default -> "a single value";
    };
  }

  private static String describe(
      List<Storage.Entry> files, List<GroupReader.Part> parts, Footer first) {
    List<String> keys = first.names().subList(first.stored(), first.names().size());
    return "Parquet, "
        + parts.size()
        + (parts.size() == 1 ? " row group" : " row groups")
        + (files.size() > 1 ? ", " + files.size() + " files" : "")
        + (keys.isEmpty() ? "" : ", partitioned by " + Words.quote(keys));
  }
}

package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Column;
import dev.lariat.data.read.Column.Kind;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.Survey;
import dev.lariat.data.read.TablePlan;
import dev.lariat.data.read.Tasks;
import dev.lariat.data.read.text.Words;
import dev.lariat.engine.Engine;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Opens Parquet files by the rules of tables. */
public final class ParquetInput implements Input.Plugin {
  /** Longer vectors leave their elements without names. */
  private static final int LONGEST_NAMED = 100_000;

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
    // An empty part says nothing of the columns: pandas gives its strings no type.
    int[] filled = IntStream.range(0, files.size()).filter(k -> footers.get(k).hasRows()).toArray();
    if (filled.length == 0) {
      throw BadInputException.in(path, "there are no rows of data");
    }
    ParquetTable table =
        new ParquetTable(
            storage,
            IntStream.of(filled).mapToObj(files::get).toList(),
            IntStream.of(filled).mapToObj(footers::get).toList(),
            options);
    TablePlan plan = table.plan;
    List<Column> holders = plan.columns().stream().filter(c -> c.kind().holdsFeatures()).toList();
    requireSeparateIds(plan, holders);
    String description = describe(files, table.parts, footers.get(filled[0]));
    ParquetSource source =
        new ParquetSource(storage, files, table.parts, plan, FeatureNames.NONE, description);
    if (plan.followsModel()) {
      return source.with(plan, FeatureNames.of(plan.columns()));
    }
    Survey survey = Survey.ofTyped(engine, source, plan, table.strings::get, table.unreadable);
    return named(
        engine,
        source.with(survey.plan(), FeatureNames.NONE),
        holders.size() > 1 ? survey.census()::size : position -> 0);
  }

  private static ParquetSource named(Engine engine, ParquetSource source, IntToLongFunction sizes) {
    TablePlan plan = source.plan();
    TreeMap<Long, String> names = new TreeMap<>();
    for (int position = 0; position < plan.columns().size(); position++) {
      Column column = plan.columns().get(position);
      for (long k = 0;
          k < sizes.applyAsLong(position) && sizes.applyAsLong(position) <= LONGEST_NAMED;
          k++) {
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

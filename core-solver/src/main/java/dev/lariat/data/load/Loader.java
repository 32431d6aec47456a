package dev.lariat.data.load;

import dev.lariat.base.Heap;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.LabelSample;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.store.Part;
import dev.lariat.data.store.Scratch;
import dev.lariat.data.store.Store;
import dev.lariat.data.store.StoredColumns;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.data.synthetic.RecipeFile;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Spread;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loads an input as column partitions. Everywhere, a partition count of 0 is chosen from the cores
 * and the size of the data.
 */
public final class Loader {
  private Loader() {}

  /** Loads a file, a folder or a glob of any format but Parquet. */
  public static Dataset load(Engine engine, String path, InputOptions options, int partitions) {
    return load(engine, path, options, partitions, Layout.COLUMNS);
  }

  /**
   * The same for a job that may be solved by rows. A store and a recipe are always loaded by
   * columns, and so are rows whose weights or offsets come from a file.
   */
  public static Dataset load(
      Engine engine, String path, InputOptions options, int partitions, Layout layout) {
    WrongCallException.require(partitions >= 0, "--partitions must be at least 1");
    return switch (Input.format(engine.storage(), path, options)) {
      case PACKED -> loadStore(engine, path, options, partitions);
      case RECIPE -> load(engine, RecipeFile.read(engine.storage(), path), options, partitions);
      default -> load(engine, Input.open(engine, path, options), options, partitions, layout);
    };
  }

  /** Loads rows. Of the options, only files of weights and offsets matter here. */
  public static Dataset load(
      Engine engine, RowSource source, InputOptions options, int partitions) {
    return load(engine, source, options, partitions, Layout.COLUMNS);
  }

  public static Dataset load(
      Engine engine, RowSource source, InputOptions options, int partitions, Layout layout) {
    long heldBytes = Budget.of(engine).heldRunBytes();
    return source.readWith(
        engine,
        rows ->
            loadRows(
                engine,
                scratch -> RowReader.read(engine, rows, scratch, heldBytes),
                new Rows(rows.names(), rows.description(), rows.remarks(), options, layout),
                partitions));
  }

  /** Loads rows that tasks hold already, in the order of the spread, and closes the spread. */
  public static Dataset load(
      Engine engine,
      Spread<SortedRows> rows,
      FeatureNames names,
      String description,
      int partitions,
      Layout layout) {
    Rows facts = new Rows(names, description, List.of(), InputOptions.DEFAULT, layout);
    return loadRows(engine, scratch -> rows, facts, partitions);
  }

  /** Loads a generated problem, whose columns are made anew for every scan. */
  public static Dataset load(
      Engine engine, LassoRecipe recipe, InputOptions options, int partitions) {
    Budget budget = Budget.of(engine);
    int count = budget.partitions(partitions, recipe.entries(), recipe.rows(), 0, true);
    budget.requireRows(recipe.rows(), count);
    RowLabels labels = SideFiles.attach(engine.storage(), RowLabels.of(recipe.targets()), options);
    String description = "a recipe, whose columns are made anew for every scan";
    return new Dataset(
        engine,
        engine.spread("open the recipe", count, k -> share(recipe, k, count)),
        new Dataset.Facts(labels, FeatureNames.NONE, description, OptionalLong.of(recipe.digest())),
        () -> {});
  }

  /** The columns of a recipe that belong to partition k. */
  static ColumnSource share(LassoRecipe recipe, int k, int count) {
    int size = recipe.columnEntries();
    return recipe.source(
        (Boundaries.share(recipe.entries(), k, count) + size - 1) / size,
        (Boundaries.share(recipe.entries(), k + 1, count) + size - 1) / size);
  }

  /** The columns of a store that belong to partition k. */
  static StoredColumns share(Storage storage, List<Part> parts, int k, int count) {
    long entries = parts.stream().mapToLong(Part::entries).sum();
    return StoredColumns.between(
        storage,
        parts,
        Boundaries.share(entries, k, count),
        Boundaries.share(entries, k + 1, count));
  }

  private static Dataset loadStore(Engine engine, String path, InputOptions options, int wanted) {
    Storage storage = engine.storage();
    Store store = openStore(storage, path, options);
    Budget budget = Budget.of(engine);
    boolean resident = budget.holds(store.heapBytes(), store.rows());
    int count = budget.partitions(wanted, store.entries(), store.rows(), store.heapBytes(), true);
    budget.requireRows(store.rows(), count);
    Dataset.Facts facts =
        new Dataset.Facts(
            SideFiles.attach(storage, store.labels(), options),
            store.names(),
            "a packed store" + (resident ? "" : streamed(store.heapBytes())),
            OptionalLong.of(store.digest()));
    List<Part> parts = store.parts();
    Spread<ColumnSource> columns =
        engine.spread(
            "read columns",
            count,
            k -> {
              StoredColumns stored = share(storage, parts, k, count);
              return resident ? stored.hold() : stored;
            });
    return new Dataset(engine, columns, facts, () -> {});
  }

  /** A store's columns were chosen when it was packed, and no option can choose others. */
  static Store openStore(Storage storage, String path, InputOptions options) {
    Store store = Store.open(storage, path);
    if (!options.ignore().isEmpty()
        || !options.categorical().isEmpty()
        || options.label() != null) {
      throw new WrongCallException(
          path + " is packed already: give --label, --ignore and --categorical to 'lariat pack'");
    }
    return store;
  }

  private record Rows(
      FeatureNames names,
      String description,
      List<Remark> remarks,
      InputOptions options,
      Layout layout) {}

  private static Dataset loadRows(
      Engine engine,
      Function<Scratch.@Nullable Folder, Spread<SortedRows>> reader,
      Rows facts,
      int wanted) {
    Budget budget = Budget.of(engine);
    LoadScratch scratch = new LoadScratch(engine);
    try (LoadScratch runScratch = new LoadScratch(engine)) {
      Scratch.Folder runs = runScratch.newFolder();
      try (Spread<SortedRows> rows = reader.apply(runs)) {
        Transposition transposition = new Transposition(engine, rows);
        SortedRows.Size size = transposition.size();
        RowLabels sample = sampleIfTall(rows, size, facts);
        if (sample != null) {
          RowLabels.requireCount(size.rows());
          int count = budget.shards(wanted, size, runs != null);
          boolean resident = budget.holdsShards(size.heapBytes());
          Scratch.Folder files = resident || !budget.shared() ? null : scratch.newFolder();
          if (files == null) {
            budget.requireWholePartitions(size.heapBytes(), count);
          }
          Spread<RowShard> shards =
              Sharding.shards(engine, rows, transposition.sizes(), count, files);
          String where =
              resident
                  ? ""
                  : files == null ? overflowing(size.heapBytes()) : streamed(size.heapBytes());
          scratch.keepAtExit();
          rows.close();
          return new Dataset(
              engine,
              new ShardedPartitions(shards, (int) size.rows()),
              new Dataset.Facts(
                  sample,
                  facts.names(),
                  facts.description() + where,
                  OptionalLong.empty(),
                  facts.remarks()),
              scratch::close);
        }
        int count =
            budget.partitions(wanted, size.entries(), size.rows(), size.heapBytes(), runs != null);
        budget.requireInputRows(size.rows(), count);
        RowLabels labels =
            SideFiles.attach(engine.storage(), transposition.labels(), facts.options());
        boolean resident = budget.holds(size.heapBytes(), size.rows());
        Scratch.Folder files = resident ? null : scratch.newFolder();
        Spread<ColumnSource> columns;
        String description = facts.description();
        if (runs != null && files != null) {
          columns = transposition.onDisk(count, runs, files);
          description += streamed(size.heapBytes());
        } else {
          if (runs == null) {
            budget.requireWholePartitions(size.heapBytes(), count);
          }
          columns = transposition.inMemory(count);
          description += resident ? "" : overflowing(size.heapBytes());
        }
        scratch.keepAtExit();
        return new Dataset(
            engine,
            columns,
            new Dataset.Facts(
                labels, facts.names(), description, OptionalLong.empty(), facts.remarks()),
            scratch::close);
      }
    } catch (RuntimeException | Error failure) {
      scratch.close();
      throw failure;
    }
  }

  /** A sample of the labels if the rows are to be held by rows, and else null. */
  private static @Nullable RowLabels sampleIfTall(
      Spread<SortedRows> rows, SortedRows.Size size, Rows facts) {
    boolean tall =
        switch (facts.layout()) {
          case COLUMNS -> false;
          case ROWS -> size.rows() > 0;
          case AUTO ->
              size.rows() >= Layout.TALL_ROWS
                  && Layout.narrow(size.rows(), Sharding.estimateColumns(rows));
        };
    if (!tall) {
      return null;
    }
    RowLabels sample =
        RowLabels.concat(
            rows.collect("sample labels", (index, item) -> LabelSample.of(item.labels)));
    return SideFiles.attaches(sample, facts.options()) ? null : sample;
  }

  private static String streamed(long heapBytes) {
    return "; its " + Heap.size(heapBytes) + " of columns are read from disk for every scan";
  }

  private static String overflowing(long heapBytes) {
    return "; of its "
        + Heap.size(heapBytes)
        + " of columns, Spark keeps on disk what does not fit";
  }
}

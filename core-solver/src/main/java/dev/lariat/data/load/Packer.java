package dev.lariat.data.load;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Heap;
import dev.lariat.base.files.OutputFolder;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowLabels;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.SideFiles;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.Part;
import dev.lariat.data.store.Scratch;
import dev.lariat.data.store.Store;
import dev.lariat.data.store.StoreWriter;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.data.synthetic.RecipeFile;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Spread;
import dev.lariat.engine.ThreadEngine;
import java.util.List;
import java.util.stream.Stream;

/** Turns an input into a packed store, which appears whole or not at all. */
public final class Packer {
  private final Engine engine;
  private final OutputFolder output;
  private List<Remark> remarks = List.of();

  public Packer(Engine engine, OutputFolder output) {
    this.engine = engine;
    this.output = output;
  }

  /** Packs a file, a folder or a glob of any format but Parquet. */
  public Store pack(String path, InputOptions options) {
    Storage storage = engine.storage();
    switch (Input.format(storage, path, options)) {
      case PACKED -> write(Loader.openStore(storage, path, options), options);
      case RECIPE -> write(RecipeFile.read(storage, path), options);
      default -> {
        return pack(Input.open(engine, path, options), options);
      }
    }
    return publish();
  }

  public Store pack(RowSource source, InputOptions options) {
    remarks = source.readWith(engine, rows -> write(rows, options));
    return publish();
  }

  /** What the user should hear of how the packed rows were read. */
  public List<Remark> remarks() {
    return remarks;
  }

  private Store publish() {
    output.publish();
    return Store.open(engine.storage(), output.target());
  }

  private List<Remark> write(RowSource source, InputOptions options) {
    Budget budget = Budget.of(engine);
    // On Spark the runs must go to files to be merged, so they go there at once.
    long heldBytes = engine instanceof ThreadEngine ? budget.heldRunBytes() : 0;
    try (Scratch runs = new Scratch(engine.storage(), output.file(".runs-"));
        Spread<SortedRows> rows = RowReader.read(engine, source, runs.folder(), heldBytes)) {
      Transposition transposition = new Transposition(engine, rows);
      SortedRows.Size size = transposition.size();
      if (size.rows() == 0) {
        String file = source.files().isEmpty() ? "the input" : source.files().get(0).path();
        throw BadInputException.in(file, "there are no rows of data");
      }
      Heap.requireToPack(size.rows());
      int count = StoreWriter.partCount(size.entries(), engine.plannedCores(size.entries()));
      List<IdRange> ranges = transposition.ranges(count);
      Merger merger =
          transposition.reachableRuns(
              size.spilledRuns() == 0 ? budget.blockEntries() : budget.runEntries(), runs.folder());
      RowLabels labels = transposition.labels();
      write(
          labels, source.names(), options, count, (k, sink) -> merger.forEach(ranges.get(k), sink));
      return Stream.concat(source.remarks().stream(), labels.remarks().stream()).toList();
    }
  }

  private void write(Store store, InputOptions options) {
    Heap.requireToPack(store.rows());
    Storage storage = engine.storage();
    List<Part> parts = store.parts();
    int count = StoreWriter.partCount(store.entries(), engine.plannedCores(store.entries()));
    write(
        store.labels(),
        store.names(),
        options,
        count,
        (k, sink) -> Loader.share(storage, parts, k, count).forEach(sink));
  }

  private void write(LassoRecipe recipe, InputOptions options) {
    Heap.requireToPack(recipe.rows());
    int count = StoreWriter.partCount(recipe.entries(), engine.plannedCores(recipe.entries()));
    write(
        RowLabels.of(recipe.targets()),
        FeatureNames.NONE,
        options,
        count,
        (k, sink) -> Loader.share(recipe, k, count).forEach(sink));
  }

  private void write(
      RowLabels labels,
      FeatureNames names,
      InputOptions options,
      int parts,
      StoreWriter.Columns columns) {
    RowLabels attached = SideFiles.attach(engine.storage(), labels, options);
    try (Scratch attempts = new Scratch(engine.storage(), output.file(".parts-"))) {
      StoreWriter.write(engine, output.file(""), attempts.path(), attached, names, parts, columns);
    }
  }
}

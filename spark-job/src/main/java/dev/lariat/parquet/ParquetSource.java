package dev.lariat.parquet;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Census;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.Remark;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.Survey;
import dev.lariat.data.read.TablePlan;
import dev.lariat.data.read.TableReader;
import dev.lariat.engine.Engine;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Parquet files; a split is a row group. */
record ParquetSource(
    Storage storage,
    List<Storage.Entry> files,
    List<GroupReader.Part> parts,
    TablePlan plan,
    FeatureNames names,
    String description)
    implements RowSource, TableReader {
  @Override
  public int splits() {
    return parts.size();
  }

  @Override
  public long plainBytes(int split) {
    return parts.get(split).plainBytes();
  }

  @Override
  public void read(int split, Consumer<RowBlock> sink) {
    read(split, plan, sink, null);
  }

  @Override
  public void read(int split, TablePlan by, Consumer<RowBlock> sink, @Nullable Census census) {
    new GroupReader(storage, parts.get(split), by, sink, census, (name, id) -> {}).read();
  }

  @Override
  public List<String> keptNames() {
    return plan.keptNames();
  }

  @Override
  public List<Remark> remarks() {
    return plan.remarks();
  }

  /** A fault may be one of several, which a survey asks for together. */
  @Override
  public Optional<RowSource> reconsider(Engine engine) {
    Survey.askAgain(engine, this, plan, bytes());
    return Optional.empty();
  }

  void keys(int split, ObjLongConsumer<String> keys) {
    new GroupReader(storage, parts.get(split), plan, block -> {}, null, keys).read();
  }

  ParquetSource with(TablePlan newPlan, FeatureNames newNames) {
    return new ParquetSource(storage, files, parts, newPlan, newNames, description);
  }
}

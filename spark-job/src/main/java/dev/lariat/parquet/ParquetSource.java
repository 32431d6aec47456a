package dev.lariat.parquet;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.Census;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.RowBlock;
import dev.lariat.data.read.RowSource;
import dev.lariat.data.read.TablePlan;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Parquet files; a split is a row group. */
record ParquetSource(
    Storage storage,
    List<Storage.Entry> files,
    List<GroupReader.Part> parts,
    TablePlan plan,
    FeatureNames names,
    String description)
    implements RowSource {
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
    new GroupReader(storage, parts.get(split), plan, sink, null, (name, id) -> {}).read();
  }

  Census census(int split) {
    Census census = new Census(plan);
    new GroupReader(storage, parts.get(split), plan, block -> {}, census, (name, id) -> {}).read();
    return census;
  }

  void keys(int split, ObjLongConsumer<String> keys) {
    new GroupReader(storage, parts.get(split), plan, block -> {}, null, keys).read();
  }

  ParquetSource with(TablePlan newPlan, FeatureNames newNames) {
    return new ParquetSource(storage, files, parts, newPlan, newNames, description);
  }
}

package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Split;
import dev.lariat.data.read.text.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** LIBSVM files. Opening them reads nothing more than their first bytes. */
record LibsvmSource(
    Storage storage,
    List<Storage.Entry> files,
    List<Split> ranges,
    String description,
    boolean needsLabels,
    char mark,
    boolean exact)
    implements RowSource {
  static LibsvmSource open(
      Storage storage, List<TextFile> files, InputOptions options, long splitBytes) {
    List<Storage.Entry> entries = new ArrayList<>();
    List<Split> ranges = new ArrayList<>();
    for (TextFile file : files) {
      entries.add(file.entry());
      ranges.addAll(file.splits(splitBytes));
    }
    char mark = options.decimal() == null ? '.' : options.decimal();
    String description =
        "LIBSVM".concat(mark == ',' ? ", decimal commas" : "").concat(TextFile.describe(files));
    return new LibsvmSource(
        storage,
        entries,
        ranges,
        description,
        options.model() == null,
        mark,
        options.exactClasses());
  }

  @Override
  public int splits() {
    return ranges.size();
  }

  @Override
  public void read(int split, Consumer<RowBlock> sink) {
    try (Lines lines = new Lines(storage, ranges.get(split))) {
      new LibsvmParser(lines, sink, needsLabels, mark, exact).parse();
    }
  }

  @Override
  public FeatureNames names() {
    return FeatureNames.NONE;
  }

  @Override
  public long plainBytes(int split) {
    return ranges.get(split).plainBytes();
  }
}

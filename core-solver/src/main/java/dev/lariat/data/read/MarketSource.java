package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.TextFile;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A Matrix Market file; column j is the feature j. Its entries come in any order, so a split is a
 * range of rows that walks over the whole file and keeps its own entries.
 */
record MarketSource(
    Storage storage, TextFile file, MarketHeader header, @Nullable RowLabels labels, int splits)
    implements RowSource {
  /** An entry is sorted by one long: the row within the split, and its number below that. */
  private static final int ROW_SHIFT = 32;

  static MarketSource open(
      Storage storage, List<TextFile> files, InputOptions options, long splitBytes) {
    TextFile file = files.get(0);
    if (files.size() > 1) {
      throw BadInputException.in(
          files.get(1).name(),
          "a Matrix Market input is one file, but there is also " + file.name());
    }
    MarketHeader header = MarketHeader.read(storage, file);
    if (header.rows() == 0) {
      throw BadInputException.in(file.name(), "the matrix has no rows");
    }
    if (options.label() == null && options.model() == null) {
      throw new WrongCallException(
          file.name()
              + " is a Matrix Market file: give the file of its right-hand side as --label");
    }
    RowLabels labels =
        options.label() == null
            ? null
            : RowFile.labels(storage, options.label(), options, header.rows());
    long entries = header.mirror() == 0 ? header.stored() : 2 * header.stored();
    // Each split reads the whole file, so they are made as large as memory is sure to allow.
    long splits = Math.min(header.rows(), entries / Math.max(1, splitBytes / 2) + 1);
    return new MarketSource(storage, file, header, labels, (int) splits);
  }

  @Override
  public void read(int split, Consumer<RowBlock> sink) {
    int first = (int) (header.rows() * split / splits);
    int end = (int) (header.rows() * (split + 1) / splits);
    LongArrayList order = new LongArrayList();
    LongArrayList ids = new LongArrayList();
    DoubleArrayList values = new DoubleArrayList();
    try (MarketEntries entries = new MarketEntries(storage, file, header)) {
      while (entries.next()) {
        int sides = header.mirror() == 0 || entries.row() == entries.column() ? 1 : 2;
        for (int side = 0; side < sides; side++) {
          long row = (side == 0 ? entries.row() : entries.column()) - 1;
          double value = row >= first && row < end ? entries.value() : Double.NaN;
          if (!Double.isNaN(value) && (value != 0 || !header.array())) {
            order.add((row - first) << ROW_SHIFT | ids.size());
            ids.add(side == 0 ? entries.column() : entries.row());
            values.add(side == 0 ? value : header.mirror() * value);
          }
        }
      }
    }
    Arrays.sort(order.elements(), 0, order.size());
    RowBuilder rows = new RowBuilder(new Labeller(first, sink), file.name(), false, null, null);
    int at = 0;
    for (int row = first; row < end; row++) {
      for (; at < order.size() && order.getLong(at) >>> ROW_SHIFT == row - first; at++) {
        int entry = (int) order.getLong(at);
        rows.add(ids.getLong(entry), values.getDouble(entry));
      }
      long repeated = rows.sortRow();
      if (repeated >= 0) {
        throw twice(row + 1L, repeated);
      }
      rows.endRow(Double.NaN, 1, 0, 0, 0);
    }
    rows.flush(0);
  }

  @Override
  public FeatureNames names() {
    return FeatureNames.NONE;
  }

  @Override
  public String description() {
    return "Matrix Market, " + header.banner() + TextFile.describe(List.of(file));
  }

  @Override
  public List<Storage.Entry> files() {
    return List.of(file.entry());
  }

  @Override
  public long plainBytes(int split) {
    return file.plainBytes() * (header.mirror() == 0 ? 1 : 2) / splits;
  }

  private BadInputException twice(long row, long column) {
    String cause =
        "the entry in row "
            + row
            + ", column "
            + column
            + " is given twice"
            + (header.mirror() == 0 ? "" : "; a matrix with symmetry lists one triangle only");
    try (MarketEntries entries = new MarketEntries(storage, file, header)) {
      int seen = 0;
      while (entries.next()) {
        boolean same = entries.row() == row && entries.column() == column;
        boolean mirrored =
            header.mirror() != 0 && entries.row() == column && entries.column() == row;
        if ((same || mirrored) && ++seen == 2) {
          return entries.fault(cause);
        }
      }
    }
    return BadInputException.in(file.name(), cause);
  }

  /** Gives each block its part of the right-hand side. */
  private final class Labeller implements Consumer<RowBlock> {
    private final Consumer<RowBlock> sink;
    private int row;

    Labeller(int first, Consumer<RowBlock> sink) {
      this.row = first;
      this.sink = sink;
    }

    @Override
    public void accept(RowBlock block) {
      RowLabels part = labels == null ? block.labels() : labels.slice(row, row + block.rows());
      row += block.rows();
      sink.accept(new RowBlock(block.starts(), block.ids(), block.values(), part));
    }
  }
}

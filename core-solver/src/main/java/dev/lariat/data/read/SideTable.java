package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Decimals;
import dev.lariat.data.read.text.InputFiles;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.TextFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A side file whose layout is known: where its rows begin, and how many cells each has. */
record SideTable(Storage storage, TextFile file, char separator, long skippedLines, int width) {
  /** The one file behind a path, which may be a folder that Spark wrote. */
  static TextFile find(Storage storage, String path, @Nullable String encoding) {
    List<Storage.Entry> entries = InputFiles.find(storage, path);
    if (entries.size() > 1) {
      throw BadInputException.in(path, "a side file is one file, but here are " + entries.size());
    }
    TextFile file = TextFile.probe(storage, entries.get(0), encoding);
    if (FormatFinder.of(storage, file, true) == Format.PARQUET) {
      throw BadInputException.in(path, "this is Parquet, but a side file must be text");
    }
    return file;
  }

  Cells open() {
    return new Cells(new Lines(storage, file.whole()), separator, skippedLines);
  }

  /** Moves to the next row, which must have the table's width. */
  boolean next(Cells cells) {
    if (!cells.next()) {
      return false;
    }
    int count = cells.count();
    if (count < width || (count > width && cells.to(count - 1) > cells.from(width))) {
      throw cells.fault(
          "the row has " + count + (count == 1 ? " cell" : " cells") + " instead of " + width);
    }
    return true;
  }

  /** The decimal mark of a column. The user's word settles what the cells leave open. */
  Decimals decimals(int column, @Nullable Character stated) {
    Decimals.Evidence evidence = new Decimals.Evidence();
    try (Cells cells = open()) {
      while (!evidence.isSure() && next(cells)) {
        evidence.add(cells.text(column));
      }
    }
    Decimals found = evidence.verdict(separator);
    return stated != null && (!evidence.isSure() || found.mark() == stated)
        ? new Decimals(stated, true)
        : found;
  }
}

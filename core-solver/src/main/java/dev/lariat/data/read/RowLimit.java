package dev.lariat.data.read;

import dev.lariat.base.BadInputException;
import dev.lariat.base.Heap;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.Compression;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.TextFile;
import dev.lariat.engine.Engine;
import java.util.List;

/** Refuses early an input with more rows than any command could hold. */
final class RowLimit {
  /** A task keeps at least a label a row, and copies it once. */
  private static final int BYTES_IN_TASK = 16;

  private RowLimit() {}

  static void requireInTask(String file, long rows) {
    require(file, rows, Runtime.getRuntime().maxMemory() / BYTES_IN_TASK);
  }

  static void require(Engine engine, String file, long rows) {
    require(file, rows, most(engine));
  }

  /**
   * Counts the lines of archives whose first lines promise too many, which is ten times faster than
   * parsing them. A file with quotes may have many lines a row, and is left to the parser.
   *
   * @param comments whether a line that begins with # is no row
   */
  static void requireOfArchives(Engine engine, List<TextFile> files, boolean comments) {
    long most = most(engine);
    List<TextFile> archives =
        files.stream().filter(file -> file.compression() != Compression.NONE).toList();
    long bytes = archives.stream().mapToLong(TextFile::plainBytes).sum();
    if (bytes / 2 <= most) {
      return;
    }
    String head = archives.get(0).head(engine.storage());
    if (head.contains("\"") || (double) bytes / head.length() * head.lines().count() <= most) {
      return;
    }
    long rows = 0;
    for (TextFile file : archives) {
      rows += count(engine.storage(), file, most - rows, comments);
      require(file.name(), rows, most);
    }
  }

  private static long most(Engine engine) {
    long heap = Math.max(engine.memory(), Heap.ofDriver());
    return Math.min(RowLabels.MOST_ROWS, heap / Heap.PACKING_PER_ROW);
  }

  private static long count(Storage storage, TextFile file, long most, boolean comments) {
    long rows = 0;
    try (Lines lines = new Lines(storage, file.whole())) {
      while (rows <= most && lines.next()) {
        if (lines.finish(lines.from()) > lines.from()
            && !(comments && lines.bytes()[lines.from()] == '#')) {
          rows++;
        } else {
          lines.countBlank();
        }
      }
    }
    return rows;
  }

  private static void require(String file, long rows, long most) {
    if (rows > most) {
      throw BadInputException.in(
          file,
          "the input has more than "
              + Heap.rows(most)
              + (most == RowLabels.MOST_ROWS
                  ? ", which is the limit"
                  : ", the limit in this heap; raise LARIAT_HEAP, or under spark-submit"
                      + " --driver-memory and --executor-memory"));
    }
  }
}

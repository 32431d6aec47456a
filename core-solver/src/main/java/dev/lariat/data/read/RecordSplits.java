package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Cells;
import dev.lariat.data.read.text.Lines;
import dev.lariat.data.read.text.Split;
import dev.lariat.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Cuts table files between records. A line break within quotes looks like any other, so each range
 * is first scanned both as if it began within quotes and as if not; a range that really does is
 * joined to the one before it.
 */
final class RecordSplits {
  private record Scan(boolean quotedFromPlain, boolean quotedFromQuoted, long lines)
      implements Serializable {}

  private RecordSplits() {}

  static List<Part> cut(Engine engine, List<Part> files, char separator, long splitBytes) {
    List<Part> ranges = new ArrayList<>();
    for (Part file : files) {
      for (Split split : file.split().file().splits(splitBytes)) {
        ranges.add(with(file, split));
      }
    }
    if (ranges.size() == files.size()) {
      return ranges;
    }
    Storage storage = engine.storage();
    List<Scan> scans =
        engine.map("find records", ranges.size(), k -> scan(storage, ranges.get(k), separator));
    List<Part> parts = new ArrayList<>();
    boolean quoted = false;
    long lines = 0;
    for (int k = 0; k < ranges.size(); k++) {
      Part range = ranges.get(k);
      Scan scan = scans.get(k);
      boolean first = range.split().start() == 0;
      if (first) {
        quoted = false;
        lines = 0;
      }
      if (!first && (quoted || lines < range.skippedLines())) {
        Split before = parts.remove(parts.size() - 1).split();
        range = with(range, new Split(before.file(), before.start(), range.split().end()));
        if (lines < range.skippedLines()) {
          // The range holds title lines, whose quotes mean nothing.
          scan = scan(storage, range, separator);
          lines = 0;
        }
      }
      parts.add(range);
      quoted = quoted ? scan.quotedFromQuoted : scan.quotedFromPlain;
      lines += scan.lines;
    }
    return parts;
  }

  private static Part with(Part part, Split split) {
    return new Part(split, part.skippedLines(), part.positions(), part.blanks(), part.width());
  }

  private static Scan scan(Storage storage, Part range, char separator) {
    boolean fromPlain = false;
    boolean fromQuoted = true;
    if (range.split().equals(range.split().file().whole())) {
      return new Scan(false, false, 0);
    }
    long skipped = range.split().start() == 0 ? range.skippedLines() : 0;
    try (Lines lines = new Lines(storage, range.split())) {
      while (lines.next()) {
        int quote = firstQuote(lines.bytes(), lines.from());
        int end = lines.finish(quote);
        if (quote < end && lines.number() > skipped) {
          boolean same = fromPlain == fromQuoted;
          fromPlain = Cells.endsQuoted(lines.bytes(), lines.from(), end, separator, fromPlain);
          fromQuoted =
              same
                  ? fromPlain
                  : Cells.endsQuoted(lines.bytes(), lines.from(), end, separator, fromQuoted);
        }
      }
      return new Scan(fromPlain, fromQuoted, lines.number());
    }
  }

  /** The first quote of a line, or its end. */
  private static int firstQuote(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] > '"' || (bytes[at] != '"' && !Lines.isEnd(bytes[at]))) {
      at++;
    }
    return at;
  }
}

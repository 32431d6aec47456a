package dev.lariat.data.read;

import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.TableSource.Part;
import dev.lariat.data.read.text.Dialect;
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

  static List<Part> cut(Engine engine, List<Part> files, Dialect dialect, long splitBytes) {
    List<Part> ranges = new ArrayList<>();
    for (Part file : files) {
      for (Split split : file.split().file().splits(splitBytes)) {
        ranges.add(file.with(split));
      }
    }
    if (ranges.size() == files.size()) {
      return ranges;
    }
    Storage storage = engine.storage();
    List<Scan> scans =
        engine.map("find records", ranges.size(), k -> scan(storage, ranges.get(k), dialect));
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
      if (!first && (quoted || lines < range.head().skippedLines())) {
        Split before = parts.remove(parts.size() - 1).split();
        range = range.with(new Split(before.file(), before.start(), range.split().end()));
        if (lines < range.head().skippedLines()) {
          // The range holds title lines, whose quotes mean nothing.
          scan = scan(storage, range, dialect);
          lines = 0;
        }
      }
      parts.add(range);
      quoted = quoted ? scan.quotedFromQuoted : scan.quotedFromPlain;
      lines += scan.lines;
    }
    return parts;
  }

  private static Scan scan(Storage storage, Part range, Dialect dialect) {
    boolean fromPlain = false;
    boolean fromQuoted = true;
    if (range.split().equals(range.split().file().whole())) {
      return new Scan(false, false, 0);
    }
    long skipped = range.split().start() == 0 ? range.head().skippedLines() : 0;
    try (Lines lines = new Lines(storage, range.split())) {
      while (lines.next()) {
        int quote = firstQuote(lines.bytes(), lines.from(), (byte) dialect.quote());
        int end = lines.finish(quote);
        if (quote < end && lines.number() > skipped) {
          boolean same = fromPlain == fromQuoted;
          fromPlain = dialect.endsQuoted(lines.bytes(), lines.from(), end, fromPlain);
          fromQuoted =
              same ? fromPlain : dialect.endsQuoted(lines.bytes(), lines.from(), end, fromQuoted);
        }
      }
      return new Scan(fromPlain, fromQuoted, lines.number());
    }
  }

  /** The first quote of a line, or its end. */
  private static int firstQuote(byte[] bytes, int from, byte quote) {
    int at = from;
    while (bytes[at] != quote && (bytes[at] > '\r' || !Lines.isEnd(bytes[at]))) {
      at++;
    }
    return at;
  }
}

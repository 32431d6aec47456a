package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Cuts lines into records of cells, by a {@link Dialect}. Spaces around a cell are dropped. */
public final class Cells implements AutoCloseable {
  /** The separator that stands for any run of spaces and tabs. */
  public static final char SPACES = ' ';

  /** The separator of a file with one cell a line. */
  public static final char NONE = '\n';

  public static final int LONGEST = 1 << 20;
  public static final int MOST = 1_000_000;

  /** How the message for a row past the limit of cells begins. */
  static final String TOO_WIDE = "the row has more ";

  private static final String OR_NONE = "; --quote none reads quotes as text";

  private final Lines lines;
  private final Dialect dialect;
  private final int quote;
  private final int escape;
  private final byte separator;
  private byte[] content = new byte[256];
  private int[] ends = new int[16];
  private int length;
  private int count;
  private long firstLine;
  private boolean firstQuoted;

  /** Passes over the first {@code skipped} lines unread. Closing this closes the lines. */
  public Cells(Lines lines, char separator, long skipped) {
    this(lines, Dialect.of(separator), skipped);
  }

  public Cells(Lines lines, Dialect dialect, long skipped) {
    this.lines = lines;
    this.dialect = dialect;
    this.separator = (byte) dialect.separator();
    // No byte equals 256.
    this.quote = dialect.quote() == Dialect.NO_QUOTE ? 256 : dialect.quote();
    this.escape = dialect.escape();
    try {
      while (lines.number() < skipped && lines.next()) {
        lines.finish(lines.from());
      }
    } catch (RuntimeException failure) {
      lines.close();
      throw failure;
    }
  }

  /** Moves to the next record that has content. */
  public boolean next() {
    while (nextOfAny()) {
      if (length > 0) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next record, even if all its cells are empty. */
  public boolean nextOfAny() {
    if (!lines.next()) {
      return false;
    }
    firstLine = lines.number();
    length = 0;
    count = 0;
    cut();
    if (length == 0) {
      lines.countBlank();
    }
    return true;
  }

  /** The bytes of all cells together. */
  public int length() {
    return length;
  }

  /** Cuts or pads the record to {@code width} cells, and adds further ones. */
  public void extend(int width, List<String> further) {
    count = Math.min(count, width);
    length = from(count);
    while (count < width) {
      endCell(lines.from());
    }
    for (String cell : further) {
      byte[] bytes = cell.getBytes(StandardCharsets.UTF_8);
      content =
          length + bytes.length > content.length
              ? Arrays.copyOf(content, 2 * (length + bytes.length))
              : content;
      System.arraycopy(bytes, 0, content, length, bytes.length);
      length += bytes.length;
      endCell(lines.from());
    }
  }

  /** The bytes of all cells together, one a character. */
  public String joined() {
    return new String(content, 0, length, StandardCharsets.ISO_8859_1);
  }

  public int count() {
    return count;
  }

  /** The cells' bytes without their quotes. */
  public byte[] content() {
    return content;
  }

  public int from(int cell) {
    return cell == 0 ? 0 : ends[cell - 1];
  }

  public int to(int cell) {
    return ends[cell];
  }

  public String text(int cell) {
    return Words.trim(untrimmed(cell));
  }

  /** The cell with the spaces that stood within its quotes. */
  public String untrimmed(int cell) {
    return Words.decode(content, from(cell), to(cell));
  }

  public boolean firstQuoted() {
    return firstQuoted;
  }

  /** The number in the split of the record's first line. */
  public long firstLine() {
    return firstLine;
  }

  public Lines lines() {
    return lines;
  }

  public BadInputException fault(String cause) {
    return lines.fault(firstLine, cause);
  }

  @Override
  public void close() {
    lines.close();
  }

  private void cut() {
    int at = skipSpaces(lines.from());
    firstQuoted = lines.bytes()[at] == quote;
    while (true) {
      at = lines.bytes()[at] == quote ? quoted(at + 1) : plain(at);
      endCell(at);
      if (separator == SPACES) {
        at = skipSpaces(at);
      }
      if (Lines.isEnd(lines.bytes()[at])) {
        lines.finish(at);
        return;
      }
      at = separator == SPACES ? at : skipSpaces(at + 1);
    }
  }

  private int plain(int from) {
    byte[] bytes = lines.bytes();
    int at = from;
    while (!endsCell(bytes[at])) {
      at++;
    }
    int to = at;
    while (to > from && (bytes[to - 1] == ' ' || bytes[to - 1] == '\t')) {
      to--;
    }
    append(from, to, false);
    return at;
  }

  private int quoted(int start) {
    int from = start;
    while (true) {
      byte[] bytes = lines.bytes();
      int at = from;
      while (bytes[at] != quote && bytes[at] != escape && !Lines.isEnd(bytes[at])) {
        at++;
      }
      if (Lines.isEnd(bytes[at])) {
        append(from, at + 1, true);
        content[length - 1] = '\n';
        lines.finish(at);
        if (!lines.next()) {
          throw fault("a quote opens in cell " + (count + 1) + " and is never closed" + OR_NONE);
        }
        from = lines.from();
      } else if (dialect.escapes(bytes, at) || (bytes[at] == quote && bytes[at + 1] == quote)) {
        append(from, at + 1, true);
        content[length - 1] = bytes[at + 1];
        from = at + 2;
      } else if (bytes[at] != quote) {
        append(from, at + 1, true);
        from = at + 1;
      } else {
        append(from, at, true);
        return closed(at + 1);
      }
    }
  }

  private int closed(int from) {
    int at = separator == SPACES ? from : skipSpaces(from);
    if (!endsCell(lines.bytes()[at])) {
      throw refuse(
          at,
          "text follows the closing quote of cell "
              + (count + 1)
              + (lines.number() > firstLine ? ", on a later line" : "")
              + "; a quote within quotes is written twice, or follows the --escape character"
              + OR_NONE);
    }
    return at;
  }

  private boolean endsCell(byte b) {
    return b == separator || (b <= '\r' && (Lines.isEnd(b) || (b == '\t' && separator == SPACES)));
  }

  private int skipSpaces(int from) {
    byte[] bytes = lines.bytes();
    int at = from;
    while (bytes[at] == ' ' || (bytes[at] == '\t' && separator != '\t')) {
      at++;
    }
    return at;
  }

  private void append(int from, int to, boolean quoted) {
    int needed = length + to - from;
    if (needed - from(count) > LONGEST) {
      throw refuse(
          from,
          "cell "
              + (count + 1)
              + " is longer than the limit of 1 MiB"
              + (quoted ? "; is its quote never closed?" : ""));
    }
    if (needed > content.length) {
      if (needed > Lines.longest()) {
        throw refuse(from, "the row is longer than the limit for a line");
      }
      content = Arrays.copyOf(content, Math.max(needed, 2 * content.length));
    }
    System.arraycopy(lines.bytes(), from, content, length, to - from);
    length = needed;
  }

  private void endCell(int at) {
    if (count == ends.length) {
      // A column's name, role and samples take up to a kilobyte.
      int most = (int) Math.min(MOST, Runtime.getRuntime().maxMemory() / 1024);
      if (count >= most) {
        throw refuse(
            at,
            most == MOST
                ? TOO_WIDE + "cells than the limit of 1,000,000"
                : TOO_WIDE + "than " + most + " cells, the limit in this heap");
      }
      ends = Arrays.copyOf(ends, Math.min(most, 2 * count));
    }
    ends[count++] = length;
  }

  /** Leaves the line finished, so that a caller who only tries a separator can go on. */
  private BadInputException refuse(int at, String cause) {
    lines.finish(at);
    return fault(cause);
  }
}

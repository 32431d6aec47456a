package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import java.util.Arrays;

/**
 * Cuts lines into records of cells, as RFC 4180 does, for any separator. Spaces around a cell are
 * dropped, and records without content are passed over.
 */
public final class Cells implements AutoCloseable {
  /** The separator that stands for any run of spaces and tabs. */
  public static final char SPACES = ' ';

  /** The separator of a file with one cell a line. */
  public static final char NONE = '\n';

  public static final int LONGEST = 1 << 20;
  public static final int MOST = 1_000_000;

  private final Lines lines;
  private final byte separator;
  private byte[] content = new byte[256];
  private int[] ends = new int[16];
  private int length;
  private int count;
  private long firstLine;
  private boolean firstQuoted;

  /** Passes over the first {@code skipped} lines unread. Closing this closes the lines. */
  public Cells(Lines lines, char separator, long skipped) {
    this.lines = lines;
    this.separator = (byte) separator;
    try {
      while (lines.number() < skipped && lines.next()) {
        lines.finish(lines.from());
      }
    } catch (RuntimeException failure) {
      lines.close();
      throw failure;
    }
  }

  /** Whether a line ends within quotes, given whether it begins within them. */
  public static boolean endsQuoted(byte[] bytes, int from, int to, char separator, boolean quoted) {
    boolean inside = quoted;
    boolean mayOpen = !quoted;
    for (int at = from; at < to; at++) {
      byte b = bytes[at];
      if (inside) {
        // A doubled quote closes and opens again.
        inside = b != '"';
        mayOpen = true;
      } else if (b == '"') {
        inside = mayOpen;
      } else if (b == separator || (separator == SPACES && b == '\t')) {
        mayOpen = true;
      } else if (b != ' ' && b != '\t') {
        mayOpen = false;
      }
    }
    return inside;
  }

  /** Moves to the next record that has content. */
  public boolean next() {
    while (lines.next()) {
      firstLine = lines.number();
      length = 0;
      count = 0;
      cut();
      if (length > 0) {
        return true;
      }
    }
    return false;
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
    return Words.trim(Words.decode(content, from(cell), to(cell)));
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
    firstQuoted = lines.bytes()[at] == '"';
    while (true) {
      at = lines.bytes()[at] == '"' ? quoted(at + 1) : plain(at);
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
      while (bytes[at] != '"' && !Lines.isEnd(bytes[at])) {
        at++;
      }
      if (bytes[at] != '"') {
        append(from, at + 1, true);
        content[length - 1] = '\n';
        lines.finish(at);
        if (!lines.next()) {
          throw fault("a quote opens in cell " + (count + 1) + " and is never closed");
        }
        from = lines.from();
      } else if (bytes[at + 1] == '"') {
        append(from, at + 1, true);
        from = at + 2;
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
              + "; a quote within quotes is written twice (\"\")");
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
      if (needed > Math.min(Lines.LONGEST, Runtime.getRuntime().maxMemory() / 16)) {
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
                ? "the row has more cells than the limit of 1,000,000"
                : "the row has more than " + most + " cells, the limit in this heap");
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

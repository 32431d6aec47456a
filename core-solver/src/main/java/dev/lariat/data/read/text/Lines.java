package dev.lariat.data.read.text;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a split, in place in a buffer. A line ends with LF, CRLF or CR, and the last gets an
 * end if it has none, so a parser may run to the line's end without a test of bounds.
 */
public final class Lines implements AutoCloseable {
  public static final int LONGEST = 64 << 20;

  /** More than a range of a plain file has bytes, so only an archive can reach it. */
  private static final int MOST_BLANK = 20_000_000;

  private static final int BUFFER = 1 << 18;

  private final Storage storage;
  private final Split split;
  private final @Nullable FileBytes stored;
  private final InputStream text;
  private byte[] bytes;

  /** The offset in the text of the buffer's first byte. */
  private long offset;

  /** The buffer holds whole lines up to {@code whole}, and bytes up to {@code filled}. */
  private int whole;

  private int filled;
  private boolean exhausted;
  private int from;
  private int following;
  private long number;
  private int blank;

  public Lines(Storage storage, Split split) {
    this.storage = storage;
    this.split = split;
    InputFiles.requireUnchanged(storage, split.file().entry());
    this.offset = Math.max(split.start() - 1, 0);
    this.bytes = new byte[(int) Math.min(BUFFER, split.plainBytes() + 4096)];
    FileBytes opened = new FileBytes(storage, split.file().entry(), offset);
    this.stored = opened;
    try {
      this.text = split.file().text(opened);
    } catch (IOException | RuntimeException failure) {
      opened.close();
      throw split.file().explain(failure);
    }
  }

  /** The lines of a copy of a file's beginning. */
  Lines(Storage storage, TextFile file, byte[] copy) {
    this.storage = storage;
    this.split = file.whole();
    this.stored = null;
    this.text = new ByteArrayInputStream(copy);
    this.bytes = new byte[copy.length + 2];
  }

  /** The limit for a line in this heap. A parsed line takes up to ten times its bytes. */
  static int longest() {
    return (int) Math.min(LONGEST, Runtime.getRuntime().maxMemory() / 16);
  }

  public static boolean isEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  /** Moves to the next line. The caller must then call {@link #finish}. */
  public boolean next() {
    if (offset + following < split.start()) {
      // The line that holds the byte before the split belongs to an earlier split.
      if (!fill()) {
        return false;
      }
      finish(0);
    }
    if (offset + following >= split.end() || (following == whole && !fill())) {
      return false;
    }
    from = following;
    while (bytes[from] == (byte) 0xEF
        && bytes[from + 1] == (byte) 0xBB
        && bytes[from + 2] == (byte) 0xBF) {
      from += 3;
    }
    // Ctrl-Z closes a file of DOS.
    if (bytes[from] == 0x1A && isEnd(bytes[from + 1])) {
      from++;
    }
    number++;
    return true;
  }

  public byte[] bytes() {
    return bytes;
  }

  /** Where the line begins, after any byte-order mark. */
  public int from() {
    return from;
  }

  /** Finds the line's end, from a position in the line on, and returns it. */
  public int finish(int position) {
    byte[] buffer = bytes;
    int end = position;
    while (buffer[end] > '\r' || !isEnd(buffer[end])) {
      end++;
    }
    following =
        buffer[end] == '\r' && end + 1 < whole && buffer[end + 1] == '\n' ? end + 2 : end + 1;
    return end;
  }

  /** Counts a line without data. A billion of them would fit any heap, and take a minute. */
  public void countBlank() {
    if (++blank > MOST_BLANK) {
      throw fault("the file has more blank lines and comments than the limit of 20,000,000");
    }
  }

  /** The line's number in the split, from 1. */
  public long number() {
    return number;
  }

  public Split split() {
    return split;
  }

  public BadInputException fault(String cause) {
    return fault(number, cause);
  }

  /** A fault on a line of the split. Only now are the lines before the split counted. */
  public BadInputException fault(long line, String cause) {
    long before = 0;
    if (split.start() > 0) {
      try (Lines earlier = new Lines(storage, new Split(split.file(), 0, split.start()))) {
        while (earlier.next()) {
          earlier.finish(earlier.from);
        }
        before = earlier.number;
      }
    }
    if (stored != null) {
      InputFiles.requireUnchanged(storage, split.file().entry());
    }
    return BadInputException.at(split.file().name(), before + line, cause);
  }

  /** Fails if the file has changed while it was read. */
  @Override
  public void close() {
    try (FileBytes file = stored) {
      text.close();
      if (file != null) {
        InputFiles.requireUnchanged(storage, split.file().entry());
      }
    } catch (IOException failure) {
      throw InputFiles.unreadable(split.file().name(), failure);
    }
  }

  /** Drops the finished lines and reads until the buffer holds a whole one. */
  private boolean fill() {
    System.arraycopy(bytes, whole, bytes, 0, filled - whole);
    offset += whole;
    filled -= whole;
    following = 0;
    whole = 0;
    while (!exhausted) {
      if (filled == bytes.length - 1) {
        grow();
      }
      int searched = Math.max(filled - 1, 0);
      read();
      // A CR at the very end may be half of a CRLF.
      int last = filled > 0 && bytes[filled - 1] == '\r' ? filled - 2 : filled - 1;
      for (; last >= searched; last--) {
        if (isEnd(bytes[last])) {
          whole = last + 1;
          return true;
        }
      }
    }
    if (filled > 0 && !isEnd(bytes[filled - 1])) {
      bytes[filled++] = '\n';
    }
    whole = filled;
    return whole > 0;
  }

  private void read() {
    try {
      int count = text.read(bytes, filled, Math.min(BUFFER, bytes.length - 1 - filled));
      exhausted = count < 0;
      filled += Math.max(count, 0);
    } catch (IOException | RuntimeException failure) {
      throw split.file().explain(failure);
    }
  }

  private void grow() {
    long longest = longest();
    if (bytes.length > longest) {
      throw fault(
          offset < split.start() ? 0 : number + 1,
          longest == LONGEST
              ? "the line is longer than the limit of 64 MiB"
              : "the line is longer than %s MiB, the limit in this heap (64 MiB in a large one)"
                  .formatted(longest >> 20));
    }
    bytes = Arrays.copyOf(bytes, (int) Math.min(2L * bytes.length, longest + 3));
  }
}

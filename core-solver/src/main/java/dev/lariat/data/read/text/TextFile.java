package dev.lariat.data.read.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lariat.base.BadInputException;
import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file, and how its bytes become text.
 *
 * @param encoding null for text that is read as it is: UTF-8, and else Windows-1252
 * @param plainBytes the size without compression, estimated from the start of a large archive
 */
public record TextFile(
    Storage.Entry entry, Compression compression, @Nullable String encoding, long plainBytes)
    implements Serializable {
  private static final int HEAD = 1 << 14;
  private static final int ARCHIVE_SAMPLE = 1 << 21;

  /** Looks at the first bytes. A byte-order mark overrules the stated encoding. */
  public static TextFile probe(Storage storage, Storage.Entry entry, @Nullable String stated) {
    TextFile file = new TextFile(entry, Compression.NONE, null, entry.size());
    String head = file.head(storage, 512);
    Compression compression = Compression.of(head);
    long plainBytes = entry.size();
    if (compression != Compression.NONE) {
      file = new TextFile(entry, compression, null, 0);
      try (FileBytes stored = new FileBytes(storage, entry, 0)) {
        byte[] sample = file.first(stored, ARCHIVE_SAMPLE);
        head = new String(sample, 0, Math.min(512, sample.length), ISO_8859_1);
        plainBytes = (long) (sample.length * ((double) entry.size() / stored.position()));
      }
    }
    return new TextFile(entry, compression, encodingOf(head, stated), plainBytes);
  }

  /** The path, fit to be shown. */
  public String name() {
    return Words.printable(entry.path());
  }

  /** The first bytes of the text, one a character. */
  public String head(Storage storage) {
    return head(storage, HEAD);
  }

  public Split whole() {
    return new Split(this, 0, Long.MAX_VALUE);
  }

  /** Ranges of equal size, at most {@code size} bytes. An archive or a recoded file is one. */
  public List<Split> splits(long size) {
    if (compression != Compression.NONE || encoding != null || entry.size() <= size) {
      return List.of(whole());
    }
    long count = (entry.size() - 1) / size + 1;
    long step = (entry.size() - 1) / count + 1;
    List<Split> splits = new ArrayList<>();
    for (long start = 0; start < entry.size(); start += step) {
      splits.add(
          new Split(this, start, start + step < entry.size() ? start + step : Long.MAX_VALUE));
    }
    return splits;
  }

  /** What is special about the files, each after a comma. */
  public static String describe(List<TextFile> files) {
    List<String> notes = new ArrayList<>();
    for (TextFile file : files) {
      if (file.encoding != null && !notes.contains(file.encoding)) {
        notes.add(file.encoding);
      }
      if (file.compression != Compression.NONE && !notes.contains(file.compression.word())) {
        notes.add(file.compression.word());
      }
    }
    if (files.size() > 1) {
      notes.add(files.size() + " files");
    }
    return notes.isEmpty() ? "" : ", " + String.join(", ", notes);
  }

  InputStream text(InputStream stored) throws IOException {
    InputStream plain = compression.unpack(stored);
    return encoding == null ? plain : new Utf8Stream(plain, Charset.forName(encoding));
  }

  /** Explains what a decompressor or a decoder threw. */
  RuntimeException explain(Exception failure) {
    if (FileBytes.threw(failure)) {
      return (RuntimeException) failure;
    }
    if (failure instanceof CharacterCodingException) {
      return BadInputException.in(
          name(), "the text is cut short or is not " + encoding + "; --encoding names another");
    }
    String limit = compression.limitPassed(failure);
    if (limit != null) {
      return BadInputException.in(name(), "this is " + compression.word() + ", and " + limit);
    }
    String detail = failure.getMessage() == null ? "" : " (" + failure.getMessage() + ")";
    return BadInputException.in(
        name(),
        "the " + compression.word() + " archive is truncated or damaged" + Words.printable(detail));
  }

  private String head(Storage storage, int length) {
    try (FileBytes stored = new FileBytes(storage, entry, 0)) {
      return new String(first(stored, length), ISO_8859_1);
    }
  }

  private byte[] first(FileBytes stored, int length) {
    try (InputStream text = text(stored)) {
      return text.readNBytes(length);
    } catch (IOException | RuntimeException failure) {
      throw explain(failure);
    }
  }

  private static @Nullable String encodingOf(String head, @Nullable String stated) {
    if (head.startsWith("\357\273\277") || head.startsWith("PAR1")) {
      return null;
    }
    if (head.startsWith("\377\376")) {
      return head.startsWith("\0\0", 2) ? "UTF-32LE" : "UTF-16LE";
    }
    if (head.startsWith("\376\377") || head.startsWith("\0\0\376\377")) {
      return head.charAt(0) == 0 ? "UTF-32BE" : "UTF-16BE";
    }
    if (stated != null && !stated.equals("UTF-16")) {
      return stated.equals("UTF-8") ? null : stated;
    }
    // Digits and separators in UTF-16 have a zero byte, always on the same side.
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > head.length() / 8 + 16 * Math.min(zeros[0], zeros[1])) {
      return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    }
    return stated;
  }
}

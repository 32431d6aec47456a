package dev.lariat.base.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.base.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes a CSV file cell by cell: UTF-8, commas, line feeds. */
public final class CsvWriter implements AutoCloseable {
  private static final int BUFFER = 1 << 16;

  private final String path;
  private final OutputStream out;
  private final StringBuilder pending = new StringBuilder();
  private boolean lineBegun;

  public CsvWriter(Storage storage, String path, List<String> header) {
    this(create(storage, path), path, header);
  }

  /** Takes over the stream. The path is for messages. An empty header writes no line. */
  public CsvWriter(OutputStream out, String path, List<String> header) {
    this.path = path;
    this.out = out;
    if (!header.isEmpty()) {
      header.forEach(this::text);
      endLine();
    }
  }

  public CsvWriter text(String text) {
    next().append(CsvSpelling.text(text));
    return this;
  }

  public CsvWriter number(double value) {
    next().append(CsvSpelling.number(value));
    return this;
  }

  public CsvWriter count(long value) {
    next().append(value);
    return this;
  }

  public void endLine() {
    pending.append('\n');
    lineBegun = false;
    if (pending.length() >= BUFFER) {
      try {
        drain(out);
      } catch (IOException failure) {
        throw Failures.writing(path, failure);
      }
    }
  }

  @Override
  public void close() {
    try (OutputStream closing = out) {
      drain(closing);
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
  }

  private static OutputStream create(Storage storage, String path) {
    try {
      return storage.create(path);
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    }
  }

  private StringBuilder next() {
    if (lineBegun) {
      pending.append(',');
    }
    lineBegun = true;
    return pending;
  }

  private void drain(OutputStream into) throws IOException {
    byte[] bytes = pending.toString().getBytes(UTF_8);
    pending.setLength(0);
    into.write(bytes);
  }
}

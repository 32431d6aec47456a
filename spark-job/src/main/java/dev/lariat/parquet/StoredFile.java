package dev.lariat.parquet;

import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.base.storage.Storage;
import dev.lariat.data.read.text.InputFiles;
import dev.lariat.data.read.text.Words;
import java.io.IOException;
import java.io.InputStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.jspecify.annotations.Nullable;

/** A Parquet file in a {@link Storage}. */
record StoredFile(Storage storage, Storage.Entry entry) implements InputFile {
  /** A call into the Parquet library. */
  interface Call<T> {
    T run() throws IOException;
  }

  String name() {
    return Words.printable(entry.path());
  }

  ParquetFileReader open() {
    InputFiles.requireUnchanged(storage, entry);
    return guard(
        () ->
            ParquetFileReader.open(
                this,
                ParquetReadOptions.builder()
                    .usePageChecksumVerification(true)
                    .withCodecFactory(new Codecs(name()))
                    .build()));
  }

  /** The library reports damage with exceptions of every kind. */
  <T> T guard(Call<T> call) {
    try {
      return call.run();
    } catch (IOException | RuntimeException failure) {
      throw explain(failure);
    }
  }

  RuntimeException explain(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof BadInputException || cause instanceof ResourceException) {
        return (RuntimeException) cause;
      }
    }
    InputFiles.requireUnchanged(storage, entry);
    String detail = String.valueOf(failure.getMessage()).replace(toString(), "it");
    return BadInputException.in(
        name(), "the Parquet file is truncated or damaged: " + Words.quote(detail));
  }

  @Override
  public long getLength() {
    return entry.size();
  }

  @Override
  public SeekableInputStream newStream() {
    Cursor cursor = new Cursor();
    return new DelegatingSeekableInputStream(cursor) {
      @Override
      public long getPos() {
        return cursor.position;
      }

      @Override
      public void seek(long position) throws IOException {
        if (position < 0 || position > entry.size()) {
          throw new IOException("an offset lies outside the file");
        }
        if (position != cursor.position) {
          cursor.close();
          cursor.position = position;
        }
      }
    };
  }

  @Override
  public String toString() {
    return entry.path();
  }

  /** A stream that opens the file again after a seek. */
  private final class Cursor extends InputStream {
    private @Nullable InputStream stream;
    private long position;

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int from, int length) {
      try {
        if (stream == null) {
          stream = storage.open(entry.path(), position);
        }
        int count = stream.read(into, from, length);
        position += Math.max(count, 0);
        return count;
      } catch (IOException failure) {
        InputFiles.requireUnchanged(storage, entry);
        throw InputFiles.unreadable(entry.path(), failure);
      }
    }

    @Override
    public void close() throws IOException {
      if (stream != null) {
        stream.close();
        stream = null;
      }
    }
  }
}

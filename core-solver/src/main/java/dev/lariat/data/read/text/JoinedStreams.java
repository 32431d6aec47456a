package dev.lariat.data.read.text;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The text of an archive whose pieces are decompressed one by one. */
abstract class JoinedStreams extends InputStream {
  final InputStream source;
  private @Nullable InputStream piece = InputStream.nullInputStream();

  JoinedStreams(InputStream source) {
    this.source = source;
  }

  /** The next piece, or null at the end. Closing it must leave the source open. */
  abstract @Nullable InputStream next() throws IOException;

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    while (piece != null) {
      int count = piece.read(into, from, length);
      if (count >= 0) {
        return count;
      }
      piece.close();
      piece = next();
    }
    return -1;
  }

  @Override
  public void close() throws IOException {
    try (source) {
      if (piece != null) {
        piece.close();
      }
    }
  }
}

package dev.lariat.data.read.text;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** Decompresses joined gzip members, and passes over the zeros with which tapes and dd pad them. */
final class GzipMembers extends JoinedStreams {
  GzipMembers(BufferedInputStream source) {
    super(source);
  }

  @Override
  @Nullable InputStream next() throws IOException {
    int first;
    do {
      source.mark(1);
      first = source.read();
    } while (first == 0);
    if (first < 0) {
      return null;
    }
    source.reset();
    // The library leaves a stream that can be reset just behind the member.
    return new GzipCompressorInputStream(
        new FilterInputStream(source) {
          @Override
          public void close() {}
        });
  }
}

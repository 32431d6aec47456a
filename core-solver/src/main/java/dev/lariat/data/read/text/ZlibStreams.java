package dev.lariat.data.read.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Decompresses Hadoop's deflate. The JDK's stream ends in silence after the first of several. */
final class ZlibStreams extends JoinedStreams {
  private static final int BUFFER = 1 << 14;

  ZlibStreams(BufferedInputStream source) {
    super(source);
  }

  @Override
  @Nullable InputStream next() throws IOException {
    source.mark(1);
    if (source.read() < 0) {
      return null;
    }
    source.reset();
    return new InflaterInputStream(source, new Inflater(), BUFFER) {
      @Override
      protected void fill() throws IOException {
        in.mark(BUFFER);
        super.fill();
      }

      @Override
      public int read(byte[] into, int from, int length) throws IOException {
        int count = super.read(into, from, length);
        if (count < 0) {
          // Gives back what was read beyond this stream's end.
          in.reset();
          in.skipNBytes(len - inf.getRemaining());
        }
        return count;
      }

      @Override
      public void close() {
        inf.end();
      }
    };
  }
}

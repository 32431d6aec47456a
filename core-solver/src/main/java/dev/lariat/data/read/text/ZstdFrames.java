package dev.lariat.data.read.text;

import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Decompresses zstd. The library's own stream ends in silence where a later frame is cut short. */
final class ZstdFrames extends InputStream {
  private static final int BUFFER = 1 << 17;

  private final InputStream source;
  private final ZstdDecompressCtx context = new ZstdDecompressCtx();
  private final byte[] chunk = new byte[BUFFER];
  private final ByteBuffer packed = ByteBuffer.allocateDirect(BUFFER).flip();
  private final ByteBuffer plain = ByteBuffer.allocateDirect(BUFFER).flip();
  private boolean betweenFrames;
  private boolean exhausted;

  ZstdFrames(InputStream source) {
    this.source = source;
  }

  @Override
  public int read() throws IOException {
    return fill() ? plain.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, plain.remaining());
    plain.get(into, from, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    context.close();
    source.close();
  }

  private boolean fill() throws IOException {
    while (!plain.hasRemaining()) {
      if (!packed.hasRemaining() && !exhausted) {
        int count = source.read(chunk);
        exhausted = count < 0;
        packed.clear().put(chunk, 0, Math.max(count, 0)).flip();
      }
      if (exhausted && betweenFrames) {
        return false;
      }
      betweenFrames = context.decompressDirectByteBufferStream(plain.clear(), packed);
      if (!plain.flip().hasRemaining() && exhausted && !betweenFrames) {
        throw new EOFException("it ends within a frame");
      }
    }
    return true;
  }
}

package dev.lariat.data.read.text;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Hands zstd frames (RFC 8878) on to the library in whole pieces, since its stream ends in silence
 * where a later frame is cut short.
 */
final class ZstdFrames extends JoinedStreams {
  /** 2 GiB, the most that {@code zstd --long} writes. The window lies outside the heap. */
  private static final int LONGEST_WINDOW_LOG = 31;

  private static final long MAGIC = 0xFD2FB528L;
  private static final long SKIPPABLE = 0x184D2A5L;

  private boolean inFrame;
  private int checksumBytes;

  private ZstdFrames(InputStream source) {
    super(source);
  }

  static InputStream unpack(InputStream source) throws IOException {
    return new ZstdInputStreamNoFinalizer(new ZstdFrames(source)).setLongMax(LONGEST_WINDOW_LOG);
  }

  @Override
  @Nullable InputStream next() throws IOException {
    source.mark(16);
    if (inFrame) {
      long header = number(3);
      boolean repeatsOneByte = (header >> 1 & 3) == 1;
      inFrame = (header & 1) == 0;
      return fromMark(
          3 + (repeatsOneByte ? 1 : (int) (header >> 3)) + (inFrame ? 0 : checksumBytes));
    }
    if (source.read() < 0) {
      return null;
    }
    source.reset();
    long magic = number(4);
    if (magic >> 4 == SKIPPABLE) {
      source.skipNBytes(number(4));
      return InputStream.nullInputStream();
    }
    if (magic != MAGIC) {
      throw new IOException("something else follows a frame");
    }
    int flags = (int) number(1);
    boolean windowed = (flags & 32) == 0;
    if (windowed && number(1) > (LONGEST_WINDOW_LOG - 10) << 3) {
      throw new Compression.PastLimit("its window is longer than the limit of 2 GiB");
    }
    int sizeBytes = flags >> 6 == 0 ? (windowed ? 0 : 1) : 1 << (flags >> 6);
    int dictionaryBytes = (1 << (flags & 3)) >> 1;
    checksumBytes = flags & 4;
    inFrame = true;
    return fromMark(5 + (windowed ? 1 : 0) + dictionaryBytes + sizeBytes);
  }

  private long number(int length) throws IOException {
    byte[] bytes = exactly(length);
    long number = 0;
    for (int k = 0; k < length; k++) {
      number |= (bytes[k] & 0xFFL) << (8 * k);
    }
    return number;
  }

  private InputStream fromMark(int length) throws IOException {
    source.reset();
    return new ByteArrayInputStream(exactly(length));
  }

  private byte[] exactly(int length) throws IOException {
    byte[] bytes = new byte[length];
    if (source.readNBytes(bytes, 0, length) < length) {
      throw new EOFException("it ends within a frame");
    }
    return bytes;
  }
}

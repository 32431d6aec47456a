package dev.lariat.data.store;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.storage.Storage;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the frames of one part into reused buffers, and checks every byte that it reads. */
@SuppressWarnings("ByteBufferBackingArray") // Bits.buffer allocates every buffer whole.
final class PartReader implements AutoCloseable {
  private static final int PAGES_PER_READ = 128;

  private final Storage storage;
  private final Part part;
  private final long[] numbers = new long[FrameHead.PAGE];
  private @Nullable InputStream stream;
  private long position;
  private ByteBuffer bytes = Bits.buffer(0);
  private int[] rows = new int[0];
  private double[] values = new double[0];

  PartReader(Storage storage, Part part) {
    this.storage = storage;
    this.part = part;
  }

  List<Frame> index() {
    int length = part.frames() * Frame.BYTES;
    fetch(part.bytes() - length, length);
    verify(0, length, part.indexChecksum());
    List<Frame> frames = new ArrayList<>(part.frames());
    for (int f = 0; f < part.frames(); f++) {
      frames.add(Frame.read(bytes));
    }
    return frames;
  }

  FrameHead head(Frame frame) {
    fetch(frame.offset(), frame.headBytes());
    verify(0, frame.headBytes(), frame.headChecksum());
    return FrameHead.read(bytes, frame);
  }

  /** All columns of a frame, valid until the next call. */
  ColumnBlock all(Frame frame, FrameHead head) {
    decode(frame, head, 0, head.checksums().length);
    for (int j = 0; j < head.ids().length; j++) {
      turnSkipsIntoRows(head, j);
    }
    return ColumnBlock.of(head.ids(), head.starts(), rows, values);
  }

  /** A copy of the columns at the ascending positions. Reads only the pages that hold them. */
  ColumnBlock some(Frame frame, FrameHead head, int[] positions) {
    int[] starts = head.starts();
    for (int k = 0; k < positions.length; ) {
      int from = starts[positions[k]] / FrameHead.PAGE;
      int to = from;
      for (; k < positions.length && starts[positions[k]] / FrameHead.PAGE <= to; k++) {
        to = FrameHead.pages(starts[positions[k] + 1]);
      }
      decode(frame, head, from, to);
    }
    Arrays.stream(positions).forEach(j -> turnSkipsIntoRows(head, j));
    return ColumnBlock.of(head.ids(), starts, rows, values).select(positions);
  }

  @Override
  public void close() {
    try {
      if (stream != null) {
        stream.close();
        stream = null;
      }
    } catch (IOException failure) {
      throw StoreFailures.unreadable(part.path(), failure);
    }
  }

  private void decode(Frame frame, FrameHead head, int fromPage, int toPage) {
    if (rows.length < frame.entries()) {
      rows = new int[frame.entries() + FrameHead.PAGE];
      values = new double[rows.length];
    }
    int pageBytes = head.pageBytes();
    for (int first = fromPage; first < toPage; first += PAGES_PER_READ) {
      int last = Math.min(first + PAGES_PER_READ, toPage) - 1;
      fetch(
          frame.offset() + frame.headBytes() + (long) first * pageBytes,
          (last - first) * pageBytes + head.bytesIn(last));
      for (int page = first; page <= last; page++) {
        decodePage(head, page, (page - first) * pageBytes);
      }
    }
  }

  private void decodePage(FrameHead head, int page, int at) {
    verify(at, head.bytesIn(page), head.checksums()[page]);
    int count = head.entriesIn(page);
    int first = page * FrameHead.PAGE;
    Bits.unpack(bytes, at, count, head.skipWidth(), numbers);
    for (int e = 0; e < count; e++) {
      rows[first + e] = (int) numbers[e];
    }
    head.code()
        .decode(bytes, at + Bits.bytes(count, head.skipWidth()), count, numbers, values, first);
  }

  private void turnSkipsIntoRows(FrameHead head, int j) {
    int[] entries = rows;
    int row = head.firstRows()[j] - 1;
    for (int e = head.starts()[j], end = head.starts()[j + 1]; e < end; e++) {
      row += entries[e] + 1;
      entries[e] = row;
    }
  }

  private void verify(int at, int length, int checksum) {
    if (Digest.checksum(bytes.array(), at, length) != checksum) {
      throw StoreFailures.damaged(
          part.path(), "a checksum before byte " + position + " does not match");
    }
  }

  private void fetch(long offset, int length) {
    if (bytes.capacity() < length + Long.BYTES) {
      bytes = Bits.buffer(length + length / 8);
    }
    bytes.clear();
    try {
      if (stream == null || offset < position) {
        close();
        stream = storage.open(part.path(), offset);
      } else {
        stream.skipNBytes(offset - position);
      }
      if (stream.readNBytes(bytes.array(), 0, length) < length) {
        throw new EOFException();
      }
      position = offset + length;
    } catch (EOFException end) {
      throw StoreFailures.damaged(part.path(), "the file is cut short");
    } catch (IOException failure) {
      throw StoreFailures.unreadable(part.path(), failure);
    }
  }
}

package dev.lariat.data.store;

import dev.lariat.base.files.Failures;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.storage.Storage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Writes a stream of blocks as one part. Its bytes do not depend on how the blocks are cut. */
@SuppressWarnings("ByteBufferBackingArray") // Bits.buffer allocates every buffer whole.
public final class PartWriter {
  /** A frame that is to be scanned: enough entries to make its head and its read cheap. */
  public static final int SCAN_FRAME = 1 << 16;

  private final OutputStream out;
  private final int frameEntries;
  private final List<Frame> frames = new ArrayList<>();
  private final long[] numbers = new long[FrameHead.PAGE];
  private final long[] ids;
  private final int[] starts;
  private int[] rows;
  private double[] values;
  private ByteBuffer pages = Bits.buffer(0);
  private int columns;
  private long offset;
  private long heapBytes;
  private long digest;

  private PartWriter(OutputStream out, int frameEntries) {
    this.out = out;
    this.frameEntries = frameEntries;
    this.ids = new long[frameEntries];
    this.starts = new int[frameEntries + 1];
    this.rows = new int[frameEntries];
    this.values = new double[frameEntries];
  }

  /**
   * Writes the blocks that {@code blocks} hands to its argument, in ascending order of ids.
   *
   * @param frameEntries the most entries in a frame of more than one column
   */
  public static Part write(
      Storage storage, String path, int frameEntries, Consumer<Consumer<ColumnBlock>> blocks) {
    try (OutputStream out = new BufferedOutputStream(storage.create(path), 1 << 18)) {
      PartWriter writer = new PartWriter(out, frameEntries);
      blocks.accept(writer::add);
      return writer.finish(path);
    } catch (IOException failure) {
      throw Failures.writing(path, failure);
    } catch (UncheckedIOException failure) {
      throw Failures.writing(path, Objects.requireNonNull(failure.getCause()));
    }
  }

  private void add(ColumnBlock block) {
    digest += Digest.of(block);
    for (int j = 0; j < block.columns(); j++) {
      int size = block.size(j);
      if (size == 0) {
        continue;
      }
      if (size > frameEntries - starts[columns]) {
        flush();
      }
      if (size > rows.length) {
        rows = new int[size];
        values = new double[size];
      }
      block.read(block.start(j), size, rows, values, starts[columns]);
      ids[columns] = block.id(j);
      starts[columns + 1] = starts[columns] + size;
      columns++;
    }
  }

  private void flush() {
    if (columns == 0) {
      return;
    }
    int entries = starts[columns];
    int[] firstRows = new int[columns];
    int skipWidth = turnRowsIntoSkips(firstRows);
    FrameHead head =
        new FrameHead(
            Arrays.copyOf(ids, columns),
            starts,
            firstRows,
            skipWidth,
            ValueCode.choose(values, entries),
            new int[FrameHead.pages(entries)]);
    encodePages(head);
    ByteBuffer bytes = head.write();
    int checksum = Digest.checksum(bytes.array(), 0, bytes.position());
    frames.add(
        new Frame(ids[0], ids[columns - 1], columns, entries, offset, bytes.position(), checksum));
    emit(bytes);
    emit(pages);
    heapBytes += 12L * columns + (4L + head.code().heapBytes()) * entries;
    columns = 0;
  }

  private int turnRowsIntoSkips(int[] firstRows) {
    int all = 0;
    for (int j = 0; j < columns; j++) {
      firstRows[j] = rows[starts[j]];
      int previous = firstRows[j] - 1;
      for (int e = starts[j]; e < starts[j + 1]; e++) {
        int row = rows[e];
        rows[e] = row - previous - 1;
        all |= rows[e];
        previous = row;
      }
    }
    return Bits.width(all);
  }

  private void encodePages(FrameHead head) {
    long bytes = (long) head.checksums().length * head.pageBytes();
    if (bytes > Integer.MAX_VALUE - 64) {
      throw StoreFailures.columnTooLong(ids[0], head.entries());
    }
    if (pages.capacity() < bytes + Long.BYTES) {
      pages = Bits.buffer((int) bytes);
    }
    pages.clear();
    for (int page = 0; page < head.checksums().length; page++) {
      int first = page * FrameHead.PAGE;
      int count = head.entriesIn(page);
      int at = pages.position();
      for (int e = 0; e < count; e++) {
        numbers[e] = rows[first + e];
      }
      Bits.pack(numbers, count, head.skipWidth(), pages);
      head.code().encode(values, first, count, numbers);
      Bits.pack(numbers, count, head.code().width(), pages);
      head.checksums()[page] = Digest.checksum(pages.array(), at, pages.position() - at);
    }
  }

  private Part finish(String path) {
    flush();
    ByteBuffer index = Bits.buffer(frames.size() * Frame.BYTES);
    frames.forEach(frame -> frame.write(index));
    emit(index);
    return new Part(
        path,
        offset,
        frames.size(),
        Digest.checksum(index.array(), 0, index.position()),
        frames.stream().mapToLong(Frame::columns).sum(),
        frames.stream().mapToLong(Frame::entries).sum(),
        heapBytes,
        digest);
  }

  private void emit(ByteBuffer bytes) {
    try {
      out.write(bytes.array(), 0, bytes.position());
      offset += bytes.position();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

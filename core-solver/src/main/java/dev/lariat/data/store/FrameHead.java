package dev.lariat.data.store;

import java.nio.ByteBuffer;

/**
 * All that a frame says of its columns but their entries. Those follow in pages of {@link #PAGE}
 * entries: first each entry's count of rows skipped since the one before it in its column, then the
 * values. The pages of a frame are equally long, so any column is found without reading the others.
 *
 * @param starts as in a column block
 * @param firstRows the row of each column's first entry
 */
record FrameHead(
    long[] ids, int[] starts, int[] firstRows, int skipWidth, ValueCode code, int[] checksums) {
  static final int PAGE = 512;

  static int pages(int entries) {
    return (int) (((long) entries + PAGE - 1) / PAGE);
  }

  static FrameHead read(ByteBuffer in, Frame frame) {
    int columns = frame.columns();
    long[] numbers = new long[columns];
    long[] ids = new long[columns];
    ids[0] = frame.firstId();
    Bits.getSeries(in, columns - 1, numbers);
    for (int j = 1; j < columns; j++) {
      ids[j] = ids[j - 1] + numbers[j - 1];
    }
    int[] starts = new int[columns + 1];
    Bits.getSeries(in, columns, numbers);
    for (int j = 0; j < columns; j++) {
      starts[j + 1] = starts[j] + (int) numbers[j];
    }
    int[] firstRows = new int[columns];
    Bits.getSeries(in, columns, numbers);
    for (int j = 0; j < columns; j++) {
      firstRows[j] = (int) numbers[j];
    }
    int skipWidth = in.get();
    ValueCode code = ValueCode.read(in);
    int[] checksums = new int[pages(frame.entries())];
    in.asIntBuffer().get(checksums);
    return new FrameHead(ids, starts, firstRows, skipWidth, code, checksums);
  }

  /** The head's bytes, from 0 to the buffer's position. */
  ByteBuffer write() {
    int columns = ids.length;
    ByteBuffer out = Bits.buffer(16 * columns + 4 * checksums.length + ValueCode.MOST_BYTES + 32);
    long[] numbers = new long[columns];
    for (int j = 1; j < columns; j++) {
      numbers[j - 1] = ids[j] - ids[j - 1];
    }
    Bits.putSeries(numbers, columns - 1, out);
    for (int j = 0; j < columns; j++) {
      numbers[j] = (long) starts[j + 1] - starts[j];
    }
    Bits.putSeries(numbers, columns, out);
    for (int j = 0; j < columns; j++) {
      numbers[j] = firstRows[j];
    }
    Bits.putSeries(numbers, columns, out);
    out.put((byte) skipWidth);
    code.write(out);
    for (int checksum : checksums) {
      out.putInt(checksum);
    }
    return out;
  }

  int entries() {
    return starts[ids.length];
  }

  int entriesIn(int page) {
    return Math.min(PAGE, entries() - page * PAGE);
  }

  int bytesIn(int page) {
    return Bits.bytes(entriesIn(page), skipWidth) + Bits.bytes(entriesIn(page), code.width());
  }

  /** The length of every page but the last. */
  int pageBytes() {
    return PAGE / 8 * (skipWidth + code.width());
  }
}

package dev.lariat.data.store;

import java.nio.ByteBuffer;

/**
 * One line of a part's index: where a run of whole columns lies. A frame is a {@link FrameHead}
 * followed by pages of entries.
 */
public record Frame(
    long firstId,
    long lastId,
    int columns,
    int entries,
    long offset,
    int headBytes,
    int headChecksum) {
  static final int BYTES = 3 * Long.BYTES + 4 * Integer.BYTES;

  static Frame read(ByteBuffer in) {
    return new Frame(
        in.getLong(),
        in.getLong(),
        in.getInt(),
        in.getInt(),
        in.getLong(),
        in.getInt(),
        in.getInt());
  }

  void write(ByteBuffer out) {
    out.putLong(firstId).putLong(lastId).putInt(columns).putInt(entries);
    out.putLong(offset).putInt(headBytes).putInt(headChecksum);
  }
}

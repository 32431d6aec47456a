package dev.lariat.data.read.text;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.SnappyCompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Decompresses Hadoop's snappy and lz4. A block is its plain length and then chunks, each its
 * packed length and its bytes. Lengths are four bytes, the highest first. There is no checksum.
 */
final class HadoopBlocks extends JoinedStreams {
  /** Hadoop packs 256 KiB at a time. Text in UTF-16 never begins like a length below this. */
  private static final int LONGEST_FIRST_CHUNK = 1 << 19;

  private static final int SNAPPY_WINDOW = 1 << 16;

  private final boolean snappy;

  /** The plain bytes that the open block still owes. */
  private int owed;

  HadoopBlocks(InputStream source, boolean snappy) {
    super(source);
    this.snappy = snappy;
  }

  /** The format has no mark, so the first lengths must fit each other. */
  static Compression of(byte[] head) {
    ByteBuffer lengths = ByteBuffer.wrap(head);
    if (head.length == 4 && lengths.getInt(0) == 0) {
      return Compression.SNAPPY;
    }
    if (head.length < 10) {
      return Compression.NONE;
    }
    int plain = lengths.getInt(0);
    int packed = lengths.getInt(4);
    if (plain <= 0 || packed <= 1 || packed > Math.min(LONGEST_FIRST_CHUNK, plain * 1.2 + 32)) {
      return Compression.NONE;
    }
    if (8 + packed <= head.length) {
      return unpacksTo(head, packed, true, plain)
          ? Compression.SNAPPY
          : unpacksTo(head, packed, false, plain) ? Compression.LZ4 : Compression.NONE;
    }
    // Snappy repeats the chunk's plain length, seven bits a byte, and goes on with a literal.
    int at = 8;
    int stated = 0;
    do {
      stated |= (head[at] & 127) << (7 * (at - 8));
    } while (head[at++] < 0 && at < Math.min(12, head.length - 1));
    boolean fits = stated == plain || (stated < plain && stated > 200_000);
    return fits && at < head.length && (head[at] & 3) == 0 ? Compression.SNAPPY : Compression.LZ4;
  }

  @Override
  @Nullable InputStream next() throws IOException {
    while (owed == 0) {
      byte[] length = source.readNBytes(4);
      if (length.length == 0) {
        return null;
      }
      owed = length(length);
    }
    int packed = length(source.readNBytes(4));
    byte[] chunk = source.readNBytes(Math.min(packed, Lines.longest()));
    if (chunk.length < packed) {
      throw new EOFException("it ends within a block");
    }
    byte[] plain = unpack(new ByteArrayInputStream(chunk), snappy, Math.min(owed, Lines.longest()));
    owed -= plain.length;
    return new ByteArrayInputStream(plain);
  }

  private static int length(byte[] bytes) throws IOException {
    if (bytes.length < 4 || bytes[0] < 0) {
      throw new EOFException("a block lacks its length");
    }
    return ByteBuffer.wrap(bytes).getInt();
  }

  private static boolean unpacksTo(byte[] head, int packed, boolean snappy, int plain) {
    try {
      return unpack(new ByteArrayInputStream(head, 8, packed), snappy, plain).length == plain;
    } catch (IOException | RuntimeException otherCodec) {
      return false;
    }
  }

  private static byte[] unpack(InputStream chunk, boolean snappy, int most) throws IOException {
    try (InputStream in =
        snappy
            ? new SnappyCompressorInputStream(chunk, SNAPPY_WINDOW)
            : new BlockLZ4CompressorInputStream(chunk)) {
      byte[] plain = in.readNBytes(most);
      if (in.read() >= 0) {
        throw new IOException("a block is longer than it says");
      }
      return plain;
    }
  }
}

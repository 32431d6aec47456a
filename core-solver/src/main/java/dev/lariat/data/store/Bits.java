package dev.lariat.data.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Unsigned integers of one width, packed from the lowest bit of the first byte upwards. */
final class Bits {
  /** The widest field that one 8-byte read holds at any bit offset. */
  private static final int WIDEST_UNALIGNED = 56;

  private Bits() {}

  /** A buffer with spare bytes at its end, since fields are read and written 8 bytes at a time. */
  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The width that holds every number up to {@code largest}: 0 to 56, or 64. */
  static int width(long largest) {
    int width = Long.SIZE - Long.numberOfLeadingZeros(largest);
    return width > WIDEST_UNALIGNED ? Long.SIZE : width;
  }

  static int bytes(int count, int width) {
    return (int) (((long) count * width + 7) / 8);
  }

  static void pack(long[] numbers, int count, int width, ByteBuffer out) {
    int at = out.position();
    long pending = 0;
    int used = 0;
    for (int k = 0; k < count; k++) {
      pending |= numbers[k] << used;
      out.putLong(at, pending);
      used += width;
      at += used >>> 3;
      pending = used == Long.SIZE ? 0 : pending >>> (used & ~7);
      used &= 7;
    }
    out.position(out.position() + bytes(count, width));
  }

  /** Reads {@code count} fields that begin at the byte {@code at}. */
  static void unpack(ByteBuffer in, int at, int count, int width, long[] numbers) {
    long mask = width == Long.SIZE ? -1 : (1L << width) - 1;
    long bit = 8L * at;
    for (int k = 0; k < count; k++, bit += width) {
      numbers[k] = (in.getLong((int) (bit >>> 3)) >>> (bit & 7)) & mask;
    }
  }

  /** Writes the least number, a width, and each number's excess. Overwrites the numbers. */
  static void putSeries(long[] numbers, int count, ByteBuffer out) {
    long least = count == 0 ? 0 : Long.MAX_VALUE;
    for (int k = 0; k < count; k++) {
      least = Math.min(least, numbers[k]);
    }
    long all = 0;
    for (int k = 0; k < count; k++) {
      numbers[k] -= least;
      all |= numbers[k];
    }
    out.putLong(least).put((byte) width(all));
    pack(numbers, count, width(all), out);
  }

  static void getSeries(ByteBuffer in, int count, long[] numbers) {
    long least = in.getLong();
    int width = in.get();
    unpack(in, in.position(), count, width, numbers);
    in.position(in.position() + bytes(count, width));
    for (int k = 0; k < count; k++) {
      numbers[k] += least;
    }
  }
}

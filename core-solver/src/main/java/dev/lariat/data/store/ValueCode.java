package dev.lariat.data.store;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** How the values of one frame become integers of one width. Every code keeps every bit. */
sealed interface ValueCode {
  /** The most bytes that {@link #write} takes. */
  int MOST_BYTES = 3 + Table.MOST * Double.BYTES;

  int width();

  /** The heap that a value takes once its block is compacted. */
  default int heapBytes() {
    return Double.BYTES;
  }

  void encode(double[] values, int from, int count, long[] codes);

  /** Decodes the fields at the byte {@code at}. May use {@code codes} as scratch. */
  void decode(ByteBuffer in, int at, int count, long[] codes, double[] values, int to);

  void write(ByteBuffer out);

  static ValueCode choose(double[] values, int count) {
    ValueCode table = Table.tryToCode(values, count);
    if (table != null) {
      return table;
    }
    ValueCode binary = Binary.narrowest(values, count);
    ValueCode decimal = Decimal.tryToCode(values, count);
    return decimal != null && decimal.width() < binary.width() ? decimal : binary;
  }

  static ValueCode read(ByteBuffer in) {
    return switch (in.get()) {
      case Table.TAG -> Table.read(in);
      case Decimal.TAG -> new Decimal(in.get(), in.getLong(), in.get());
      default -> new Binary(in.get());
    };
  }

  /** Positions in a list of at most 256 values. Indicators take no bits at all. */
  record Table(double[] table, Long2IntOpenHashMap positions) implements ValueCode {
    static final byte TAG = 1;
    static final int MOST = 256;

    static @Nullable Table tryToCode(double[] values, int count) {
      Long2IntOpenHashMap seen = new Long2IntOpenHashMap(2 * MOST);
      for (int e = 0; e < count; e++) {
        seen.putIfAbsent(Double.doubleToRawLongBits(values[e]), seen.size());
        if (seen.size() > MOST) {
          return null;
        }
      }
      double[] table = new double[seen.size()];
      seen.long2IntEntrySet()
          .forEach(pair -> table[pair.getIntValue()] = Double.longBitsToDouble(pair.getLongKey()));
      return new Table(table, seen);
    }

    /** A table that was read only decodes, and needs no positions. */
    static Table read(ByteBuffer in) {
      double[] table = new double[in.getShort()];
      for (int k = 0; k < table.length; k++) {
        table[k] = in.getDouble();
      }
      return new Table(table, new Long2IntOpenHashMap(0));
    }

    @Override
    public int width() {
      return Bits.width(Math.max(table.length - 1, 0));
    }

    @Override
    public int heapBytes() {
      return table.length == 1 && table[0] == 1 ? 0 : 1;
    }

    @Override
    public void encode(double[] values, int from, int count, long[] codes) {
      for (int e = 0; e < count; e++) {
        codes[e] = positions.get(Double.doubleToRawLongBits(values[from + e]));
      }
    }

    @Override
    public void decode(ByteBuffer in, int at, int count, long[] codes, double[] values, int to) {
      Bits.unpack(in, at, count, width(), codes);
      for (int e = 0; e < count; e++) {
        values[to + e] = table[(int) codes[e]];
      }
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(TAG).putShort((short) table.length);
      for (double value : table) {
        out.putDouble(value);
      }
    }
  }

  /**
   * (least + code) / 10^digits, which is how short decimals in text came to be doubles: both
   * operands are exact, so the division rounds as the parser did.
   */
  record Decimal(int digits, long least, int width) implements ValueCode {
    static final byte TAG = 2;
    private static final int MOST_DIGITS = 22;
    private static final double LARGEST = 0x1p48;

    static @Nullable Decimal tryToCode(double[] values, int count) {
      int digits = 0;
      double scale = 1;
      for (int e = 0; e < count; e++) {
        while (!exact(values[e], scale)) {
          if (digits == MOST_DIGITS) {
            return null;
          }
          scale = scale(++digits);
        }
      }
      long least = Long.MAX_VALUE;
      long most = Long.MIN_VALUE;
      for (int e = 0; e < count; e++) {
        if (!exact(values[e], scale)) {
          return null;
        }
        least = Math.min(least, scaled(values[e], scale));
        most = Math.max(most, scaled(values[e], scale));
      }
      return new Decimal(digits, least, Bits.width(most - least));
    }

    private static boolean exact(double value, double scale) {
      return Math.abs(value * scale) < LARGEST
          && Double.compare(scaled(value, scale) / scale, value) == 0;
    }

    private static long scaled(double value, double scale) {
      return (long) Math.rint(value * scale);
    }

    private static double scale(int digits) {
      double scale = 1;
      for (int k = 0; k < digits; k++) {
        scale *= 10;
      }
      return scale;
    }

    @Override
    public void encode(double[] values, int from, int count, long[] codes) {
      double scale = scale(digits);
      for (int e = 0; e < count; e++) {
        codes[e] = scaled(values[from + e], scale) - least;
      }
    }

    @Override
    public void decode(ByteBuffer in, int at, int count, long[] codes, double[] values, int to) {
      Bits.unpack(in, at, count, width, codes);
      double scale = scale(digits);
      for (int e = 0; e < count; e++) {
        values[to + e] = (least + codes[e]) / scale;
      }
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(TAG).put((byte) digits).putLong(least).put((byte) width);
    }
  }

  /** IEEE 754 numbers of 32 or 64 bits. */
  record Binary(int width) implements ValueCode {
    static final byte TAG = 3;

    static Binary narrowest(double[] values, int count) {
      for (int e = 0; e < count; e++) {
        if ((double) (float) values[e] != values[e]) {
          return new Binary(Double.SIZE);
        }
      }
      return new Binary(Float.SIZE);
    }

    @Override
    public void encode(double[] values, int from, int count, long[] codes) {
      for (int e = 0; e < count; e++) {
        codes[e] =
            width == Double.SIZE
                ? Double.doubleToRawLongBits(values[from + e])
                : Integer.toUnsignedLong(Float.floatToRawIntBits((float) values[from + e]));
      }
    }

    @Override
    public void decode(ByteBuffer in, int at, int count, long[] codes, double[] values, int to) {
      if (width == Double.SIZE) {
        in.slice(at, count * Double.BYTES)
            .order(in.order())
            .asDoubleBuffer()
            .get(values, to, count);
      } else {
        for (int e = 0; e < count; e++) {
          values[to + e] = in.getFloat(at + e * Float.BYTES);
        }
      }
    }

    @Override
    public void write(ByteBuffer out) {
      out.put(TAG).put((byte) width);
    }
  }
}

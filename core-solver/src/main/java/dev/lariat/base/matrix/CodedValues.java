package dev.lariat.base.matrix;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** At most 256 distinct values, a byte an entry: pixels, counts, ratings. */
record CodedValues(byte[] codes, double[] table) implements Values {
  private static final int CODES = 256;
  private static final int SLOT_BITS = 12;

  /** Codes the first {@code count} values, or returns null if too many of them differ. */
  static @Nullable CodedValues tryToCode(double[] values, int count) {
    double[] table = new double[CODES];
    int[] slots = new int[1 << SLOT_BITS];
    Arrays.fill(slots, -1);
    byte[] codes = new byte[Math.min(count, 1 << 14)];
    int used = 0;
    for (int e = 0; e < count; e++) {
      double value = values[e];
      int slot = (int) ((Double.doubleToRawLongBits(value) * 0x9E3779B97F4A7C15L) >>> -SLOT_BITS);
      while (slots[slot] >= 0 && table[slots[slot]] != value) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] < 0) {
        if (used == CODES) {
          return null;
        }
        table[used] = value;
        slots[slot] = used++;
      }
      if (e == codes.length) {
        codes = Arrays.copyOf(codes, count);
      }
      codes[e] = (byte) slots[slot];
    }
    return new CodedValues(codes, table);
  }

  double get(int entry) {
    return table[codes[entry] & 0xFF];
  }

  @Override
  public double dot(int[] rows, int from, int to, double[] vector) {
    byte[] c = codes;
    double[] t = table;
    double even = 0;
    double odd = 0;
    int e = from;
    for (; e < to - 1; e += 2) {
      even += t[c[e] & 0xFF] * vector[rows[e]];
      odd += t[c[e + 1] & 0xFF] * vector[rows[e + 1]];
    }
    return (e < to ? even + get(e) * vector[rows[e]] : even) + odd;
  }

  @Override
  public void runningSums(int[] rows, int from, int to, double[] vector, double[] sums) {
    double sum = 0;
    for (int e = from; e < to; e++) {
      sum += table[codes[e] & 0xFF] * vector[rows[e]];
      sums[e - from + 1] = sum;
    }
  }

  @Override
  public void addTo(int[] rows, int from, int to, double scale, double[] vector) {
    byte[] c = codes;
    double[] t = table;
    for (int e = from; e < to; e++) {
      vector[rows[e]] += scale * t[c[e] & 0xFF];
    }
  }

  @Override
  public double squares(int from, int to) {
    double even = 0;
    double odd = 0;
    int e = from;
    for (; e < to - 1; e += 2) {
      even += get(e) * get(e);
      odd += get(e + 1) * get(e + 1);
    }
    return (e < to ? even + get(e) * get(e) : even) + odd;
  }

  @Override
  public int spread(
      int[] rows, int first, int end, int from, int to, double[] factors, double[] out, int at) {
    int e = first;
    for (; e < end && rows[e] < to; e++) {
      out[at - from + rows[e]] = factors[rows[e] - from] * get(e);
    }
    return e;
  }

  @Override
  public void read(int from, int count, double[] into, int at) {
    for (int e = 0; e < count; e++) {
      into[at + e] = table[codes[from + e] & 0xFF];
    }
  }

  @Override
  public Values blank(int count) {
    return new CodedValues(new byte[count], table);
  }

  @Override
  public void copy(int from, int count, Values into, int at) {
    System.arraycopy(codes, from, ((CodedValues) into).codes, at, count);
  }

  @Override
  public int bytesPerValue() {
    return 1;
  }

  @Override
  public double bound() {
    return Vectors.largestSize(table);
  }
}

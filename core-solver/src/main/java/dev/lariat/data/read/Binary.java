package dev.lariat.data.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.base.BadInputException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Pieces of the binary forms. Arrays grow as they are read, so a damaged length costs nothing. */
final class Binary {
  private static final int FIRST_PIECE = 1 << 16;

  private Binary() {}

  static int requireVersion(DataInput in, int known, String what) throws IOException {
    int version = in.readInt();
    if (version > known) {
      throw new BadInputException(
          "the %s have format version %s, and this Lariat reads up to %s: use a newer Lariat"
              .formatted(what, version, known));
    }
    require(version >= 1);
    return version;
  }

  static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("the content is damaged");
    }
  }

  static int readLength(DataInput in) throws IOException {
    int length = in.readInt();
    require(length >= 0);
    return length;
  }

  static void writeText(DataOutput out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  static String readText(DataInput in) throws IOException {
    int length = readLength(in);
    require(length <= 1 << 24);
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, UTF_8);
  }

  static void writeTexts(DataOutput out, List<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
  }

  static List<String> readTexts(DataInput in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = readLength(in); left > 0; left--) {
      texts.add(readText(in));
    }
    return texts;
  }

  static void writeDoubles(DataOutput out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static double[] readDoubles(DataInput in) throws IOException {
    int length = readLength(in);
    double[] values = new double[Math.min(length, FIRST_PIECE)];
    for (int i = 0; i < length; i++) {
      if (i == values.length) {
        values = Arrays.copyOf(values, (int) Math.min(length, 2L * i));
      }
      values[i] = in.readDouble();
    }
    return values;
  }

  static void writeLongs(DataOutput out, long[] values) throws IOException {
    out.writeInt(values.length);
    for (long value : values) {
      out.writeLong(value);
    }
  }

  static long[] readLongs(DataInput in) throws IOException {
    int length = readLength(in);
    long[] values = new long[Math.min(length, FIRST_PIECE)];
    for (int i = 0; i < length; i++) {
      if (i == values.length) {
        values = Arrays.copyOf(values, (int) Math.min(length, 2L * i));
      }
      values[i] = in.readLong();
    }
    return values;
  }
}

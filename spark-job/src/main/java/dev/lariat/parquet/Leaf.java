package dev.lariat.parquet;

import dev.lariat.data.read.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The values that one primitive field has in the current row. A null is NaN. */
final class Leaf extends PrimitiveConverter {
  enum Content {
    WHOLE,
    REAL,
    TRUTH,
    DATE,
    TEXT,
    /** A timestamp, which can be copied but is no feature. */
    MOMENT,
    /** The type that Arrow gives a column of nulls alone. */
    NULL,
    UNSUPPORTED;

    boolean isNumber() {
      return this == WHOLE || this == REAL || this == TRUTH || this == NULL;
    }
  }

  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final Content content;
  private final boolean unsigned;
  private final boolean single;
  private final boolean repeated;
  private final @Nullable TimestampLogicalTypeAnnotation timestamp;

  /** The digits after the point of a decimal, and −1 for other types. */
  private final int scale;

  private double[] numbers = new double[4];
  private long[] wholes = new long[4];
  private String[] texts = new String[4];
  private int size;

  Leaf(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    this.content = contentOf(type);
    this.unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    this.single =
        type.getPrimitiveTypeName() == PrimitiveTypeName.FLOAT || isNamed(meaning, "FLOAT16");
    this.repeated = type.isRepetition(Type.Repetition.REPEATED);
    this.timestamp = meaning instanceof TimestampLogicalTypeAnnotation moment ? moment : null;
    this.scale = meaning instanceof DecimalLogicalTypeAnnotation decimal ? decimal.getScale() : -1;
  }

  static Content contentOf(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal.getScale() <= 400 ? Content.REAL : Content.UNSUPPORTED;
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return Content.DATE;
    }
    if (meaning instanceof TimestampLogicalTypeAnnotation
        || type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
      return Content.MOMENT;
    }
    if (isNamed(meaning, "FLOAT16") || isNamed(meaning, "UNKNOWN")) {
      return isNamed(meaning, "FLOAT16") ? Content.REAL : Content.NULL;
    }
    boolean plain =
        meaning == null
            || meaning instanceof IntLogicalTypeAnnotation
            || meaning instanceof StringLogicalTypeAnnotation
            || meaning instanceof EnumLogicalTypeAnnotation;
    if (!plain) {
      return Content.UNSUPPORTED;
    }
    return switch (type.getPrimitiveTypeName()) {
      case INT32, INT64 -> Content.WHOLE;
      case FLOAT, DOUBLE -> Content.REAL;
      case BOOLEAN -> Content.TRUTH;
      case BINARY -> Content.TEXT;
      default -> Content.UNSUPPORTED;
    };
  }

  /** The library of Spark 3.5 has no classes for the newer types. */
  private static boolean isNamed(@Nullable LogicalTypeAnnotation meaning, String name) {
    return meaning != null && meaning.toString().equals(name);
  }

  /** Whether the field is a list by itself, in the oldest form. */
  boolean isRepeated() {
    return repeated;
  }

  Content content() {
    return content;
  }

  int size() {
    return size;
  }

  double number(int k) {
    return numbers[k];
  }

  long whole(int k) {
    return wholes[k];
  }

  /** The value as a text file would have it. */
  String text(int k) {
    return switch (content) {
      case WHOLE -> unsigned ? Long.toUnsignedString(wholes[k]) : Long.toString(wholes[k]);
      case TRUTH -> Boolean.toString(wholes[k] != 0);
      case DATE -> LocalDate.ofEpochDay(wholes[k]).toString();
      case MOMENT -> timestamp == null ? texts[k] : moment(wholes[k], timestamp);
      case REAL ->
          single
              ? Float.toString((float) numbers[k])
              : scale >= 0 ? texts[k] : Double.toString(numbers[k]);
      default -> texts[k];
    };
  }

  void clear() {
    size = 0;
  }

  /** Fills up with nulls, which the library passes over in silence. */
  void padTo(int length) {
    while (size < length) {
      add(Double.NaN, -1, "");
    }
  }

  @Override
  public void addBoolean(boolean value) {
    addLong(value ? 1 : 0);
  }

  @Override
  public void addInt(int value) {
    addLong(unsigned ? Integer.toUnsignedLong(value) : value);
  }

  @Override
  public void addLong(long value) {
    if (scale >= 0) {
      addDecimal(BigDecimal.valueOf(value, scale));
    } else {
      add(
          unsigned && value < 0 ? Double.parseDouble(Long.toUnsignedString(value)) : (double) value,
          value,
          "");
    }
  }

  @Override
  public void addFloat(float value) {
    addDouble(value);
  }

  @Override
  public void addDouble(double value) {
    add(value, 0, "");
  }

  @Override
  public void addBinary(Binary value) {
    byte[] bytes = value.getBytesUnsafe();
    if (scale >= 0) {
      addDecimal(new BigDecimal(new BigInteger(bytes), scale));
    } else if (content == Content.REAL) {
      addDouble(half(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getShort()));
    } else if (content == Content.MOMENT) {
      // The old form holds the nanoseconds of the day, and then the Julian day.
      ByteBuffer parts = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      long seconds = (parts.getInt(8) - JULIAN_DAY_OF_1970) * 86_400;
      add(0, 0, Instant.ofEpochSecond(seconds, parts.getLong(0)).toString());
    } else {
      add(0, 0, Words.decode(bytes, 0, bytes.length));
    }
  }

  /** IEEE 754's binary16: a sign, five bits of exponent and ten of fraction. */
  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(exponent == 0 ? fraction : 1024.0 + fraction, Math.max(exponent, 1) - 25);
    return bits < 0 ? -size : size;
  }

  private static String moment(long ticks, TimestampLogicalTypeAnnotation type) {
    String utc = Instant.EPOCH.plus(ticks, ChronoUnit.valueOf(type.getUnit().name())).toString();
    return type.isAdjustedToUTC() ? utc : utc.substring(0, utc.length() - 1);
  }

  private void addDecimal(BigDecimal value) {
    String text = value.stripTrailingZeros().toPlainString();
    add(Double.parseDouble(text), 0, text);
  }

  private void add(double number, long whole, String text) {
    if (size == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * size);
      wholes = Arrays.copyOf(wholes, 2 * size);
      texts = Arrays.copyOf(texts, 2 * size);
    }
    numbers[size] = number;
    wholes[size] = whole;
    texts[size++] = text;
  }
}

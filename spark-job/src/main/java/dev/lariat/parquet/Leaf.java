package dev.lariat.parquet;

import dev.lariat.data.read.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Arrays;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** The values that one primitive field has in the current row. A null is NaN. */
final class Leaf extends PrimitiveConverter {
  enum Content {
    WHOLE,
    REAL,
    TRUTH,
    DATE,
    TEXT,
    UNSUPPORTED;

    boolean isNumber() {
      return this == WHOLE || this == REAL || this == TRUTH;
    }
  }

  private final Content content;
  private final boolean unsigned;
  private final boolean single;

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
    this.single = type.getPrimitiveTypeName() == PrimitiveTypeName.FLOAT;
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
    } else {
      add(0, 0, Words.decode(bytes, 0, bytes.length));
    }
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

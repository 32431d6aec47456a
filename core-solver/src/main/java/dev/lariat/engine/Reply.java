package dev.lariat.engine;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnList;
import java.io.Serializable;

/** What one partition tells the driver. The step that makes it says what the numbers mean. */
public record Reply(double[] numbers, Coefficients coefficients, ColumnList columns)
    implements Serializable {
  public Reply(double[] numbers, Coefficients coefficients, ColumnBlock block) {
    this(numbers, coefficients, ColumnList.of(block));
  }

  public static Reply of(double... numbers) {
    return new Reply(numbers, Coefficients.NONE, ColumnList.EMPTY);
  }

  public static Reply of(Coefficients coefficients) {
    return new Reply(new double[0], coefficients, ColumnList.EMPTY);
  }

  /** The columns as one block. */
  public ColumnBlock block() {
    return columns.toBlock();
  }

  public long bytes() {
    return 8L * numbers.length + 16L * coefficients.size() + columns.bytes();
  }
}

package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import java.util.Arrays;

/** The columns of a block from {@code from} up to {@code to}, whose row 0 is {@code firstRow}. */
record Slice(ColumnBlock block, int from, int to, int firstRow) {
  int entries() {
    return block.start(to) - block.start(from);
  }

  /** The columns as a block of their own, with the rows' true numbers. */
  ColumnBlock toBlock() {
    int[] starts = new int[to - from + 1];
    for (int j = from; j <= to; j++) {
      starts[j - from] = block.start(j) - block.start(from);
    }
    int[] rows = new int[entries()];
    double[] values = new double[rows.length];
    block.read(block.start(from), rows.length, rows, values, 0);
    for (int e = 0; e < rows.length; e++) {
      rows[e] += firstRow;
    }
    return ColumnBlock.of(Arrays.copyOfRange(block.ids(), from, to), starts, rows, values);
  }
}

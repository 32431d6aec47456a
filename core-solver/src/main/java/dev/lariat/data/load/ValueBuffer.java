package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;

/** Room for the values of one block after another. An array that compacting frees is used again. */
final class ValueBuffer {
  private static final double[] NONE = new double[0];

  private double[] lent = NONE;
  private double[] spare = NONE;

  double[] take(int count) {
    // Where arrays come back, a little slack lets one serve all blocks.
    int slack = spare.length > 0 && count < 1 << 30 ? count / 8 : 0;
    lent = spare.length >= count ? spare : new double[count + slack];
    spare = NONE;
    return lent;
  }

  /** Compacts a block, which is the only user of the array last taken. */
  ColumnBlock compact(ColumnBlock block) {
    ColumnBlock compacted = block.compact();
    spare = compacted.bytes() < block.bytes() ? lent : NONE;
    lent = NONE;
    return compacted;
  }
}

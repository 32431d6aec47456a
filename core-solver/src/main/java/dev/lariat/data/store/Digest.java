package dev.lariat.data.store;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.ColumnBlock;
import java.util.zip.CRC32C;

/** The hashes of the format. */
public final class Digest {
  private Digest() {}

  /** A hash of columns that adds up: the sum over a matrix's blocks is the same for any cut. */
  public static long of(ColumnBlock block) {
    return of(block, 0);
  }

  /** The same for a block of some rows, whose row 0 is {@code firstRow} of the matrix. */
  public static long of(ColumnBlock block, long firstRow) {
    long sum = 0;
    for (int j = 0; j < block.columns(); j++) {
      long column = Seeds.mix(block.id(j)) + firstRow;
      for (int e = block.start(j); e < block.start(j + 1); e++) {
        sum +=
            Seeds.mix(Seeds.mix(column + block.row(e)) + Double.doubleToLongBits(block.value(e)));
      }
    }
    return sum;
  }

  static int checksum(byte[] bytes, int from, int count) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, count);
    return (int) crc.getValue();
  }
}

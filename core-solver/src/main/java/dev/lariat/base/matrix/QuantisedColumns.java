package dev.lariat.base.matrix;

import dev.lariat.base.ThreadBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A fairly dense block rounded to a byte per row and column, which bounds the columns' products
 * with a vector many times faster than they can be taken. Four rows share an int, and the loop runs
 * across the columns in integers, so the JVM turns it into vector instructions. With â and v̂ the
 * rounded column and vector,
 *
 * <pre>|a·v| ≤ |â·v̂| + ‖a − â‖·‖v‖ + ‖â‖·‖v − v̂‖.</pre>
 */
public final class QuantisedColumns {
  private static final int LEVELS = 255;

  /** At this share of non-zeros, the bytes take no more memory than the block's row numbers. */
  private static final double LEAST_DENSITY = 0.25;

  /** With more rows, the products that matter are too small a share of ‖a‖·‖v‖ to be told apart. */
  private static final int MOST_ROWS = 1 << 13;

  private static final int LEAST_COLUMNS = 64;
  private static final long LOW_BITS = 0xFFFF_FFFFL;

  /** Room for the rounding of doubles, as a share of ‖â‖·‖v‖. */
  private static final double SLACK = 1e-7;

  /** Adding this rounds a number to a whole one, which the sum's low bits then hold. */
  private static final double ROUNDER = 0x1.8p52;

  private static final ThreadBuffer<int[]> SUMS = new ThreadBuffer<>();

  /** By four rows and then by column. */
  private final int[][] codes;

  /** By column: âᵢ = base + step · code. */
  private final double[] bases;

  private final double[] steps;
  private final double[] errors;
  private final double[] lengths;

  /** Whether so many columns and entries are worth rounding. */
  public static boolean suit(long columns, long entries, int rows) {
    return rows <= MOST_ROWS
        && columns >= LEAST_COLUMNS
        && entries >= LEAST_DENSITY * rows * columns;
  }

  /** The block's columns less their centres, which are 0 if null. */
  public QuantisedColumns(ColumnBlock block, int rows, double @Nullable [] centres) {
    int columns = block.columns();
    this.codes = new int[(rows + 3) / 4][columns];
    this.bases = new double[columns];
    this.steps = new double[columns];
    this.errors = new double[columns];
    this.lengths = new double[columns];
    double[] column = new double[rows];
    int[] levels = new int[4 * codes.length];
    for (int j = 0; j < columns; j++) {
      if (block.isFull(j, rows) && (centres == null || centres[j] == 0)) {
        System.arraycopy(block.doubles(), block.start(j), column, 0, rows);
      } else {
        Arrays.fill(column, centres == null ? 0 : -centres[j]);
        block.addTo(j, 1, column);
      }
      span(j, column);
      round(j, column, levels);
      pack(j, levels);
    }
  }

  /** Compares the values' upper 32 bits, since only the least of two ints needs no branch. */
  private void span(int j, double[] column) {
    int low = Integer.MAX_VALUE;
    int high = Integer.MIN_VALUE;
    for (double value : column) {
      int key = ordered((int) (Double.doubleToRawLongBits(value) >> 32));
      low = Math.min(low, key);
      high = Math.max(high, key);
    }
    double least = Double.longBitsToDouble((long) ordered(low) << 32 | (low < 0 ? LOW_BITS : 0));
    double most = Double.longBitsToDouble((long) ordered(high) << 32 | (high < 0 ? 0 : LOW_BITS));
    bases[j] = least;
    steps[j] = most - least > 1e-280 ? (most - least) / LEVELS : 1;
  }

  /** Turns a double's upper bits into an int in the order of the doubles, and back. */
  private static int ordered(int bits) {
    return bits ^ (bits >> 31 >>> 1);
  }

  private void round(int j, double[] column, int[] levels) {
    double base = bases[j];
    double step = steps[j];
    double perStep = 1 / step;
    double misses = 0;
    double squares = 0;
    for (int i = 0; i < column.length; i++) {
      double shifted = (column[i] - base) * perStep + ROUNDER;
      double rounded = base + step * (shifted - ROUNDER);
      levels[i] = (int) Double.doubleToRawLongBits(shifted);
      misses += (column[i] - rounded) * (column[i] - rounded);
      squares += rounded * rounded;
    }
    // Squares may underflow.
    lengths[j] = Math.sqrt(squares) + 1e-140;
    errors[j] = Math.sqrt(misses) + 1e-140;
  }

  private void pack(int j, int[] levels) {
    for (int k = 0, i = 0; k < codes.length; k++, i += 4) {
      codes[k][j] = levels[i] | levels[i + 1] << 8 | levels[i + 2] << 16 | levels[i + 3] << 24;
    }
  }

  /** Sets for each column a number that its product with the vector does not exceed in size. */
  public void bound(double[] vector, double[] bounds) {
    // The sums stay below 2³¹.
    double unit = Vectors.meanSize(vector) * vector.length / (1 << 23);
    if (!(unit > 1e-120 && unit < 1e120)) {
      Arrays.fill(bounds, Double.POSITIVE_INFINITY);
      return;
    }
    int[] rounded = new int[4 * codes.length];
    int total = 0;
    for (int i = 0; i < vector.length; i++) {
      rounded[i] = (int) Math.rint(vector[i] / unit);
      total += rounded[i];
    }
    int[] spare = SUMS.take();
    int[] sums = spare == null || spare.length < bases.length ? new int[bases.length] : spare;
    Arrays.fill(sums, 0, bases.length, 0);
    for (int k = 0, i = 0; k < codes.length; k++, i += 4) {
      add(codes[k], rounded[i], rounded[i + 1], rounded[i + 2], rounded[i + 3], sums);
    }
    double length = Math.sqrt(Vectors.dot(vector, vector));
    double miss = unit * Math.sqrt(vector.length) / 2 + SLACK * length;
    for (int j = 0; j < bases.length; j++) {
      double product = unit * (bases[j] * total + steps[j] * sums[j]);
      bounds[j] = Math.abs(product) + errors[j] * length + lengths[j] * miss;
    }
    SUMS.leave(sums);
  }

  private static void add(int[] codes, int first, int second, int third, int fourth, int[] sums) {
    for (int j = 0; j < codes.length; j++) {
      int four = codes[j];
      sums[j] +=
          (four & LEVELS) * first
              + (four >>> 8 & LEVELS) * second
              + (four >>> 16 & LEVELS) * third
              + (four >>> 24) * fourth;
    }
  }
}

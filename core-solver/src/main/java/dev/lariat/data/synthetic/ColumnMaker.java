package dev.lariat.data.synthetic;

import dev.lariat.base.Seeds;

/**
 * Makes the columns of a recipe. A column has one entry in each of as many equal runs of rows, so
 * its rows ascend without sorting. One hash gives an entry's row and value, and the residual
 * follows from the row's number, so making a column reads no large array.
 */
final class ColumnMaker {
  private static final long STRIDE = 0x9E3779B97F4A7C15L;
  private static final double VALUE_UNIT = 0x1p-23;
  private static final double RESIDUAL_UNIT = 0x1p-15;

  private final int size;
  private final EqualRuns strata;
  private final int[] firstRows;
  private final long entryKey;
  private final long shrinkageKey;
  private final int residualKey;
  private final double closeness;

  /** mλ, in the unit of a product of whole values and whole residuals. */
  private final double threshold;

  ColumnMaker(LassoRecipe recipe) {
    size = recipe.columnEntries();
    strata = new EqualRuns(recipe.rows(), size);
    firstRows = new int[size + 1];
    for (int k = 0; k <= size; k++) {
      firstRows[k] = (int) strata.first(k);
    }
    entryKey = recipe.key(LassoRecipe.Stream.ENTRY);
    shrinkageKey = recipe.key(LassoRecipe.Stream.SHRINKAGE);
    residualKey = (int) recipe.key(LassoRecipe.Stream.RESIDUAL);
    closeness = recipe.closeness();
    threshold = recipe.threshold() / (VALUE_UNIT * RESIDUAL_UNIT);
  }

  double residual(int row) {
    return wholeResidual(row) * RESIDUAL_UNIT;
  }

  /** Makes a column off the support: as drawn, or shrunk to a random product below its bound. */
  void makeInactive(long column, int[] rows, double[] values, int at) {
    double product = Math.abs(draw(entryKey, column, rows, values, at));
    double share = 1 - 0x1p-54 * (Seeds.mix(shrinkageKey + column) >>> 11);
    scale(values, at, Math.min(1, closeness * share * threshold / product));
  }

  /**
   * Makes a column of the support, and returns the sign of its product with the residual. Nesterov
   * gives the support the columns with the largest products; drawing again until the product
   * reaches mλ, as about a third do, has that effect without a sort.
   */
  double makeActive(long column, int[] rows, double[] values, int at) {
    double product = draw(entryKey, column, rows, values, at);
    for (long attempt = 1; Math.abs(product) < threshold; attempt++) {
      product = draw(Seeds.mix(entryKey + attempt), column, rows, values, at);
    }
    scale(values, at, threshold / Math.abs(product));
    return Math.signum(product);
  }

  /** The run of rows that holds a row, which is the position of the entry that may lie there. */
  int stratumOf(int row) {
    return (int) strata.of(row);
  }

  /** The row of entry k of a column off the support. */
  int inactiveRow(long column, int k) {
    return row(Seeds.mix(entryKey + (column * size + k) * STRIDE), k);
  }

  /** Draws whole values, and returns their exact product with the whole residuals. */
  private double draw(long key, long column, int[] rows, double[] values, int at) {
    long counter = key + column * size * STRIDE;
    long product = 0;
    for (int k = 0; k < size; k++, counter += STRIDE) {
      long hash = Seeds.mix(counter);
      int row = row(hash, k);
      int value = ((int) hash >> 8) | 1;
      rows[at + k] = row;
      values[at + k] = value;
      product += (long) value * wholeResidual(row);
    }
    return (double) product;
  }

  private int row(long hash, int k) {
    return firstRows[k] + (int) (((hash >>> 32) * (firstRows[k + 1] - firstRows[k])) >>> 32);
  }

  /** A multiplicative hash of the row, with a size from 2¹⁴ to 2¹⁵. */
  private int wholeResidual(int row) {
    int hash = (row * 0x9E3779B1 + residualKey) >> 17;
    return hash ^ (1 << 14);
  }

  private void scale(double[] values, int at, double factor) {
    double scale = factor * VALUE_UNIT;
    for (int e = at; e < at + size; e++) {
      values[e] *= scale;
    }
  }
}

package dev.lariat.solve.quasinewton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A dual point with each row's outputs side by side, so that one pass over a column gives its
 * products with all of them.
 *
 * @param sizes each row's largest |θᵢₖ|, or its Euclidean norm; empty for one output
 */
record StackedDual(int outputs, double[] byRow, double[] sizes) implements Serializable {
  private static final int TILE = 256;

  static StackedDual of(double[][] dual, boolean euclidean, Workers workers) {
    int outputs = dual.length;
    int rows = dual[0].length;
    if (outputs == 1) {
      return new StackedDual(1, dual[0].clone(), new double[0]);
    }
    StackedDual stacked = new StackedDual(outputs, new double[rows * outputs], new double[rows]);
    (stacked.byRow.length < 1 << 17 ? Workers.SERIAL : workers)
        .run(
            (rows - 1) / TILE + 1,
            tile -> {
              for (int i = tile * TILE; i < Math.min(rows, (tile + 1) * TILE); i++) {
                stacked.fill(dual, i, euclidean);
              }
            });
    return stacked;
  }

  private void fill(double[][] dual, int row, boolean euclidean) {
    double largest = 0;
    double squares = 0;
    for (int k = 0; k < outputs; k++) {
      double value = dual[k][row];
      byRow[row * outputs + k] = value;
      largest = Math.abs(value) <= largest ? largest : Math.abs(value);
      squares += value * value;
    }
    sizes[row] = euclidean ? Math.sqrt(squares) : largest;
  }

  /** Whether Σ |aᵢ|·sizeᵢ shows, at the cost of one output, that the products stay within it. */
  boolean within(double threshold, ColumnBlock block, int j) {
    double sum = 0;
    for (int e = block.start(j), end = block.start(j + 1); e < end && sum <= threshold; e++) {
      sum += Math.abs(block.value(e)) * sizes[block.row(e)];
    }
    return sum <= threshold;
  }

  /** Every column times the only output. */
  double[] dots(ColumnBlock block) {
    double[] products = new double[block.columns()];
    block.dotsAbove(0, byRow, Double.POSITIVE_INFINITY, products);
    return products;
  }

  /** Sets {@code products[k]} to column j times output k. */
  void dots(ColumnBlock block, int j, double[] products) {
    Arrays.fill(products, 0);
    int e = block.start(j);
    int end = block.start(j + 1);
    for (; e + 3 < end; e += 4) {
      addFour(block, e, products);
    }
    for (; e < end; e++) {
      double value = block.value(e);
      int at = block.row(e) * outputs;
      for (int k = 0; k < products.length; k++) {
        products[k] += value * byRow[at + k];
      }
    }
  }

  /** Four rows at a time load and store each sum once, and wait for memory together. */
  private void addFour(ColumnBlock block, int e, double[] products) {
    double[] dual = byRow;
    double a = block.value(e);
    double b = block.value(e + 1);
    double c = block.value(e + 2);
    double d = block.value(e + 3);
    int atA = block.row(e) * outputs;
    int atB = block.row(e + 1) * outputs;
    int atC = block.row(e + 2) * outputs;
    int atD = block.row(e + 3) * outputs;
    for (int k = 0; k < products.length; k++) {
      products[k] +=
          (a * dual[atA + k] + b * dual[atB + k]) + (c * dual[atC + k] + d * dual[atD + k]);
    }
  }

  /** Column j times one output. */
  double dot(ColumnBlock block, int j, int output) {
    double sum = 0;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      sum += block.value(e) * byRow[block.row(e) * outputs + output];
    }
    return sum;
  }

  /** Σᵢ |aᵢⱼ| · max(|θᵢₖ|, typical): the size beside which a product is rounding. */
  double magnitude(ColumnBlock block, int j, int output, double typical) {
    double sum = 0;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      double size = Math.abs(byRow[block.row(e) * outputs + output]);
      sum += Math.abs(block.value(e)) * Math.max(size, typical);
    }
    return sum;
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.loss.Targets;
import java.io.Serializable;

/**
 * The weighted mean and spread of a column's entries in some rows. Parts are merged by the formulas
 * of Chan, Golub and LeVeque, so nothing cancels, and a constant column has no spread at all.
 *
 * @param count the entries in rows that have a weight
 * @param squares Σ weight · (value − mean)²
 */
record ColumnMoments(long count, double weight, double mean, double squares)
    implements Serializable {
  static final ColumnMoments NONE = new ColumnMoments(0, 0, 0, 0);

  /** With the rows' weights divided by {@code totalWeight}. */
  static ColumnMoments of(ColumnBlock block, int j, Targets targets, double totalWeight) {
    long count = 0;
    double weight = 0;
    double first = 0;
    double sum = 0;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      double own = targets.weight(block.row(e));
      if (own > 0) {
        first = count++ == 0 ? block.value(e) : first;
        weight += own;
        sum += own * (block.value(e) - first);
      }
    }
    if (count == 0) {
      return NONE;
    }
    double mean = first + sum / weight;
    double squares = 0;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      double distance = block.value(e) - mean;
      squares += targets.weight(block.row(e)) / totalWeight * distance * distance;
    }
    return new ColumnMoments(count, weight / totalWeight, mean, squares);
  }

  ColumnMoments plus(ColumnMoments other) {
    if (weight == 0 || other.weight == 0) {
      return weight == 0 ? other : this;
    }
    double total = weight + other.weight;
    double step = other.mean - mean;
    return new ColumnMoments(
        count + other.count,
        total,
        mean + step * (other.weight / total),
        squares + other.squares + step * step * (weight * other.weight / total));
  }

  /** The moments of the whole column, with a 0 in each of the rows that have no entry. */
  ColumnMoments withZeros(long weightedRows) {
    return count == weightedRows
        ? this
        : plus(new ColumnMoments(weightedRows - count, Math.max(0, 1 - weight), 0, 0));
  }

  double deviation() {
    return Math.sqrt(squares / weight);
  }
}

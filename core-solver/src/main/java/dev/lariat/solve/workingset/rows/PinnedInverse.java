package dev.lariat.solve.workingset.rows;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.SymmetricInverse;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;

/**
 * The inverse of a principal block of a positive definite matrix, for a set of indexes that changes
 * little from one call to the next. An index joins or leaves at the cost of a rank-one update.
 */
final class PinnedInverse {
  private final double[][] matrix;
  private final Workers workers;

  /** The set in the order of the inverse's rows, and each index's place there or −1. */
  private final int[] members;

  private final int[] places;

  /** The lower triangle. Row k is made when it is first needed. */
  private final double[][] inverse;

  private int size;
  private int updates;

  PinnedInverse(double[][] matrix, Workers workers) {
    this.matrix = matrix;
    this.workers = workers;
    this.members = new int[matrix.length];
    this.places = new int[matrix.length];
    this.inverse = new double[matrix.length][0];
    Arrays.fill(places, -1);
  }

  /** Solves the system on these ascending indexes. */
  double[] solve(int[] indexes, double[] right) {
    follow(indexes);
    double[] placed = new double[size];
    for (int k = 0; k < indexes.length; k++) {
      placed[places[indexes[k]]] = right[k];
    }
    double[] solved = SymmetricInverse.times(inverse, placed);
    double[] solution = new double[indexes.length];
    Arrays.setAll(solution, k -> solved[places[indexes[k]]]);
    return solution;
  }

  private void follow(int[] indexes) {
    int[] joining = Arrays.stream(indexes).filter(index -> places[index] < 0).toArray();
    int changes = 2 * joining.length + size - indexes.length;
    updates += changes;
    // Updates gather rounding, and many of them cost more than a fresh start.
    if (3 * changes > indexes.length || updates > 4 * indexes.length) {
      restart(indexes);
      return;
    }
    for (int place = size - 1; place >= 0; place--) {
      if (Arrays.binarySearch(indexes, members[place]) < 0) {
        remove(place);
      }
    }
    for (int index : joining) {
      if (!add(index)) {
        restart(indexes);
        return;
      }
    }
  }

  private void restart(int[] indexes) {
    size = indexes.length;
    updates = 0;
    double[][] block = new double[size][];
    Arrays.setAll(block, k -> Vectors.pick(matrix[indexes[k]], indexes));
    SymmetricInverse.invert(block, workers);
    Arrays.fill(places, -1);
    for (int k = 0; k < size; k++) {
      inverse[k] = Arrays.copyOf(block[k], k + 1);
      members[k] = indexes[k];
      places[indexes[k]] = k;
    }
  }

  private boolean add(int index) {
    double[] border = Vectors.pick(matrix[index], Arrays.copyOf(members, size));
    double[] solved = SymmetricInverse.times(inverse, border);
    double pivot = matrix[index][index] - Vectors.dot(border, solved);
    if (!(pivot > 0)) {
      return false;
    }
    addOuter(1 / pivot, solved);
    inverse[size] = new double[size + 1];
    for (int k = 0; k < size; k++) {
      inverse[size][k] = -solved[k] / pivot;
    }
    inverse[size][size] = 1 / pivot;
    members[size] = index;
    places[index] = size++;
    return true;
  }

  /** The last member takes the place. */
  private void remove(int place) {
    double[] column = new double[size];
    Arrays.setAll(column, k -> inverse[Math.max(k, place)][Math.min(k, place)]);
    addOuter(-1 / column[place], column);
    int last = --size;
    for (int k = 0; k < last; k++) {
      inverse[Math.max(k, place)][Math.min(k, place)] = inverse[last][k == place ? last : k];
    }
    places[members[last]] = place;
    places[members[place]] = -1;
    members[place] = members[last];
  }

  private void addOuter(double factor, double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      addRow(inverse[i], factor * vector[i], vector);
    }
  }

  private static void addRow(double[] row, double factor, double[] vector) {
    for (int j = 0; j < row.length; j++) {
      row[j] += factor * vector[j];
    }
  }
}

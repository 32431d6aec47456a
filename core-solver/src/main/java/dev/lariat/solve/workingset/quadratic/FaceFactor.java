package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.blas.Cholesky;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;

/**
 * The Cholesky factor of a Gram matrix on the face, which follows the face from step to step and
 * from one λ to the next. It costs more than a few iterations of conjugate gradients and less than
 * many, so it is brought up to date only once the iterations without it have cost as much.
 */
final class FaceFactor {
  /** The BLAS factors about this many times faster, per number, than a product streams. */
  private static final double BLAS_SPEED = 8;

  /** An update is always worth so many iterations. */
  private static final double FREE_ITERATIONS = 12;

  /** The factor is made anew when the penalty's curvature has moved an entry by this ratio. */
  private static final double STALE = 2;

  private final Cholesky cholesky;

  /** By row of the factor: its slot in the Gram matrix or else −1, and the penalty's curvature. */
  private int[] slots = new int[0];

  private double[] extras = new double[0];

  /** For each place of the present face, its row. */
  private int[] rowOf = new int[0];

  private boolean exact;
  private double spent;

  FaceFactor(Workers workers) {
    // An update must not be abandoned halfway, so the heartbeat stays out.
    this.cholesky = new Cholesky(SmallCholesky.RIDGE, new Workers(workers.threads()));
  }

  /** Forgets the rows, since the Gram matrix has changed. */
  void clear() {
    cholesky.clear();
    slots = new int[0];
  }

  /** Follows a renumbering in which the slots {@code kept} become 0, 1, … and the others go. */
  void renumber(int[] kept) {
    for (int row = slots.length - 1; row >= 0; row--) {
      int slot = slots[row] < 0 ? -1 : Arrays.binarySearch(kept, slots[row]);
      if (slot < 0 && slots[row] >= 0) {
        cholesky.remove(row);
      }
      slots[row] = Math.max(-1, slot);
    }
  }

  /** Notes an iteration on a face of this size that ran without the factor. */
  void missed(int size) {
    spent += (double) size * size;
  }

  /** Whether a face of about this size will get the factor. */
  boolean affords(int size) {
    return affords(size, Math.min(size, slots.length));
  }

  private boolean affords(double size, double known) {
    double cost = (size * size * size - known * known * known) / (3 * BLAS_SPEED);
    return cost <= spent + FREE_ITERATIONS * size * size;
  }

  /**
   * Makes this the factor of a face, unless that is too dear.
   *
   * @param face the slots of its columns
   * @param extra what the penalty adds to each one's diagonal entry
   */
  boolean cover(double[][] gram, int[] face, double[] extra) {
    int[] placeOf = new int[gram.length];
    Arrays.fill(placeOf, -1);
    for (int k = 0; k < face.length; k++) {
      placeOf[face[k]] = k;
    }
    int known = 0;
    double removals = 0;
    boolean stale = false;
    for (int row = 0; row < slots.length; row++) {
      int slot = slots[row];
      if (slot >= 0 && placeOf[slot] >= 0) {
        known++;
        double now = extra[placeOf[slot]];
        double floor = 1e-6 * gram[slot][slot];
        stale |= Math.max(now, extras[row]) > STALE * Math.min(now, extras[row]) + floor;
      } else if (slot >= 0) {
        removals += (double) (slots.length - row) * (slots.length - row);
      }
    }
    boolean anew =
        stale
            || slots.length > 1.25 * known + 8
            || removals > Math.pow(known, 3) / (3 * BLAS_SPEED);
    // A factor that was worth having is worth renewing.
    if (!affords(face.length, known)) {
      return false;
    }
    if (anew) {
      clear();
    }
    update(gram, face, extra, placeOf);
    return true;
  }

  private void update(double[][] gram, int[] face, double[] extra, int[] placeOf) {
    rowOf = new int[face.length];
    Arrays.fill(rowOf, -1);
    exact = true;
    for (int row = slots.length - 1; row >= 0; row--) {
      if (slots[row] >= 0 && placeOf[slots[row]] < 0) {
        remove(row);
      } else if (slots[row] >= 0) {
        rowOf[placeOf[slots[row]]] = row;
        exact &= extras[row] == extra[placeOf[slots[row]]];
      }
    }
    int size = slots.length;
    int[] grown = Arrays.copyOf(slots, size + face.length);
    extras = Arrays.copyOf(extras, grown.length);
    for (int k = 0; k < face.length; k++) {
      if (rowOf[k] < 0) {
        grown[size] = face[k];
        extras[size] = extra[k];
        rowOf[k] = size++;
      }
    }
    slots = Arrays.copyOf(grown, size);
    cholesky.append(
        size - cholesky.size(),
        (row, out, at) -> {
          double[] products = gram[grown[row]];
          for (int other = 0; other <= row; other++) {
            out[at + other] = grown[other] < 0 ? 0 : products[grown[other]];
          }
          out[at + row] += extras[row];
        });
  }

  /** Whether it has the present face's own diagonal, and not that of an earlier λ. */
  boolean exact() {
    return exact;
  }

  /** Takes a place out of the present face. */
  void drop(int place) {
    remove(rowOf[place]);
  }

  private void remove(int row) {
    cholesky.remove(row);
    slots[row] = -1;
  }

  /** The inverse times a vector over the face's places, with 0 at those that were dropped. */
  double[] solve(double[] vector) {
    double[] byRow = new double[slots.length];
    for (int k = 0; k < vector.length; k++) {
      byRow[rowOf[k]] = slots[rowOf[k]] < 0 ? 0 : vector[k];
    }
    cholesky.solve(byRow);
    return Vectors.pick(byRow, rowOf);
  }
}

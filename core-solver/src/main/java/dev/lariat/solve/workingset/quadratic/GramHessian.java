package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A Hessian read from the rows of a Gram matrix, in which column j has the slot slotOf[j]. */
public final class GramHessian implements Hessian {
  private final double[][] rows;
  private final int slots;
  private final int[] slotOf;
  private final Workers workers;
  private final @Nullable FaceFactor factor;
  private Cluster @Nullable [] clusters;

  GramHessian(
      double[][] rows, int slots, int[] slotOf, @Nullable FaceFactor factor, Workers workers) {
    this.rows = rows;
    this.slots = slots;
    this.slotOf = slotOf;
    this.workers = workers;
    this.factor = factor;
  }

  @Override
  public @Nullable GramHessian factored() {
    return factor == null ? null : this;
  }

  FaceFactor factor() {
    return Objects.requireNonNull(factor);
  }

  /**
   * Brings the factor to a face, to whose diagonal the penalty adds so much, unless that is too
   * dear.
   */
  boolean cover(int[] positions, double[] extra) {
    int[] face = new int[positions.length];
    Arrays.setAll(face, k -> slotOf[positions[k]]);
    return factor().cover(rows, face, extra);
  }

  private Linkage link() {
    int[] columnOf = new int[slots];
    double[] inverse = new double[slots];
    for (int j = 0; j < slotOf.length; j++) {
      columnOf[slotOf[j]] = j;
      inverse[slotOf[j]] = diagonal(j) > 0 ? 1 / Math.sqrt(diagonal(j)) : 0;
    }
    Linkage linkage = new Linkage(slotOf.length);
    for (int slot = 0; slot < slots; slot++) {
      if (inverse[slot] > 0) {
        link(slot, inverse, columnOf, linkage);
      }
    }
    return linkage;
  }

  private void link(int slot, double[] inverse, int[] columnOf, Linkage linkage) {
    double[] row = rows[slot];
    double least = Linkage.WEAKEST / inverse[slot];
    for (int other = 0; other < slot; other++) {
      double scaled = Math.abs(row[other]) * inverse[other];
      if (scaled >= least) {
        linkage.add(columnOf[slot], columnOf[other], scaled * inverse[slot]);
      }
    }
  }

  @Override
  public double[][] block(int[] members) {
    double[][] block = new double[members.length][members.length];
    for (int k = 0; k < members.length; k++) {
      for (int l = 0; l < members.length; l++) {
        block[k][l] = rows[slotOf[members[k]]][slotOf[members[l]]];
      }
    }
    return block;
  }

  @Override
  public double diagonal(int j) {
    return rows[slotOf[j]][slotOf[j]];
  }

  @Override
  public synchronized Cluster[] clusters() {
    if (clusters == null) {
      clusters =
          Arrays.stream(link().smallClusters())
              .map(members -> new Cluster(members, block(members)))
              .toArray(Cluster[]::new);
    }
    return clusters;
  }

  @Override
  public Displacement displacement() {
    double[] slopes = new double[slots];
    return new Displacement() {
      @Override
      public double slope(int j) {
        return slopes[slotOf[j]];
      }

      @Override
      public void move(int j, double amount) {
        addRow(slopes, amount, rows[slotOf[j]]);
      }

      @Override
      public void move(int[] positions, double[] amounts) {
        Vectors.add(slopes, 1, combination(positions, amounts));
      }
    };
  }

  @Override
  public Face face(int[] positions) {
    return vector -> {
      double[] sum = combination(positions, vector);
      double[] product = new double[positions.length];
      for (int k = 0; k < product.length; k++) {
        product[k] = sum[slotOf[positions[k]]];
      }
      return product;
    };
  }

  /** The rows of these columns times the factors, by slot. */
  private double[] combination(int[] positions, double[] factors) {
    int[] used = new int[positions.length];
    int count = 0;
    for (int k = 0; k < used.length; k++) {
      used[count] = k;
      count += factors[k] != 0 ? 1 : 0;
    }
    int all = count;
    double[][] sums = new double[(long) all * slots > 1 << 18 ? 2 : 1][slots];
    workers.run(
        sums.length,
        part -> {
          int at = all * part / sums.length;
          int end = all * (part + 1) / sums.length;
          for (; at < end - 1; at += 2) {
            int first = used[at];
            int second = used[at + 1];
            addRows(
                sums[part],
                factors[first],
                rows[slotOf[positions[first]]],
                factors[second],
                rows[slotOf[positions[second]]]);
          }
          if (at < end) {
            addRow(sums[part], factors[used[at]], rows[slotOf[positions[used[at]]]]);
          }
        });
    if (sums.length > 1) {
      Vectors.add(sums[0], 1, sums[1]);
    }
    return sums[0];
  }

  private static void addRows(
      double[] sum, double scale, double[] row, double otherScale, double[] other) {
    for (int slot = 0; slot < sum.length; slot++) {
      sum[slot] += scale * row[slot] + otherScale * other[slot];
    }
  }

  private static void addRow(double[] sum, double scale, double[] row) {
    for (int slot = 0; slot < sum.length; slot++) {
      sum[slot] += scale * row[slot];
    }
  }
}

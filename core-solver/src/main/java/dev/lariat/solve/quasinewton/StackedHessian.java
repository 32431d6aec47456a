package dev.lariat.solve.quasinewton;

import dev.lariat.base.Workers;
import dev.lariat.solve.workingset.quadratic.Cluster;
import dev.lariat.solve.workingset.quadratic.Hessian;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A block-diagonal matrix: one Hessian for each output, then one number for each intercept. */
final class StackedHessian implements Hessian {
  private final Hessian[] blocks;
  private final int[] starts;
  private final int[] outputOf;
  private final double[] diagonal;
  private final Cluster[] clusters;
  private final Workers workers;

  /** The blocks of outputs without variables are never read. */
  StackedHessian(Hessian[] blocks, int[] starts, double[] intercepts, Workers workers) {
    this.blocks = blocks;
    this.starts = starts;
    this.workers = workers;
    this.outputOf = new int[starts[blocks.length]];
    this.diagonal = new double[outputOf.length + intercepts.length];
    System.arraycopy(intercepts, 0, diagonal, outputOf.length, intercepts.length);
    List<Cluster> all = new ArrayList<>();
    for (int k = 0; k < blocks.length; k++) {
      int start = starts[k];
      for (int j = start; j < starts[k + 1]; j++) {
        outputOf[j] = k;
        diagonal[j] = blocks[k].diagonal(j - start);
      }
      for (Cluster cluster : start < starts[k + 1] ? blocks[k].clusters() : new Cluster[0]) {
        int[] members = Arrays.stream(cluster.members()).map(j -> start + j).toArray();
        all.add(new Cluster(members, cluster.block()));
      }
    }
    this.clusters = all.toArray(new Cluster[0]);
  }

  @Override
  public double diagonal(int j) {
    return diagonal[j];
  }

  @Override
  public Cluster[] clusters() {
    return clusters;
  }

  @Override
  public Displacement displacement() {
    Displacement[] parts = new Displacement[blocks.length];
    for (int k = 0; k < parts.length; k++) {
      if (starts[k] < starts[k + 1]) {
        parts[k] = blocks[k].displacement();
      }
    }
    double[] shifts = new double[diagonal.length - outputOf.length];
    return new Displacement() {
      @Override
      public double slope(int j) {
        return j < outputOf.length
            ? parts[outputOf[j]].slope(j - starts[outputOf[j]])
            : diagonal[j] * shifts[j - outputOf.length];
      }

      @Override
      public void move(int j, double amount) {
        if (j < outputOf.length) {
          parts[outputOf[j]].move(j - starts[outputOf[j]], amount);
        } else {
          shifts[j - outputOf.length] += amount;
        }
      }
    };
  }

  @Override
  public Face face(int[] positions) {
    int[] cuts = new int[starts.length];
    for (int k = 0; k < cuts.length; k++) {
      int found = Arrays.binarySearch(positions, starts[k]);
      cuts[k] = found < 0 ? -found - 1 : found;
    }
    Face[] parts = new Face[blocks.length];
    workers.run(
        parts.length,
        k -> {
          if (cuts[k] < cuts[k + 1]) {
            int[] own =
                Arrays.stream(positions, cuts[k], cuts[k + 1]).map(j -> j - starts[k]).toArray();
            parts[k] = blocks[k].face(own);
          }
        });
    return vector -> {
      double[] product = new double[vector.length];
      workers.run(
          parts.length,
          k -> {
            if (cuts[k] < cuts[k + 1]) {
              double[] part = parts[k].times(Arrays.copyOfRange(vector, cuts[k], cuts[k + 1]));
              System.arraycopy(part, 0, product, cuts[k], part.length);
            }
          });
      for (int at = cuts[blocks.length]; at < product.length; at++) {
        product[at] = diagonal[positions[at]] * vector[at];
      }
      return product;
    };
  }
}

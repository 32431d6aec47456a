package dev.lariat.solve.workingset.rows;

import java.util.Arrays;
import java.util.List;

/**
 * The metric's exact blocks on clusters of {@link NearCopies}.
 *
 * @param members each cluster's positions in the working set, ascending
 * @param blocks the symmetric matrix of each
 */
record SmallBlocks(int[][] members, double[][][] blocks) {
  /** Larger clusters were no better on nested one-hot fields. */
  static final int MOST = 4;

  /** The room for one cluster's packed triangle in a vector of sums. */
  static final int CELLS = MOST * (MOST + 1) / 2;

  static final SmallBlocks NONE = new SmallBlocks(new int[0][], new double[0][][]);

  /** From the triangles that begin at {@code origin}, with this diagonal times {@code raise}. */
  static SmallBlocks of(
      List<int[]> clusters, double[] sums, int origin, double[] diagonal, double raise) {
    double[][][] blocks = new double[clusters.size()][][];
    for (int c = 0; c < blocks.length; c++) {
      int[] own = clusters.get(c);
      blocks[c] = new double[own.length][own.length];
      for (int a = 0; a < own.length; a++) {
        blocks[c][a][a] = raise * diagonal[own[a]];
        for (int b = 0; b < a; b++) {
          blocks[c][a][b] = sums[origin + CELLS * c + TileGram.rowStart(a) + b];
          blocks[c][b][a] = blocks[c][a][b];
        }
      }
    }
    return new SmallBlocks(clusters.toArray(new int[0][]), blocks);
  }

  /** The same blocks, given each column's new position. */
  SmallBlocks moved(int[] positions) {
    int[][] moved = new int[members.length][];
    Arrays.setAll(moved, c -> Arrays.stream(members[c]).map(j -> positions[j]).toArray());
    return new SmallBlocks(moved, blocks);
  }

  /** One member's share of vᵀBv without B's diagonal, with B its cluster's block. */
  double coupling(int cluster, int member, double[] vector) {
    int[] own = members[cluster];
    int a = Arrays.binarySearch(own, member);
    double sum = 0;
    for (int b = 0; b < own.length; b++) {
      sum += b == a ? 0 : vector[member] * blocks[cluster][a][b] * vector[own[b]];
    }
    return sum;
  }

  /** Writes the members' entries of the blocks' product with the vector. */
  void times(double[] vector, double[] product) {
    for (int c = 0; c < members.length; c++) {
      int[] own = members[c];
      for (int a = 0; a < own.length; a++) {
        double sum = 0;
        for (int b = 0; b < own.length; b++) {
          sum += blocks[c][a][b] * vector[own[b]];
        }
        product[own[a]] = sum;
      }
    }
  }

  /** Writes the members' entries of the solution. */
  void solve(double[] vector, double[] solution) {
    Elimination system = new Elimination();
    for (int c = 0; c < members.length; c++) {
      int[] own = members[c];
      for (int a = 0; a < own.length; a++) {
        system.chosen[a] = a;
        system.right[a] = vector[own[a]];
      }
      system.solve(blocks[c], own.length);
      for (int a = 0; a < own.length; a++) {
        solution[own[a]] = system.right[a];
      }
    }
  }

  /** Solves a system on some rows and columns of a block, in buffers that serve many. */
  static final class Elimination {
    final int[] chosen = new int[MOST];

    /** The right-hand side, and afterwards the solution, in the order of the chosen. */
    final double[] right = new double[MOST];

    private final double[][] work = new double[MOST][MOST];

    void solve(double[][] block, int size) {
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size; b++) {
          work[a][b] = block[chosen[a]][chosen[b]];
        }
      }
      for (int pivot = 0; pivot < size; pivot++) {
        for (int a = pivot + 1; a < size; a++) {
          double factor = work[a][pivot] / work[pivot][pivot];
          for (int b = pivot + 1; b < size; b++) {
            work[a][b] -= factor * work[pivot][b];
          }
          right[a] -= factor * right[pivot];
        }
      }
      for (int a = size - 1; a >= 0; a--) {
        for (int b = a + 1; b < size; b++) {
          right[a] -= work[a][b] * right[b];
        }
        right[a] /= work[a][a];
      }
    }
  }
}

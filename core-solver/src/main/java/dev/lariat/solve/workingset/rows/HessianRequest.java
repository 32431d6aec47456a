package dev.lariat.solve.workingset.rows;

import java.io.Serializable;

/**
 * The parts of the Hessian at x that a round is to sum. They come back in one vector: the diagonal,
 * the clusters' triangles, and the head's triangle.
 *
 * @param floor each row's curvature is raised by this times its weight
 * @param head its columns in the order of its triangle
 * @param share the share of each tile's rows that enters the head's triangle
 */
record HessianRequest(double[] x, double floor, int[][] clusters, int[] head, double share)
    implements Serializable {
  int clustersOrigin() {
    return x.length;
  }

  int headOrigin() {
    return x.length + SmallBlocks.CELLS * clusters.length;
  }

  int length() {
    return headOrigin() + TileGram.rowStart(head.length);
  }

  long bytes() {
    return (long) Double.BYTES * x.length
        + (long) Integer.BYTES * (head.length + SmallBlocks.MOST * clusters.length);
  }
}

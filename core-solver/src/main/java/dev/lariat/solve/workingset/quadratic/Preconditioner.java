package dev.lariat.solve.workingset.quadratic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The inverse of a face's diagonal blocks: those of clusters and groups, and else single entries.
 */
final class Preconditioner {
  /** A larger block would cost more to make and factor than the iterations that it saves. */
  static final int MOST_MEMBERS = 128;

  private record Block(int[] places, SmallCholesky factor) {}

  private final List<Block> blocks = new ArrayList<>();
  private final double[] diagonal;

  /** The extra is what the penalty adds to each entry of the diagonal, which includes it. */
  Preconditioner(
      List<Cluster> clusters, int columns, int[] positions, double[] diagonal, double[] extra) {
    this.diagonal = diagonal;
    int[] placeOf = new int[columns];
    Arrays.fill(placeOf, -1);
    for (int k = 0; k < positions.length; k++) {
      placeOf[positions[k]] = k;
    }
    int[] chosen = new int[MOST_MEMBERS];
    int[] places = new int[MOST_MEMBERS];
    for (Cluster cluster : clusters) {
      int count = 0;
      for (int k = 0; k < cluster.members().length; k++) {
        chosen[count] = k;
        places[count] = placeOf[cluster.members()[k]];
        count += places[count] >= 0 ? 1 : 0;
      }
      if (count > 1) {
        blocks.add(
            new Block(
                Arrays.copyOf(places, count),
                cluster.factor(f -> extra[places[f]], chosen, count)));
      }
    }
  }

  double[] solve(double[] vector) {
    double[] solution = new double[vector.length];
    for (int k = 0; k < solution.length; k++) {
      solution[k] = vector[k] / diagonal[k];
    }
    double[] part = new double[MOST_MEMBERS];
    for (Block block : blocks) {
      int[] places = block.places();
      for (int k = 0; k < places.length; k++) {
        part[k] = vector[places[k]];
      }
      block.factor().solve(part);
      for (int k = 0; k < places.length; k++) {
        solution[places[k]] = part[k];
      }
    }
    return solution;
  }
}

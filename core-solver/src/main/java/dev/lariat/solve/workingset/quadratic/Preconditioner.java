package dev.lariat.solve.workingset.quadratic;

import dev.lariat.objective.penalty.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The inverse of a face's diagonal blocks: those of the clusters, and else single entries. */
final class Preconditioner {
  private record Block(int[] places, SmallCholesky factor) {}

  private final List<Block> blocks = new ArrayList<>();
  private final double[] diagonal;

  Preconditioner(Cluster[] clusters, Penalty penalty, int[] positions, double[] diagonal) {
    this.diagonal = diagonal;
    int[] placeOf = new int[penalty.size()];
    Arrays.fill(placeOf, -1);
    for (int k = 0; k < positions.length; k++) {
      placeOf[positions[k]] = k;
    }
    int[] chosen = new int[Cluster.MOST];
    int[] places = new int[Cluster.MOST];
    for (Cluster cluster : clusters) {
      int count = 0;
      for (int k = 0; k < cluster.members().length; k++) {
        chosen[count] = k;
        places[count] = placeOf[cluster.members()[k]];
        count += places[count] >= 0 ? 1 : 0;
      }
      if (count > 1) {
        blocks.add(new Block(Arrays.copyOf(places, count), cluster.factor(penalty, chosen, count)));
      }
    }
  }

  double[] solve(double[] vector) {
    double[] solution = new double[vector.length];
    for (int k = 0; k < solution.length; k++) {
      solution[k] = vector[k] / diagonal[k];
    }
    double[] part = new double[Cluster.MOST];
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

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The families along which the metric lets the columns move, with the curvature R of each. */
record FamilyMetric(Families families, double[] curvatures) {
  static final FamilyMetric NONE = new FamilyMetric(Families.NONE, new double[0]);

  /** A row lies in the rests of several families, and their steps add up there. */
  private static final double CAUTION = 3;

  /** Flatter families that cross each other would make the {@link FamilyStep} too rough. */
  private static final double LEAST_REST = 2e-3;

  /** A direction is left to the blocks if they give it at most this many times its R. */
  private static final double SOFT = 2;

  /**
   * Leaves out the directions that the blocks know to be flat. A block's step would undo the {@link
   * FamilyStep} there, which sees only the diagonal, and the line search would then fail.
   */
  static FamilyMetric of(
      Families all, HeadBlock head, SmallBlocks clusters, double[] diagonal, Penalty penalty) {
    int[] clusterOf = new int[diagonal.length];
    Arrays.fill(clusterOf, -1);
    for (int c = 0; c < clusters.members().length; c++) {
      for (int j : clusters.members()[c]) {
        clusterOf[j] = c;
      }
    }
    double[] direction = new double[diagonal.length];
    double[] curvatures = new double[all.count()];
    for (int f = 0; f < curvatures.length; f++) {
      int[] members = Arrays.copyOfRange(all.members(), all.starts()[f], all.starts()[f + 1]);
      double curvature = CAUTION * Math.max(LEAST_REST, all.rests()[f]) * diagonal[members[0]];
      double alone = 0;
      for (int k = 0; k < members.length; k++) {
        double weight = all.weights()[all.starts()[f] + k];
        direction[members[k]] = weight;
        curvature += weight * weight * penalty.l2(members[k]);
        alone += weight * weight * diagonal[members[k]];
      }
      double inBlocks = alone + head.coupling(members, direction);
      for (int j : members) {
        inBlocks += clusterOf[j] < 0 ? 0 : clusters.coupling(clusterOf[j], j, direction);
      }
      Arrays.stream(members).forEach(j -> direction[j] = 0);
      curvatures[f] = inBlocks > Math.min(SOFT * curvature, alone / 2) ? curvature : 0;
    }
    int[] kept = IntStream.range(0, curvatures.length).filter(f -> curvatures[f] > 0).toArray();
    return new FamilyMetric(all.only(kept), Vectors.pick(curvatures, kept));
  }

  int count() {
    return curvatures.length;
  }

  /** The same, given each column's new position. */
  FamilyMetric moved(int[] positions) {
    return new FamilyMetric(families.moved(positions), curvatures);
  }
}

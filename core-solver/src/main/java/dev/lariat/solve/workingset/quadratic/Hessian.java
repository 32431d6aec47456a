package dev.lariat.solve.workingset.quadratic;

import org.jspecify.annotations.Nullable;

/** H = AᵀDA for some columns A and row curvatures D, with A centred if there is an intercept. */
public interface Hessian {
  /** A displacement d, which starts at 0, with what it takes to read H·d. */
  interface Displacement {
    /** (H·d)ⱼ. */
    double slope(int j);

    /** Adds the amount to dⱼ. */
    void move(int j, double amount);

    /** The same for several columns. */
    default void move(int[] positions, double[] amounts) {
      for (int k = 0; k < positions.length; k++) {
        if (amounts[k] != 0) {
          move(positions[k], amounts[k]);
        }
      }
    }
  }

  /** A principal submatrix of H. */
  interface Face {
    double[] times(double[] vector);
  }

  /** The Gram matrix that this Hessian is, or nearly is, if it keeps a factor of its faces. */
  default @Nullable GramHessian factored() {
    return null;
  }

  /** The dense submatrix of a group's columns, or null if that is not to be had cheaply. */
  default double @Nullable [][] block(int[] members) {
    return null;
  }

  double diagonal(int j);

  /** Disjoint sets of a few columns each that hold the strong correlations. */
  Cluster[] clusters();

  Displacement displacement();

  /** The submatrix of the ascending positions. */
  Face face(int[] positions);
}

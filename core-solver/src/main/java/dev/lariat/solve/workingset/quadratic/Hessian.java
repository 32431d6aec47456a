package dev.lariat.solve.workingset.quadratic;

/** H = AᵀDA for some columns A and row curvatures D, with A centred if there is an intercept. */
public interface Hessian {
  /** A displacement d, which starts at 0, with what it takes to read H·d. */
  interface Displacement {
    /** (H·d)ⱼ. */
    double slope(int j);

    /** Adds the amount to dⱼ. */
    void move(int j, double amount);
  }

  /** A principal submatrix of H. */
  interface Face {
    double[] times(double[] vector);
  }

  double diagonal(int j);

  /** Disjoint sets of a few columns each that hold the strong correlations. */
  Cluster[] clusters();

  Displacement displacement();

  /** The submatrix of the ascending positions. */
  Face face(int[] positions);
}

package dev.lariat.solve.quasinewton;

import dev.lariat.objective.penalty.Concavity;
import dev.lariat.objective.penalty.Penalty;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What is minimised: the penalty at λ, with its L1 terms made concave or left as they are. */
record Criterion(double lambda, @Nullable Concavity concavity) implements Serializable {
  /** Whether duality bounds the distance to the optimum. If not, the derivatives decide. */
  boolean hasGap() {
    return lambda > 0 && concavity == null;
  }

  double value(Penalty lasso, double[] x) {
    return concavity == null ? lasso.value(x) : concavity.value(lasso, x);
  }

  /** The convex penalty that a step from x minimises. */
  Penalty tangent(Penalty lasso, double[] x) {
    return concavity == null ? lasso : concavity.tangent(lasso, x);
  }
}

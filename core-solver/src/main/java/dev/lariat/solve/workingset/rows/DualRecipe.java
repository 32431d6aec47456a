package dev.lariat.solve.workingset.rows;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How a task makes its rows' part of a dual point θ, which is thus never stored. It takes the
 * loss's slopes at x, adds D·A·{@code direction} with D the curvatures there, and scales by sign.
 *
 * @param positiveShare the factor on the entries above 0. Shrinking one sign makes Σθ = 0 without
 *     leaving any conjugate's domain, which a shift of the intercept can do
 */
record DualRecipe(
    double[] x, double @Nullable [] direction, double positiveShare, double negativeShare)
    implements Serializable {
  long bytes() {
    return (long) Double.BYTES * x.length * (direction == null ? 1 : 2);
  }
}

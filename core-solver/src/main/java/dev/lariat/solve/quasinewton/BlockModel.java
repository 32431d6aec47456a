package dev.lariat.solve.quasinewton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.solve.workingset.quadratic.Hessian;
import dev.lariat.solve.workingset.quadratic.Hessians;
import java.util.Arrays;

/**
 * The matrix of a step's quadratic model: AᵀDₖA for each output k, on centred columns where a shift
 * of the scores is free. Its coordinates are the coefficients, and for each intercept the shift of
 * the mean score. In these the intercepts are uncoupled from the coefficients.
 *
 * @param means the columns' means under their output's curvature, or 0
 */
record BlockModel(Hessian hessian, Stacked means, int intercepts) {

  /**
   * The model for the row curvatures Dₖ. It is void once the makers are used again.
   *
   * @param grouped whether a feature's outputs are updated together
   */
  static BlockModel of(
      StackedColumns columns,
      double[][] curvature,
      Hessians[] makers,
      boolean intercepts,
      boolean grouped,
      Workers workers) {
    boolean shared = grouped && SharedHessian.suits(columns);
    Hessian[] blocks = new Hessian[makers.length];
    double[] totals = new double[intercepts ? makers.length : 0];
    double[] means = new double[columns.variables().size()];
    columns.forEachOutput(
        workers,
        (k, own) -> {
          if (shared) {
            makers[k].forget();
          } else if (columns.byOutput().get(k).columns() > 0) {
            blocks[k] = makers[k].of(columns.byOutput().get(k), curvature[k]);
          }
          if (intercepts) {
            totals[k] = Vectors.sum(curvature[k]);
            double[] sums = columns.byOutput().get(k).dots(curvature[k], own);
            for (int j = 0; j < sums.length; j++) {
              means[columns.start(k) + j] = sums[j] / totals[k];
            }
          }
        });
    if (blocks.length == 1 && !intercepts && means.length > 0) {
      return new BlockModel(blocks[0], columns.variables().with(means), 0);
    }
    boolean large = blocks.length > 1 && means.length > 400;
    Hessian hessian =
        shared
            ? new StackedHessian(
                new Hessian[] {
                  new SharedHessian(columns.byOutput().get(0), curvature, intercepts, workers)
                },
                new int[] {0, means.length},
                totals,
                Workers.SERIAL)
            : new StackedHessian(
                blocks, columns.variables().starts(), totals, large ? workers : Workers.SERIAL);
    return new BlockModel(hessian, columns.variables().with(means), totals.length);
  }

  /** The gradient in the model's coordinates, from that of the coefficients and the intercepts. */
  double[] gradient(double[] ofCoefficients, double[] ofIntercepts) {
    double[] gradient = Arrays.copyOf(ofCoefficients, means.size() + intercepts);
    for (int k = 0; k < intercepts; k++) {
      for (int j = means.starts()[k]; j < means.starts()[k + 1]; j++) {
        gradient[j] -= means.values()[j] * ofIntercepts[k];
      }
      gradient[means.size() + k] = ofIntercepts[k];
    }
    return gradient;
  }

  /** How a step in the model's coordinates moves each output's intercept. */
  double[] shifts(double[] step) {
    double[] shifts = new double[means.outputs()];
    for (int k = 0; k < intercepts; k++) {
      shifts[k] =
          step[means.size() + k] - Vectors.dot(means.part(means.values(), k), means.part(step, k));
    }
    return shifts;
  }
}

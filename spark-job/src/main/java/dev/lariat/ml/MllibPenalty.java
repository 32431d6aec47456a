package dev.lariat.ml;

import dev.lariat.objective.loss.Targets;

/**
 * MLlib's penalty in Lariat's terms.
 *
 * <p>MLlib's is regParam Σⱼ [α|sⱼxⱼ| + (1 − α)(sⱼxⱼ)²/(2d)]. For least squares d is the label's
 * standard deviation, else 1. Its normal-equation solver takes population deviations, as Lariat
 * does; all others take those of a sample, whose variances are W²/(W² − Σwᵢ²) times as large.
 */
record MllibPenalty(double lambdaPerRegParam, double l1Ratio) {
  /** Up to this width MLlib's "auto" solves least squares by the normal equations. */
  private static final int NORMAL_WIDTH = 4096;

  /** For a problem that MLlib does not have, the command line's penalty. */
  static MllibPenalty plain(LariatParams params) {
    return new MllibPenalty(1, params.getElasticNetParam());
  }

  static boolean solvesNormalEquations(String solver, int width) {
    return solver.equals("normal") || (solver.equals("auto") && width <= NORMAL_WIDTH);
  }

  static MllibPenalty logistic(LariatParams params, Targets targets) {
    return of(params, sampleFactor(targets), 1);
  }

  static MllibPenalty squared(LariatParams params, Targets targets, String solver, int width) {
    double factor = solvesNormalEquations(solver, width) ? 1 : sampleFactor(targets);
    return of(params, factor, labelDeviation(targets) * Math.sqrt(factor));
  }

  private static MllibPenalty of(LariatParams params, double varianceFactor, double divisor) {
    double factor = params.getStandardization() ? varianceFactor : 1;
    double l1 = params.getElasticNetParam() * Math.sqrt(factor);
    double l2 = (1 - params.getElasticNetParam()) * factor / divisor;
    return new MllibPenalty(l1 + l2, l1 / (l1 + l2));
  }

  private static double sampleFactor(Targets targets) {
    double total = totalWeight(targets);
    double squares = 0;
    for (int row = 0; row < targets.rows(); row++) {
      double share = targets.weight(row) / total;
      squares += share * share;
    }
    return squares < 1 ? 1 / (1 - squares) : 1;
  }

  /** For a constant label, where MLlib has no penalised model, its size or 1. */
  private static double labelDeviation(Targets targets) {
    int first = 0;
    while (targets.weight(first) == 0) {
      first++;
    }
    double pivot = targets.labels()[first];
    double total = totalWeight(targets);
    double shift = 0;
    for (int row = 0; row < targets.rows(); row++) {
      shift += targets.weight(row) / total * (targets.labels()[row] - pivot);
    }
    double variance = 0;
    for (int row = 0; row < targets.rows(); row++) {
      double distance = targets.labels()[row] - pivot - shift;
      variance += targets.weight(row) / total * distance * distance;
    }
    if (variance > 0) {
      return Math.sqrt(variance);
    }
    return pivot != 0 ? Math.abs(pivot) : 1;
  }

  private static double totalWeight(Targets targets) {
    double total = 0;
    for (int row = 0; row < targets.rows(); row++) {
      total += targets.weight(row);
    }
    return total;
  }
}

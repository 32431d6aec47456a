package dev.lariat.objective.loss;

/** (y − z)²/2. */
public record SquaredLoss() implements Loss {

  @Override
  public String name() {
    return "squared";
  }

  @Override
  public boolean quadratic() {
    return true;
  }

  @Override
  public double value(double y, double z) {
    return (y - z) * (y - z) / 2;
  }

  @Override
  public double derivative(double y, double z) {
    return z - y;
  }

  @Override
  public double curvature(double y, double z) {
    return 1;
  }

  /** Leaves the curvatures alone, since they are the weights. */
  @Override
  public double expand(double[] y, double[] z, double[] w, int from, int to, double[] curvatures) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      double miss = w[i] == 0 ? 0 : z[i] - y[i];
      z[i] = w[i] * miss;
      sum += z[i] * miss;
    }
    return sum / 2;
  }

  @Override
  public double smoothness() {
    return 1;
  }

  @Override
  public double fenchelGap(double y, double z, double u) {
    double miss = z - y - u;
    return miss * miss / 2;
  }
}

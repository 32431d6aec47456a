package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A sum over rows as a joint loss with one output. An evaluation's extra is its curvature. */
record SeparableLoss(MeanLoss loss) implements JointLoss {
  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public double[] weights() {
    return loss.weights();
  }

  @Override
  public double[] nullIntercepts() {
    return new double[] {loss.nullIntercept()};
  }

  @Override
  public Evaluation evaluate(double[][] scores, @Nullable Evaluation spare) {
    Expansion at = loss.expand(scores[0]);
    return new Evaluation(
        scores,
        at.value(),
        new double[][] {at.slopes()},
        new double[] {Vectors.sum(at.slopes())},
        at.curvature());
  }

  @Override
  public double[] curvature(Evaluation at, int output, double damping) {
    if (loss.quadratic()) {
      return at.extra();
    }
    double smoothness = loss.loss().smoothness();
    double typical = Double.isFinite(smoothness) ? smoothness : Vectors.sum(at.extra());
    double[] curvature = at.extra().clone();
    Vectors.raise(curvature, damping * typical, loss.weights());
    return curvature;
  }

  @Override
  public double[][] hessianTimes(Evaluation at, double[][] direction) {
    double[] product = new double[loss.rows()];
    Arrays.setAll(product, i -> at.extra()[i] * direction[0][i]);
    return new double[][] {product};
  }

  @Override
  public double[][] balanced(Evaluation at) {
    Expansion best = loss.atBestShift(loss.expand(at.scores()[0]));
    double total = Vectors.sum(best.curvature());
    double step = total > 0 ? -Vectors.sum(best.slopes()) / total : 0;
    return new double[][] {Vectors.plus(best.slopes(), step, best.curvature())};
  }

  @Override
  public double fenchelGap(Evaluation at, double[][] dual, double scale) {
    return loss.fenchelGap(at.scores()[0], dual[0], scale);
  }
}

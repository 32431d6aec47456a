package dev.lariat.solve.workingset.newton;

import dev.lariat.base.matrix.Vectors;
import dev.lariat.objective.loss.Expansion;
import dev.lariat.objective.loss.MeanLoss;
import org.jspecify.annotations.Nullable;

/**
 * The row curvatures of a Newton model. A loss that is flat or straight in places gives rows none,
 * so each gets at least a floor, which falls while full steps succeed and rises when they fail.
 */
public final class Damping {
  private static final double LEAST = 1e-14;

  /** How much of a remembered curvature outlasts a step. */
  private static final double FADE = 0.97;

  private final MeanLoss loss;
  private double floor = 1e-3;
  private double @Nullable [] met;
  private double fading;

  public Damping(MeanLoss loss) {
    this.loss = loss;
  }

  /** The curvatures to use. The caller must not change the array. */
  public double[] curvature(Expansion at) {
    if (loss.quadratic()) {
      return at.curvature();
    }
    double smoothness = loss.loss().smoothness();
    double least = floor * (Double.isFinite(smoothness) ? smoothness : Vectors.sum(at.curvature()));
    double[] curvature = at.curvature().clone();
    Vectors.raise(curvature, least, loss.weights());
    if (met != null) {
      Vectors.raise(curvature, fading, met);
    }
    return curvature;
  }

  /**
   * By what share the curvatures have changed since a Hessian was made from the old ones, a common
   * factor aside.
   */
  public static double drift(double[] old, double[] now) {
    if (old == now) {
      return 0;
    }
    double total = Vectors.sum(now);
    double scale = total / Vectors.sum(old);
    double change = 0;
    for (int i = 0; i < now.length; i++) {
      change += Math.abs(now[i] - scale * old[i]);
    }
    return change / total;
  }

  /** Remembers for a while the mean curvature that each row met on a step that failed. */
  public void failed(Expansion start, double[] to) {
    if (loss.quadratic()) {
      return;
    }
    double[] secants = Vectors.plus(loss.gradient(to), -1, start.slopes());
    double[] from = start.scores();
    double[] current = curvature(start);
    for (int i = 0; i < secants.length; i++) {
      double secant = secants[i] / (to[i] - from[i]);
      double most =
          Double.isFinite(loss.loss().smoothness())
              ? loss.loss().smoothness() * loss.weights()[i]
              : 4 * current[i];
      secants[i] = secant > current[i] ? Math.min(2 * secant, most) : current[i];
    }
    met = secants;
    fading = 1;
  }

  /** Learns from the share of the last step that could be taken. */
  public void adapt(double length) {
    fading *= FADE;
    floor = length >= 1 ? Math.max(LEAST, floor / 4) : Math.min(1, floor * Math.min(4, 1 / length));
  }
}

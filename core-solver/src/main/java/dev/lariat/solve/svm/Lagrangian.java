package dev.lariat.solve.svm;

import dev.lariat.engine.Shared;
import java.io.Serializable;

/**
 * The function that the dual methods maximise over 0 ≤ α ≤ 1:
 *
 * <pre>Σ cᵢ(marginᵢ αᵢ − γαᵢ²/2) − ridge Σ hⱼ*(vⱼ / ridge) − centre · s − stiffness · s²/2</pre>
 *
 * <p>Its first two terms are D in Section 3 of Lin, Lu and Xiao. An intercept adds the constraint
 * that the imbalance s is 0. The last two terms enforce it by the method of multipliers, so that
 * every αᵢ can still move alone. Without an intercept they vanish.
 *
 * @param ridge λ(1 − l1Ratio)
 * @param linear whether the regulariser is plain ridge
 */
record Lagrangian(
    Shared<RowTerms> rows,
    Shared<Regulariser> regulariser,
    boolean linear,
    double ridge,
    double centre,
    double stiffness)
    implements Serializable {

  Lagrangian withCentre(double value) {
    return new Lagrangian(rows, regulariser, linear, ridge, value, stiffness);
  }

  /** The intercept that belongs to a shared vector. */
  double intercept(double[] shared) {
    return centre + stiffness * shared[shared.length - 1];
  }

  /** The coefficients of the scaled features that belong to a shared vector, then the intercept. */
  double[] model(double[] shared) {
    Regulariser penalty = regulariser.get();
    double[] model = new double[shared.length];
    for (int j = 0; j < model.length - 1; j++) {
      model[j] = linear ? shared[j] / ridge : penalty.primal(j, shared[j] / ridge);
    }
    model[model.length - 1] = intercept(shared);
    return model;
  }

  /** The square of (left − scale · right) in the norm that bounds the curvature in v. */
  double squaredDistance(double[] left, double scale, double[] right) {
    int last = left.length - 1;
    double sum = 0;
    for (int j = 0; j < last; j++) {
      double difference = left[j] - scale * right[j];
      sum += difference * difference;
    }
    double imbalance = left[last] - scale * right[last];
    return sum / ridge + stiffness * imbalance * imbalance;
  }

  /** How much the terms in v cost more after a change, to the precision of the change itself. */
  double cost(double[] shared, double[] change) {
    Regulariser penalty = regulariser.get();
    int last = shared.length - 1;
    double cost = change[last] * (intercept(shared) + stiffness * change[last] / 2);
    for (int j = 0; j < last; j++) {
      double before = shared[j] / ridge;
      double after = (shared[j] + change[j]) / ridge;
      if (linear) {
        cost += change[j] * (before + after) / 2;
      } else {
        double u = penalty.primal(j, after);
        cost += change[j] * u - ridge * penalty.fenchelGap(j, u, before);
      }
    }
    return cost;
  }
}

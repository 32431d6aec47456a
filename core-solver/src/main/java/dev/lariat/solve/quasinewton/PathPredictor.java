package dev.lariat.solve.quasinewton;

import dev.lariat.base.matrix.Vectors;
import org.jspecify.annotations.Nullable;

/** Guesses the solution at a path's next λ from the two before, linearly in log λ. */
final class PathPredictor {
  private @Nullable Stacked earlier;
  private double[] earlierIntercepts = new double[0];
  private double earlierLambda;

  /** Takes the solution at one λ. A coefficient that would cross 0 stops there. */
  SecantFinish.@Nullable Guess next(Stacked x, double[] intercepts, double lambda, double next) {
    SecantFinish.Guess guess = null;
    if (earlier != null && earlierLambda > lambda) {
      double ratio = Math.min(2, Math.log(lambda / next) / Math.log(earlierLambda / lambda));
      double[] ahead = Vectors.extrapolate(x.values(), ratio, x.filledFrom(earlier).values());
      for (int j = 0; j < ahead.length; j++) {
        ahead[j] = ahead[j] * Math.signum(x.values()[j]) > 0 ? ahead[j] : 0;
      }
      guess =
          new SecantFinish.Guess(ahead, Vectors.extrapolate(intercepts, ratio, earlierIntercepts));
    }
    earlier = x;
    earlierIntercepts = intercepts;
    earlierLambda = lambda;
    return guess;
  }
}

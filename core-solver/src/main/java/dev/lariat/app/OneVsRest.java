package dev.lariat.app;

import dev.lariat.objective.loss.Targets;
import java.util.Arrays;

/**
 * Many classes by one binary model each, all at the same λ: the class against all the others. A row
 * belongs to the class whose model scores it highest.
 */
public final class OneVsRest {
  private OneVsRest() {}

  /** Turns labels that are classes' positions into +1 for one class and −1 for the rest. */
  public static Targets targets(Targets classes, int positive) {
    double[] labels =
        Arrays.stream(classes.labels()).map(label -> label == positive ? 1 : -1).toArray();
    return new Targets(labels, classes.weights(), classes.offsets());
  }

  /** The position of the highest of one row's scores; the first, where several are equal. */
  public static int winner(double[] scores) {
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      if (scores[k] > scores[best]) {
        best = k;
      }
    }
    return best;
  }

  /** The logistic models' probabilities for one row, divided by their sum. */
  public static double[] probabilities(double[] scores) {
    // In logarithms, since every one of them may underflow.
    double top = logProbability(scores[winner(scores)]);
    double[] shares = Arrays.stream(scores).map(z -> Math.exp(logProbability(z) - top)).toArray();
    double sum = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / sum).toArray();
  }

  private static double logProbability(double z) {
    return Math.min(z, 0) - Math.log1p(Math.exp(-Math.abs(z)));
  }
}

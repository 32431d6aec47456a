package dev.lariat.objective.loss;

import java.util.Arrays;

/** How scores become predictions. */
public enum Link {
  IDENTITY,
  LOG,

  /** Only the sign of a score counts, or which class has the highest. */
  SIGN,
  LOGIT,
  SOFTMAX;

  /** The expected label at a score. For the logit that is the probability of the class +1. */
  public double mean(double score) {
    return switch (this) {
      case LOG -> Math.exp(score);
      case LOGIT -> 1 / (1 + Math.exp(-score));
      default -> score;
    };
  }

  /** The inverse of {@link #mean}. */
  public double score(double mean) {
    return switch (this) {
      case LOG -> Math.log(mean);
      case LOGIT -> Math.log(mean / (1 - mean));
      default -> mean;
    };
  }

  public boolean hasProbabilities() {
    return this == LOGIT || this == SOFTMAX;
  }

  /**
   * The classes' probabilities from one row's scores. A single score stands for two classes. Under
   * the logit, several are those of one-vs-rest models, whose probabilities are scaled to sum to 1.
   */
  public double[] probabilities(double... scores) {
    if (scores.length == 1) {
      return new double[] {LOGIT.mean(-scores[0]), LOGIT.mean(scores[0])};
    }
    // In logarithms, since every one of them may underflow.
    double top = logShare(scores[winner(scores)]);
    double[] shares = Arrays.stream(scores).map(z -> Math.exp(logShare(z) - top)).toArray();
    double sum = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / sum).toArray();
  }

  /** The position of the predicted class. Of equals it is the first, so a score of 0 gives 0. */
  public static int winner(double... scores) {
    int best = scores.length == 1 && scores[0] > 0 ? 1 : 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return best;
  }

  private double logShare(double z) {
    return this == SOFTMAX ? z : Math.min(z, 0) - Math.log1p(Math.exp(-Math.abs(z)));
  }
}

package dev.lariat.ml;

import java.io.Serializable;
import java.util.List;

/**
 * How a model was fitted, and how far at most it is from the optimum. It is saved with the model.
 */
public sealed interface LariatSummary extends Serializable permits TrainingSummary {
  /** One exchange between the driver and the partitions. */
  sealed interface Round extends Serializable permits TrainingSummary.Line {
    long number();

    String phase();

    /** Since the solver began. */
    double seconds();

    double objective();

    /** NaN where this round did not compute it. */
    double gap();

    long nonzeros();
  }

  /** The weighted mean loss plus the penalty. */
  double objective();

  /** A bound on objective − optimum; NaN where {@code regParam} is 0, which has none. */
  double gap();

  /** Whether the tolerance was met. */
  boolean converged();

  /** A line for each round. */
  List<Round> trace();

  default double relativeGap() {
    return gap() == 0 ? 0 : gap() / objective();
  }

  /** The number of rounds, under MLlib's name. */
  default int totalIterations() {
    return trace().size();
  }

  /** The objective after each round that knew it, under MLlib's name. */
  default double[] objectiveHistory() {
    return trace().stream().mapToDouble(Round::objective).filter(Double::isFinite).toArray();
  }
}

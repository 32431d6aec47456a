package dev.lariat.ml;

import java.io.Serializable;
import java.util.List;

/**
 * How a model was fitted, and how far at most it is from the optimum. It is saved with the model.
 *
 * @param objective the weighted mean loss plus the penalty
 * @param gap a bound on objective − optimum; NaN where {@code regParam} is 0, which has none
 * @param converged whether the tolerance was met
 * @param trace a line for each round
 */
public record LariatSummary(double objective, double gap, boolean converged, List<Round> trace)
    implements Serializable {

  /**
   * One exchange between the driver and the partitions.
   *
   * @param seconds since the solver began
   * @param gap NaN where this round did not compute it
   */
  public record Round(
      long number, String phase, double seconds, double objective, double gap, long nonzeros)
      implements Serializable {}

  public LariatSummary {
    trace = List.copyOf(trace);
  }

  public double relativeGap() {
    return gap == 0 ? 0 : gap / objective;
  }

  /** The number of rounds, under MLlib's name. */
  public int totalIterations() {
    return trace.size();
  }

  /** The objective after each round that knew it, under MLlib's name. */
  public double[] objectiveHistory() {
    return trace.stream().mapToDouble(Round::objective).filter(Double::isFinite).toArray();
  }

  @Override
  public String toString() {
    return (converged ? "converged" : "NOT converged")
        + " after "
        + trace.size()
        + (trace.size() == 1 ? " round" : " rounds")
        + ": objective "
        + objective
        + ", gap "
        + gap;
  }
}

package dev.lariat.ml;

import java.util.List;

/** The summary's fields. A public record could never gain one, since users call its constructor. */
record TrainingSummary(
    double objective, double gap, boolean converged, List<LariatSummary.Round> trace)
    implements LariatSummary {

  record Line(
      long number, String phase, double seconds, double objective, double gap, long nonzeros)
      implements LariatSummary.Round {}

  TrainingSummary {
    trace = List.copyOf(trace);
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

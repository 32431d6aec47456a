package dev.lariat.solve.reference;

/** The driver's count of the runs from x₀ that a {@link RoundPlan} asks for. */
final class Restarts {
  private final double length;
  private int left;
  private double passes;
  private double best = Double.NaN;

  Restarts(RoundPlan schedule) {
    length = schedule.restartPasses();
    left = schedule.restarts() > 1 ? schedule.restarts() : 0;
  }

  /** Whether the best run is still to be chosen. */
  boolean active() {
    return left > 0;
  }

  /** Counts a round. */
  boolean runIsOver(double roundPasses) {
    passes += roundPasses;
    return active() && passes >= length * (1 - 1e-12);
  }

  /** The step that ends a run which reached this objective. */
  LocalRound.Rewind next(Subproblems subproblems, double objective) {
    boolean isBest = Double.isNaN(best) || objective < best;
    best = isBest ? objective : best;
    passes = 0;
    left--;
    return new LocalRound.Rewind(subproblems, isBest, !active());
  }
}

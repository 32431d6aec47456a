package dev.lariat.solve.reference;

import dev.lariat.engine.Exchange;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.StallWatch;
import dev.lariat.solve.reference.LocalRound.Updated;
import java.util.Locale;

/** A {@link StallWatch} whose effort is in passes, and that waits for every block to be drawn. */
final class PassStallWatch {
  /** The draws of each block without progress that even a short run may take. */
  private static final int IDLE_VISITS = 56;

  /** A block that is drawn less often than once in so many passes is not waited for. */
  private static final double LONGEST_WAIT = 1000;

  private final StallWatch watch = new StallWatch(IDLE_VISITS);
  private double passes;
  private double passesBetweenVisits = 1;

  void count(Exchange<Updated> round) {
    // Given a number of updates, the largest partition makes the smallest share of a pass.
    passes +=
        round.replies().stream()
            .mapToDouble(Updated::passes)
            .filter(share -> share > 0)
            .min()
            .orElse(1);
    passesBetweenVisits = Math.max(1, round.max(Updated::passesBetweenVisits));
  }

  boolean exhausted(Certificate certificate) {
    double objective = certificate.objective();
    watch.observe(
        objective, StallWatch.ROUNDING * Math.abs(objective), certificate.distance(), passes);
    return watch.idleForHalf(passes, Math.min(passesBetweenVisits, LONGEST_WAIT));
  }

  /** The likely cause of the stall. */
  String advice(Algorithm algorithm) {
    if (algorithm.needsStart()) {
      return "the regularised problem is solved, and its solution misses the tolerance: lower"
          + " --regularize";
    }
    if (passesBetweenVisits > LONGEST_WAIT) {
      return String.format(
          Locale.ROOT,
          "some features are drawn only once in %.2g passes: use more even probabilities",
          passesBetweenVisits);
    }
    return "neither the objective nor the gap falls any more under --method " + algorithm.name();
  }
}

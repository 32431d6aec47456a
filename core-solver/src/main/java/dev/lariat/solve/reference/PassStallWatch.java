package dev.lariat.solve.reference;

import dev.lariat.engine.Exchange;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.StallWatch;
import java.util.Locale;

/**
 * Decides that a run has stalled. It looks at the figures only once every block has had its chance,
 * and at intervals that grow with the run: a method that took long to get here gets long to go on.
 */
final class PassStallWatch {
  private static final int IDLE_LOOKS = 6;
  private static final int VISITS_PER_LOOK = 8;

  /** A block that is drawn less often than once in so many passes is not waited for. */
  private static final double LONGEST_WAIT = 1000;

  private final StallWatch watch = new StallWatch(IDLE_LOOKS);
  private double passes;
  private double passesBetweenVisits = 1;
  private double lastLook;

  void count(Exchange round) {
    // Given a number of updates, the largest partition makes the smallest share of a pass.
    passes +=
        round.replies().stream()
            .mapToDouble(reply -> reply.numbers()[LocalRound.PASSES])
            .filter(share -> share > 0)
            .min()
            .orElse(1);
    passesBetweenVisits = Math.max(1, round.max(LocalRound.PASSES_BETWEEN_VISITS));
  }

  boolean exhausted(Certificate certificate) {
    double wait = VISITS_PER_LOOK * Math.min(passesBetweenVisits, LONGEST_WAIT);
    if (passes - lastLook < Math.max(wait, lastLook / 10)) {
      return false;
    }
    lastLook = passes;
    return watch.stalled(certificate.objective(), certificate.distance());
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

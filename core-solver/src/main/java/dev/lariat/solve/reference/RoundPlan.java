package dev.lariat.solve.reference;

import static dev.lariat.base.WrongCallException.require;

import java.io.Serializable;

/**
 * How an {@link Algorithm}'s updates are laid out in rounds. A pass is as many updates as the
 * partition has blocks.
 *
 * @param passes a round's work, unless {@code updates} is above 0
 * @param updates a round's updates in each partition, or 0
 * @param restarts r of section 2.3 of Richtárik and Takáč's paper on block-coordinate descent: so
 *     many runs set out from x₀, and the best goes on until the tolerance is met
 * @param restartPasses k₁/n, the length of each of those runs
 */
public record RoundPlan(double passes, long updates, int restarts, double restartPasses)
    implements Serializable {
  public static final RoundPlan DEFAULT = new RoundPlan(1, 0, 1, 1);

  public RoundPlan {
    require(passes > 0 && passes <= 1e6, "the passes a round must be above 0 and at most 1e6");
    require(updates >= 0, "the updates a round must not be negative");
    require(restarts >= 1, "the number of restarts must be at least 1");
    require(
        restartPasses > 0 && Double.isFinite(restartPasses),
        "the passes of a restart must be finite and above 0");
  }

  long updatesFor(int blocks) {
    return updates > 0 ? updates : Math.max(1, Math.round(passes * blocks));
  }
}

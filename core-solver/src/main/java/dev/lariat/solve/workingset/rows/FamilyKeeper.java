package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Vectors;
import java.util.Arrays;

/** Decides when to look for {@link Families}, and in how many rows. */
final class FamilyKeeper {
  /** One row in 2⁵ shows the children that matter, in the time of about ten steps. */
  private static final int USUAL_SHIFT = 5;

  private static final double LEAST_ROWS = 1 << 16;

  /** One task holds the sample, at about 20 bytes an entry, and pairs the entries of each row. */
  private static final double MOST_ENTRIES = 1 << 25;

  private static final double MOST_PAIRS = 1 << 30;

  /** Beyond so many entries, the sample takes less memory than the working set does. */
  private static final double FEW_ENTRIES = 1 << 21;

  /** The search is made again when frequent columns with this share of the entries have joined. */
  private static final double STALE = 0.02;

  private final RowRounds rounds;
  private Families found = Families.NONE;

  /** The entries of the frequent columns that have joined since the last search. */
  private double unseen;

  FamilyKeeper(RowRounds rounds) {
    this.rounds = rounds;
  }

  Families found() {
    return found;
  }

  /**
   * Follows to a new working set, and tells whether it has searched anew.
   *
   * @param positions each former column's new one; empty for the first working set
   * @param head so many columns need no families, as the metric's head takes them all
   */
  boolean follow(MetricKeeper.Situation now, int[] positions, int head) {
    double entries = Vectors.sum(now.entries());
    int shift = shift((double) rounds.census().rows(), entries);
    int[] origins = now.origins();
    for (int j = 0; j < origins.length; j++) {
      boolean joins = origins[j] < 0 || positions.length == 0;
      boolean frequent = now.entries()[j] >= ((2 * RankedSample.LEAST_ROWS) << shift);
      unseen += joins && frequent ? now.entries()[j] : 0;
    }
    // A set that is mostly new still lacks many of the children.
    boolean early =
        2 * Arrays.stream(origins).filter(origin -> origin < 0).count() > origins.length;
    if (early || origins.length <= head || unseen <= STALE * entries) {
      found = found.moved(positions);
      return false;
    }
    unseen = 0;
    found = rounds.families(shift);
    return true;
  }

  /** The sample has one row in 2 to this power. */
  static int shift(double rows, double entries) {
    int wanted = Math.max(0, Math.min(USUAL_SHIFT, Math.getExponent(rows / LEAST_ROWS)));
    double room = Math.min(MOST_ENTRIES, Math.max(FEW_ENTRIES, entries / 6));
    double excess = Math.max(entries / room, entries * entries / rows / MOST_PAIRS);
    return Math.min(Math.getExponent(Tile.ROWS), Math.max(wanted, Math.getExponent(excess) + 1));
  }
}

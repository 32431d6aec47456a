package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.SortedIds;
import dev.lariat.objective.penalty.PenaltyShape;

/**
 * How fast the working set grows, and when the next scan comes. A scan and a new working set cost
 * about as much as fifteen steps, and a set that lacks many violators is not worth solving well.
 * The numbers were measured on click logs of 2e5 to 4e6 rows.
 */
final class RowSchedule {
  /**
   * The first working set has only so many columns, which the metric's head takes whole. They
   * absorb the common effects in a few Newton steps. Were these spread over all nested columns at
   * once, the L1 term would need dozens of rounds to gather them again.
   */
  private static final int FIRST = 512;

  private static final int FIRST_STEPS = 5;

  /** The later ones may take in a column for so many rows. */
  private static final int ROWS_PER_COLUMN = 15;

  /** So many columns may join for each that is not 0. */
  private static final int GROWTH = 3;

  /** This share of the non-zeros is kept at hand in near-violators, which often violate later. */
  private static final double SPARE = 0.3;

  private static final int LEAST_SPARE = 20;

  /** A set without new violators is replaced only if that shrinks it to this share. */
  private static final double WORTH_SHRINKING = 0.8;

  /** With violators outside beyond each share of the non-zeros, the set gets so many steps. */
  private static final double[] OUTSIDE = {1, 0.1, 0.01, 0.001, 0};

  private static final int[] STEPS = {8, 12, 20, 30, 40, 60};

  /** With fewer violators outside than this share, the metric is worth keeping. */
  private static final double SETTLED = 0.1;

  private static final double NEARLY_COMPLETE = 0.005;

  /**
   * What to do after a scan.
   *
   * @param settled whether few violators were outside the working set
   * @param nearlyComplete whether so few were that the next scan may well find none
   * @param complete whether none was
   * @param steps the most before the next scan
   */
  record Plan(
      Candidates columns, boolean settled, boolean nearlyComplete, boolean complete, int steps) {}

  private final long rows;

  /** Without an L1 term every column will be needed. */
  private final boolean dense;

  RowSchedule(long rows, PenaltyShape shape) {
    this.rows = rows;
    this.dense = shape.l1Ratio() == 0;
  }

  /** How many columns may join a support of this size. */
  long wanted(long nonzeros) {
    long later = Math.max(Math.max(FIRST, rows / ROWS_PER_COLUMN), GROWTH * nonzeros);
    return dense ? Integer.MAX_VALUE : nonzeros == 0 ? FIRST : later;
  }

  Plan plan(Candidates offered, long nonzeros, Candidates present) {
    int[] known = SortedIds.positions(offered.ids(), present.ids());
    long outside = 0;
    long violators = 0;
    for (int k = 0; k < known.length; k++) {
      double score = offered.scores()[k];
      violators += score > 0 && score != Candidates.NEEDED ? 1 : 0;
      outside += score > 0 && known[k] < 0 ? 1 : 0;
    }
    long spare = (long) (SPARE * nonzeros) + LEAST_SPARE;
    Candidates columns = offered.best(Math.min(wanted(nonzeros), violators + spare));
    boolean keep = outside == 0 && columns.size() > WORTH_SHRINKING * present.size();
    int level = 0;
    while (level < OUTSIDE.length && !(outside > OUTSIDE[level] * nonzeros)) {
      level++;
    }
    return new Plan(
        keep ? present : columns,
        outside <= SETTLED * nonzeros,
        outside <= NEARLY_COMPLETE * nonzeros,
        outside == 0,
        nonzeros == 0 ? FIRST_STEPS : STEPS[level]);
  }
}

package dev.lariat.solve.workingset.rows;

import java.io.Serializable;

/**
 * What a shard must know to cut out the working set. The intercept is a last column of ones.
 *
 * @param token differs between any two choices of one driver
 */
record ColumnChoice(long token, long[] ids, Centres centres, boolean intercept)
    implements Serializable {
  /** The length of a vector of coefficients. */
  int size() {
    return ids.length + (intercept ? 1 : 0);
  }
}

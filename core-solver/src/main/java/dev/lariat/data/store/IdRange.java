package dev.lariat.data.store;

import java.io.Serializable;
import java.util.Arrays;

/** The ids above {@code after} and up to {@code last}. Half open this way, 2⁶³ − 1 has a range. */
public record IdRange(long after, long last) implements Serializable {
  public static final IdRange ALL = new IdRange(-1, Long.MAX_VALUE);

  /** How many of the ascending ids are at most {@code id}. */
  public static int countUpTo(long[] ids, long id) {
    int position = Arrays.binarySearch(ids, id);
    return position < 0 ? -position - 1 : position + 1;
  }

  /** The position of the first of the ascending ids that is in the range or above it. */
  public int from(long[] ids) {
    return countUpTo(ids, after);
  }

  /** The position of the first of the ascending ids that is above the range. */
  public int to(long[] ids) {
    return countUpTo(ids, last);
  }
}

package dev.lariat.objective.penalty;

import dev.lariat.base.matrix.SortedIds;
import java.io.Serializable;
import java.util.Arrays;

/** Groups of features, numbered from 0. A feature that is not listed is a group of its own. */
public final class FeatureGroups implements Serializable {
  private static final long serialVersionUID = 1;

  public static final FeatureGroups NONE = new FeatureGroups(new long[0], new int[0]);

  private static final long LONGEST_RUN = 1 << 16;

  private final long[] ids;
  private final int[] groups;
  private final int[] sizes;

  /** Feature {@code ids[k]} is in group {@code groups[k]}. The ids ascend strictly. */
  public FeatureGroups(long[] ids, int[] groups) {
    this.ids = ids;
    this.groups = groups;
    this.sizes = new int[Arrays.stream(groups).max().orElse(-1) + 1];
    for (int group : groups) {
      sizes[group]++;
    }
  }

  /** The listed features. The caller must not change the array. */
  public long[] ids() {
    return ids;
  }

  /**
   * Whether each group is a short run of ids that holds no member of another. A stream of columns
   * then has to hold back little to deliver whole groups.
   */
  public boolean inRuns() {
    for (int first = 0; first < ids.length; first += sizes[groups[first]]) {
      int last = first + sizes[groups[first]] - 1;
      for (int k = first; k <= last; k++) {
        if (k == ids.length || groups[k] != groups[first] || ids[k] - ids[first] >= LONGEST_RUN) {
          return false;
        }
      }
    }
    return true;
  }

  /** For groups {@link #inRuns}: the members of the group whose run holds the id, or none. */
  public long[] runAround(long id) {
    int found = Arrays.binarySearch(ids, id);
    int first = found < 0 ? -found - 2 : found;
    if (first < 0) {
      return new long[0];
    }
    while (first > 0 && groups[first - 1] == groups[first]) {
      first--;
    }
    int end = first + sizes[groups[first]];
    return id > ids[end - 1] ? new long[0] : Arrays.copyOfRange(ids, first, end);
  }

  /** The listed features and these others, ascending. The caller must not change the array. */
  public long[] idsWith(long[] others) {
    return ids.length == 0 ? others : SortedIds.union(ids, SortedIds.without(others, ids));
  }

  public int count() {
    return sizes.length;
  }

  /** The feature's group, or −1 if it stands alone. */
  public int groupOf(long id) {
    // Most lists have no holes.
    long guess = ids.length == 0 ? -1 : id - ids[0];
    int position =
        guess >= 0 && guess < ids.length && ids[(int) guess] == id
            ? (int) guess
            : Arrays.binarySearch(ids, id);
    return position < 0 || sizes[groups[position]] == 1 ? -1 : groups[position];
  }

  /** The number of features listed in a group, whether or not they have entries. */
  public int size(int group) {
    return sizes[group];
  }
}

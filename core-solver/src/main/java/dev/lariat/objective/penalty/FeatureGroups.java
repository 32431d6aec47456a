package dev.lariat.objective.penalty;

import java.io.Serializable;
import java.util.Arrays;

/** Groups of features, numbered from 0. A feature that is not listed is a group of its own. */
public final class FeatureGroups implements Serializable {
  private static final long serialVersionUID = 1;

  public static final FeatureGroups NONE = new FeatureGroups(new long[0], new int[0]);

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

  public int count() {
    return sizes.length;
  }

  /** The feature's group, or −1 if it stands alone. */
  public int groupOf(long id) {
    int position = Arrays.binarySearch(ids, id);
    return position < 0 || sizes[groups[position]] == 1 ? -1 : groups[position];
  }

  /** The number of features listed in a group, whether or not they have entries. */
  public int size(int group) {
    return sizes[group];
  }
}

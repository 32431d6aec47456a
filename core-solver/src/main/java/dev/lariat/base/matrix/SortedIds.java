package dev.lariat.base.matrix;

import java.util.Arrays;

/** Set operations on strictly ascending ids. */
public final class SortedIds {
  private SortedIds() {}

  /** The positions of any ids in ascending order. It merges the runs that ascend already. */
  public static int[] order(long[] ids) {
    int[] order = new int[ids.length];
    int[] ends = new int[ids.length + 1];
    int runs = 0;
    for (int k = 0; k < ids.length; k++) {
      order[k] = k;
      if (k + 1 == ids.length || ids[k + 1] < ids[k]) {
        ends[++runs] = k + 1;
      }
    }
    for (int[] merged = new int[ids.length]; runs > 1; runs = (runs + 1) / 2) {
      for (int run = 0; run < runs; run += 2) {
        int end = ends[Math.min(run + 2, runs)];
        merge(ids, order, ends[run], ends[run + 1], end, merged);
        ends[run / 2 + 1] = end;
      }
      int[] idle = order;
      order = merged;
      merged = idle;
    }
    return order;
  }

  private static void merge(long[] ids, int[] order, int from, int middle, int to, int[] merged) {
    int left = from;
    int right = middle;
    int at = from;
    while (left < middle && right < to) {
      merged[at++] = ids[order[left]] <= ids[order[right]] ? order[left++] : order[right++];
    }
    System.arraycopy(order, left, merged, at, middle - left);
    System.arraycopy(order, right, merged, at + middle - left, to - right);
  }

  /** The ids of either. It may be the left array itself. */
  public static long[] union(long[] left, long[] right) {
    if (right.length == 0 || Arrays.equals(left, right)) {
      return left;
    }
    long[] both = new long[left.length + right.length];
    int count = 0;
    int l = 0;
    int r = 0;
    while (l < left.length && r < right.length) {
      long least = Math.min(left[l], right[r]);
      both[count++] = least;
      l += left[l] == least ? 1 : 0;
      r += right[r] == least ? 1 : 0;
    }
    System.arraycopy(left, l, both, count, left.length - l);
    count += left.length - l;
    System.arraycopy(right, r, both, count, right.length - r);
    return Arrays.copyOf(both, count + right.length - r);
  }

  /** The ids that are not among the unwanted. */
  public static long[] without(long[] ids, long[] unwanted) {
    int[] positions = positions(/* wanted= */ ids, /* ids= */ unwanted);
    long[] rest = new long[ids.length];
    int count = 0;
    for (int k = 0; k < ids.length; k++) {
      if (positions[k] < 0) {
        rest[count++] = ids[k];
      }
    }
    return Arrays.copyOf(rest, count);
  }

  /** The ids at the positions. */
  public static long[] pick(long[] ids, int[] positions) {
    long[] picked = new long[positions.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = ids[positions[k]];
    }
    return picked;
  }

  /** The positions among {@code ids} of those that are wanted, in time set by the shorter list. */
  static int[] positionsOfShared(long[] wanted, long[] ids) {
    if (ids.length == 0) {
      return new int[0];
    }
    int first = Arrays.binarySearch(wanted, ids[0]);
    int last = Arrays.binarySearch(wanted, ids[ids.length - 1]);
    int from = first < 0 ? -first - 1 : first;
    int to = last < 0 ? -last - 1 : last + 1;
    boolean fewIds = ids.length < to - from;
    int[] found =
        fewIds
            ? positions(/* wanted= */ ids, /* ids= */ wanted)
            : positions(Arrays.copyOfRange(wanted, from, to), ids);
    int count = 0;
    for (int k = 0; k < found.length; k++) {
      if (found[k] >= 0) {
        found[count++] = fewIds ? k : found[k];
      }
    }
    return count == found.length ? found : Arrays.copyOf(found, count);
  }

  /** For each wanted id its position among {@code ids}, or −1. */
  public static int[] positions(long[] wanted, long[] ids) {
    int[] positions = new int[wanted.length];
    int at = 0;
    for (int k = 0; k < wanted.length; k++) {
      if (at + 1 < ids.length && ids[at + 1] == wanted[k]) {
        positions[k] = ++at;
        continue;
      }
      // Galloping keeps this linear in the shorter array, up to a logarithm.
      for (int stride = 1; at < ids.length && ids[at] < wanted[k]; ) {
        if (stride < ids.length - at && ids[at + stride] < wanted[k]) {
          at += stride;
          stride *= 2;
        } else if (stride > 1) {
          stride /= 2;
        } else {
          at++;
        }
      }
      positions[k] = at < ids.length && ids[at] == wanted[k] ? at : -1;
    }
    return positions;
  }
}

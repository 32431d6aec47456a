package dev.lariat.data.load;

/** The ids and starts of a block that a counting sort is about to fill. */
record SortedLayout(long[] ids, int[] starts) {
  /** Takes the entries of each id from {@code leastId} on, and turns them into first positions. */
  static SortedLayout of(int[] counts, int keys, long leastId) {
    int columns = 0;
    for (int key = 0; key < keys; key++) {
      columns += -counts[key] >>> 31;
    }
    long[] ids = new long[columns];
    int[] starts = new int[columns + 1];
    int position = 0;
    // An id that does not occur is written and then overwritten: a branch would be mispredicted.
    for (int key = 0, j = 0; j < columns; key++) {
      int count = counts[key];
      ids[j] = leastId + key;
      starts[j] = position;
      counts[key] = position;
      position += count;
      j += -count >>> 31;
    }
    starts[columns] = position;
    return new SortedLayout(ids, starts);
  }
}

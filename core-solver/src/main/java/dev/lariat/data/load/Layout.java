package dev.lariat.data.load;

/** Whether tasks hold ranges of columns or ranges of rows. */
public enum Layout {
  /** By the sizes of the data and of the working set. */
  AUTO,
  COLUMNS,
  ROWS;

  /**
   * From so many rows on, tall data is loaded by rows. With fewer, the driver's vectors over the
   * rows are small, and a small working set is finished sooner on one node.
   */
  static final long TALL_ROWS = 1 << 21;

  /** A scan by rows shuffles sums for every column, which pays only up to so many per row. */
  private static final long MOST_COLUMNS_PER_ROW = 8;

  /** Whether there are few enough columns for scans by rows. */
  public static boolean narrow(long rows, long columns) {
    return columns <= MOST_COLUMNS_PER_ROW * rows;
  }
}

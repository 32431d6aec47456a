package dev.lariat.data.read;

import java.util.Arrays;
import java.util.List;

/**
 * Consecutive rows. Row r has the entries from {@code starts[r]} up to {@code starts[r + 1]}, with
 * ids that ascend strictly. A value is 0 only where sparse input spells out a 0.
 *
 * <p>The three arrays may be longer than the block, and the reader fills them again with its next
 * block: whoever keeps them beyond the call takes a {@link #copy}. The labels may be kept.
 *
 * @param kept for each row read, dropped ones too, the cells of {@link InputOptions#keep}, if any
 */
public record RowBlock(
    int[] starts, long[] ids, double[] values, RowLabels labels, List<List<String>> kept) {
  /** A block ends with the row that brings it to this many entries, or at this many rows. */
  public static final int FULL = 1 << 14;

  public RowBlock(int[] starts, long[] ids, double[] values, RowLabels labels) {
    this(starts, ids, values, labels, List.of());
  }

  public int rows() {
    return labels.rows();
  }

  public int entries() {
    return starts[rows()];
  }

  /** The same rows in arrays of their own, of the exact length. */
  public RowBlock copy() {
    return new RowBlock(
        Arrays.copyOf(starts, rows() + 1),
        Arrays.copyOf(ids, entries()),
        Arrays.copyOf(values, entries()),
        labels,
        kept);
  }
}

package dev.lariat.data.load;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.read.text.Numbers;
import java.util.Arrays;
import java.util.Optional;

/**
 * Transposes compressed rows of the usual kind in two passes, on all cores: the ids of a row ascend
 * and lie close together, and every value is usable and not 0. The result does not depend on the
 * number of bands into which the rows are cut.
 */
final class PlainRows {
  private final int[] starts;
  private final int[] features;
  private final double[] values;

  private PlainRows(int[] starts, int[] features, double[] values) {
    this.starts = starts;
    this.features = features;
    this.values = values;
  }

  /** Empty if the rows are of another kind. The starts must have been checked. */
  static Optional<ColumnBlock> transpose(int[] starts, int[] features, double[] values) {
    return new PlainRows(starts, features, values).transpose();
  }

  private Optional<ColumnBlock> transpose() {
    int entries = starts[starts.length - 1];
    long width = 0;
    for (int i = 1; i < starts.length; i++) {
      width = starts[i] > starts[i - 1] ? Math.max(width, features[starts[i] - 1] + 1L) : width;
    }
    if (width == 0 || width > Math.min(1 << 30, 4L * entries)) {
      return Optional.empty();
    }
    // Each band has a table over the ids, and all tables together stay below the entries' size.
    int bands = Math.min(Runtime.getRuntime().availableProcessors(), 1 + (int) (entries / width));
    int[][] next = new int[bands][(int) width];
    boolean[] strange = new boolean[bands];
    Workers workers = new Workers(bands);
    workers.run(bands, k -> strange[k] = !count(row(k, bands), row(k + 1, bands), next[k]));
    for (boolean one : strange) {
      if (one) {
        return Optional.empty();
      }
    }
    long[] ids = new long[(int) width];
    int[] ends = new int[ids.length + 1];
    int columns = 0;
    for (int id = 0, place = 0; id < ids.length; id++) {
      for (int[] band : next) {
        int count = band[id];
        band[id] = place;
        place += count;
      }
      if (place > ends[columns]) {
        ids[columns] = id;
        ends[++columns] = place;
      }
    }
    int[] rows = new int[entries];
    double[] kept = new double[entries];
    workers.run(bands, k -> scatter(row(k, bands), row(k + 1, bands), next[k], rows, kept));
    return Optional.of(ColumnBlock.of(Arrays.copyOf(ids, columns), ends, rows, kept));
  }

  /** The first row of a band. */
  private int row(int band, int bands) {
    return (int) ((starts.length - 1L) * band / bands);
  }

  /** Counts each id's entries. Returns whether these rows are of the usual kind. */
  private boolean count(int from, int to, int[] counts) {
    for (int i = from; i < to; i++) {
      for (int entry = starts[i], last = -1; entry < starts[i + 1]; last = features[entry++]) {
        int id = features[entry];
        if (id <= last
            || id >= counts.length
            || values[entry] == 0
            || !Numbers.usable(values[entry])) {
          return false;
        }
        counts[id]++;
      }
    }
    return true;
  }

  private void scatter(int from, int to, int[] next, int[] rows, double[] kept) {
    for (int i = from; i < to; i++) {
      for (int entry = starts[i]; entry < starts[i + 1]; entry++) {
        int place = next[features[entry]]++;
        rows[place] = i;
        kept[place] = values[entry];
      }
    }
  }
}

package dev.lariat.solve.workingset.rows;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The frequent columns of all shards' {@link ShardSample}s, ranked from the most frequent down.
 *
 * @param positions each rank's position in the working set
 * @param starts rank k has the entries from {@code starts[k]} to the next
 * @param values empty if all are 1
 */
record RankedSample(int height, int[] positions, int[] starts, int[] rows, float[] values) {
  /** One row cannot tell a column's parents from its other neighbours. */
  static final int LEAST_ROWS = 2;

  static RankedSample of(List<ShardSample> samples, int columns) {
    int[] counts = new int[columns];
    samples.forEach(sample -> Arrays.stream(sample.columns()).forEach(j -> counts[j]++));
    int[] positions =
        IntStream.range(0, columns)
            .filter(j -> counts[j] >= LEAST_ROWS)
            .mapToLong(j -> (long) -counts[j] << 32 | j)
            .sorted()
            .mapToInt(key -> (int) key)
            .toArray();
    int[] next = new int[columns];
    Arrays.fill(next, -1);
    int[] starts = new int[positions.length + 1];
    for (int k = 0; k < positions.length; k++) {
      next[positions[k]] = starts[k];
      starts[k + 1] = starts[k] + counts[positions[k]];
    }
    int[] rows = new int[starts[positions.length]];
    boolean ones = samples.stream().allMatch(sample -> sample.values().length == 0);
    float[] values = new float[ones ? 0 : rows.length];
    int height = 0;
    for (ShardSample sample : samples) {
      for (int e = 0; e < sample.rows().length; e++) {
        int j = sample.columns()[e];
        if (next[j] >= 0) {
          if (!ones) {
            values[next[j]] = sample.values().length == 0 ? 1 : sample.values()[e];
          }
          rows[next[j]++] = height + sample.rows()[e];
        }
      }
      height += sample.height();
    }
    return new RankedSample(height, positions, starts, rows, values);
  }

  int columns() {
    return positions.length;
  }

  int size(int rank) {
    return starts[rank + 1] - starts[rank];
  }

  double value(int e) {
    return values.length == 0 ? 1 : values[e];
  }

  /** Where each row would begin, if the entries were ordered by row. */
  int[] rowStarts() {
    int[] rowStarts = new int[height + 1];
    Arrays.stream(rows).forEach(row -> rowStarts[row + 1]++);
    for (int row = 0; row < height; row++) {
      rowStarts[row + 1] += rowStarts[row];
    }
    return rowStarts;
  }
}

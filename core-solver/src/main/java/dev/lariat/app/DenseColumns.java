package dev.lariat.app;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.read.Moments;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A look at the columns that have a value in at least half of the rows, for {@link Advice}.
 *
 * @param indicators whether some sparser column holds only ones
 */
record DenseColumns(List<Sampled> columns, boolean indicators) implements Reply {
  /** A partition looks at this many values of this many columns, which takes some milliseconds. */
  private static final int SAMPLE = 256;

  private static final int MOST_COLUMNS = 1000;

  /** No word occurs more often in one text. */
  private static final double LARGEST_COUNT = 1000;

  /** One column; {@code counts} says that its values are small whole numbers. */
  record Sampled(long id, Moments moments, boolean numbersRows, boolean counts)
      implements Serializable {}

  static DenseColumns of(Dataset data) {
    List<Sampled> columns = new ArrayList<>();
    boolean indicators = false;
    Step<DenseColumns> step = new Sampling(data.dropped());
    List<DenseColumns> parts = data.look("sample the columns", step);
    for (DenseColumns part : data.byRows() ? parts.subList(0, 1) : parts) {
      columns.addAll(part.columns);
      indicators |= part.indicators;
    }
    return new DenseColumns(columns, indicators);
  }

  @Override
  public long bytes() {
    return 64L * columns.size();
  }

  private record Sampling(long dropped) implements Step<DenseColumns> {
    @Override
    public Outcome<DenseColumns> apply(Partition partition, PartitionState state) {
      List<Sampled> columns = new ArrayList<>();
      boolean[] indicators = {false};
      int[] tried = {0};
      int rows = partition.rows();
      partition
          .columns()
          .forEach(
              block -> {
                for (int j = 0; j < block.columns() && columns.size() < MOST_COLUMNS; j++) {
                  if (2L * block.size(j) >= rows) {
                    columns.add(sample(block, j, rows));
                  } else if (!indicators[0] && block.size(j) > 1 && tried[0]++ < MOST_COLUMNS) {
                    indicators[0] = block.holdsOnes(j);
                  }
                }
              });
      return new Outcome<>(state, new DenseColumns(columns, indicators[0]));
    }

    private Sampled sample(ColumnBlock block, int j, int rows) {
      int size = block.size(j);
      int taken = Math.min(size, SAMPLE);
      Moments moments = new Moments();
      boolean numbersRows = size >= rows - 1 && rows >= Moments.FEWEST_ROW_NUMBERS;
      boolean counts = true;
      double lead = 0;
      for (int k = 0; k < taken; k++) {
        int entry = block.start(j) + (int) ((long) k * (size - 1) / Math.max(1, taken - 1));
        double value = block.value(entry);
        moments.add(value);
        boolean whole = value == Math.rint(value);
        counts &= whole && value >= 0 && value <= LARGEST_COUNT;
        // A row's number gains on its position only where rows were dropped.
        numbersRows &=
            whole && value - block.row(entry) >= lead && value - block.row(entry) <= dropped + 1;
        lead = value - block.row(entry);
      }
      for (long zeros = (long) (rows - size) * taken / size; zeros > 0; zeros--) {
        moments.add(0);
      }
      return new Sampled(block.id(j), moments, numbersRows, counts);
    }
  }
}

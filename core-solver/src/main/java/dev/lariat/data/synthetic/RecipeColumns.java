package dev.lariat.data.synthetic;

import dev.lariat.base.ResourceException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.store.IdRange;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** The columns of a recipe from {@code from} up to {@code to}, made when they are asked for. */
public record RecipeColumns(LassoRecipe recipe, long from, long to) implements ColumnSource {
  /** A block is still in the processor's cache when it is used. */
  private static final int BLOCK_ENTRIES = 1 << 14;

  @Override
  public long columns() {
    return to - from;
  }

  @Override
  public long entries() {
    return columns() * recipe.columnEntries();
  }

  @Override
  public void forEach(Consumer<ColumnBlock> visitor) {
    int size = recipe.columnEntries();
    int most = (int) Math.min(columns(), Math.max(1, BLOCK_ENTRIES / size));
    ColumnMaker maker = new ColumnMaker(recipe);
    long[] ids = new long[most];
    int[] starts = starts(most);
    int[] rows = new int[most * size];
    double[] values = new double[most * size];
    for (long first = from; first < to; first += most) {
      if (to - first < most) {
        ids = new long[(int) (to - first)];
      }
      fill(maker, first, ids, rows, values);
      visitor.accept(ColumnBlock.of(ids, starts, rows, values));
    }
  }

  @Override
  public ColumnBlock select(long[] ids) {
    long[] wanted = present(ids);
    int size = recipe.columnEntries();
    int[] starts = starts(wanted.length);
    ColumnMaker maker = new ColumnMaker(recipe);
    int[] rows = new int[starts[wanted.length]];
    double[] values = new double[rows.length];
    for (int j = 0; j < wanted.length; j++) {
      long column = wanted[j] - 1;
      long k = recipe.firstActiveFrom(column);
      if (k < recipe.support() && recipe.activeColumn(k) == column) {
        maker.makeActive(column, rows, values, j * size);
      } else {
        maker.makeInactive(column, rows, values, j * size);
      }
    }
    return ColumnBlock.of(wanted, starts, rows, values);
  }

  @Override
  public ColumnBlock whole() {
    requireOneBlock(columns());
    return select(LongStream.rangeClosed(from + 1, to).toArray());
  }

  /** Those of the ascending ids that are among these columns. */
  public long[] present(long[] ids) {
    IdRange range = new IdRange(from, to);
    return Arrays.copyOfRange(ids, range.from(ids), range.to(ids));
  }

  /** Makes every column as if it were off the support, and then those on it again. */
  private void fill(ColumnMaker maker, long first, long[] ids, int[] rows, double[] values) {
    int size = recipe.columnEntries();
    for (int j = 0; j < ids.length; j++) {
      ids[j] = first + j + 1;
      maker.makeInactive(first + j, rows, values, j * size);
    }
    for (long k = recipe.firstActiveFrom(first); k < recipe.support(); k++) {
      long j = recipe.activeColumn(k) - first;
      if (j >= ids.length) {
        break;
      }
      maker.makeActive(first + j, rows, values, (int) j * size);
    }
  }

  private int[] starts(int count) {
    requireOneBlock(count);
    int[] starts = new int[count + 1];
    Arrays.setAll(starts, j -> j * recipe.columnEntries());
    return starts;
  }

  private void requireOneBlock(long count) {
    long entries = count * recipe.columnEntries();
    if (entries > LassoRecipe.MOST_ROWS) {
      throw new ResourceException(
          "one block would hold "
              + entries
              + " entries, and 2^31 is the limit: raise --partitions");
    }
  }
}

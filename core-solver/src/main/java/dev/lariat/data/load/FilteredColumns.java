package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.data.store.PartWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** Those columns of a source whose ids pass a test, with their numbers of columns and entries. */
record FilteredColumns(ColumnSource all, Test test, long columns, long entries)
    implements ColumnSource {

  /** A test of an id. */
  interface Test extends LongPredicate, Serializable {}

  /** Hands over copies of the columns that pass, in small blocks however large the given one is. */
  static void copy(ColumnBlock block, LongPredicate test, Consumer<ColumnBlock> visitor) {
    int[] positions = new int[Math.min(block.columns(), PartWriter.SCAN_FRAME)];
    for (int j = 0; j < block.columns(); ) {
      int count = 0;
      for (long entries = 0;
          j < block.columns() && count < positions.length && entries < PartWriter.SCAN_FRAME;
          j++) {
        if (test.test(block.id(j))) {
          positions[count++] = j;
          entries += block.size(j);
        }
      }
      if (count > 0) {
        visitor.accept(block.select(Arrays.copyOf(positions, count)));
      }
    }
  }

  @Override
  public void forEach(Consumer<ColumnBlock> visitor) {
    all.forEach(
        block -> {
          if (Arrays.stream(block.ids()).allMatch(test)) {
            visitor.accept(block);
          } else {
            copy(block, test, visitor);
          }
        });
  }

  @Override
  public ColumnBlock select(long[] ids) {
    return all.select(Arrays.stream(ids).filter(test).toArray());
  }
}

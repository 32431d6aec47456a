package dev.lariat.base.matrix;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Columns held in memory, as blocks. */
public record ResidentColumns(List<ColumnBlock> blocks) implements ColumnSource {
  public ResidentColumns {
    blocks = List.copyOf(blocks);
  }

  public ResidentColumns(ColumnBlock block) {
    this(List.of(block));
  }

  /** One of {@code count} consecutive runs of a block's columns, with about equal entries. */
  public static ResidentColumns run(ColumnBlock block, int index, int count) {
    int from = firstOfRun(block, index, count);
    int to = firstOfRun(block, index + 1, count);
    return new ResidentColumns(block.select(IntStream.range(from, to).toArray()).compact());
  }

  private static int firstOfRun(ColumnBlock block, int index, int count) {
    long entries = (long) block.entries() * index / count;
    int first = index == count ? block.columns() : 0;
    for (int end = block.columns(); first < end; ) {
      int middle = (first + end) >>> 1;
      first = block.start(middle) < entries ? middle + 1 : first;
      end = block.start(middle) < entries ? end : middle;
    }
    return first;
  }

  @Override
  public long columns() {
    return blocks.stream().mapToLong(ColumnBlock::columns).sum();
  }

  @Override
  public long entries() {
    return blocks.stream().mapToLong(ColumnBlock::entries).sum();
  }

  @Override
  public void forEach(Consumer<ColumnBlock> visitor) {
    blocks.forEach(visitor);
  }

  @Override
  public boolean resident() {
    return true;
  }
}

package dev.lariat.base.matrix;

import java.util.List;
import java.util.function.Consumer;

/** Columns held in memory, as blocks of ascending ids. */
public record ResidentColumns(List<ColumnBlock> blocks) implements ColumnSource {
  public ResidentColumns {
    blocks = List.copyOf(blocks);
  }

  public ResidentColumns(ColumnBlock block) {
    this(List.of(block));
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

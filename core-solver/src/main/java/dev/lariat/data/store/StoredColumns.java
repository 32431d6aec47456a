package dev.lariat.data.store;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.base.storage.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A range of columns that is read from files on every pass. */
public record StoredColumns(List<PartFile> files, IdRange range, long columns, long entries)
    implements ColumnSource {

  /** All columns of one part. */
  public static StoredColumns of(Storage storage, Part part) {
    return new StoredColumns(
        List.of(new PartFile(storage, part)), IdRange.ALL, part.columns(), part.entries());
  }

  /** The columns of consecutive parts whose first entry has a number in [from, to). */
  public static StoredColumns between(Storage storage, List<Part> parts, long from, long to) {
    List<PartFile> files = new ArrayList<>();
    PartFile.Cut start = new PartFile.Cut(-1, 0, 0);
    PartFile.Cut end = start;
    long columns = 0;
    long entries = 0;
    for (Part part : parts) {
      PartFile file = new PartFile(storage, part);
      long next = entries + part.entries();
      if (entries < from && from <= next) {
        start = shifted(file.cutAfter(from - 1 - entries), columns, entries);
      }
      if (entries < to && to <= next) {
        end = shifted(file.cutAfter(to - 1 - entries), columns, entries);
      }
      if (from < next && entries < to) {
        files.add(file);
      }
      columns += part.columns();
      entries = next;
    }
    return new StoredColumns(
        List.copyOf(files),
        new IdRange(start.lastId(), end.lastId()),
        end.columns() - start.columns(),
        end.entries() - start.entries());
  }

  @Override
  public void forEach(Consumer<ColumnBlock> visitor) {
    files.forEach(file -> file.forEach(range, visitor));
  }

  @Override
  public ColumnBlock select(long[] ids) {
    long[] wanted = Arrays.copyOfRange(ids, range.from(ids), range.to(ids));
    List<ColumnBlock> found = new ArrayList<>();
    files.forEach(file -> file.select(wanted, found::add));
    return ColumnBlock.merge(found);
  }

  /**
   * Hands over the ids, without reading entries. Those just outside the range may be among them.
   */
  public void forEachIds(Consumer<long[]> visitor) {
    files.forEach(file -> file.forEachOutline(range, (ids, starts) -> visitor.accept(ids)));
  }

  /** The same columns in memory. */
  public ResidentColumns hold() {
    List<ColumnBlock> blocks = new ArrayList<>();
    forEach(block -> blocks.add(block.copy().compact()));
    return new ResidentColumns(blocks);
  }

  private static PartFile.Cut shifted(PartFile.Cut cut, long columns, long entries) {
    return new PartFile.Cut(cut.lastId(), columns + cut.columns(), entries + cut.entries());
  }
}

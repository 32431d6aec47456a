package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.data.store.IdRange;
import dev.lariat.data.store.PartWriter;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import dev.lariat.objective.penalty.FeatureGroups;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Deals groups in turn to the partitions, and within each to its bundles. A bundle is one block of
 * a scan, and follows the partition's ungrouped columns, which do not move. The deal does not
 * depend on the heap, so bundles in memory and in files give the same bits.
 *
 * <p>Files need ascending ids, so there a grouped column goes by a <i>key</i>: its bundle in the
 * upper 32 bits, and its position among the listed features in the lower.
 */
public record Bundles(FeatureGroups groups, int partitions, int perPartition)
    implements Serializable {

  /** So many bundles that the mean one has at most the entries of a stored frame. */
  public static Bundles of(Partitions base, FeatureGroups groups) {
    long entries =
        base.columns().collect("count entries", (index, own) -> own.entries()).stream()
            .mapToLong(Long::longValue)
            .sum();
    long bundles = Math.min(groups.count(), entries / PartWriter.SCAN_FRAME);
    return new Bundles(groups, base.count(), (int) (bundles / base.count()) + 1);
  }

  /** New partitions that hold a copy of all columns in memory. */
  public Partitions inMemory(Partitions base) {
    return base.redistribute("place groups", base.rows(), this::scatter, this::gather);
  }

  private Iterator<Spread.Piece> scatter(int home, ColumnSource columns) {
    List<Spread.Piece> pieces = new ArrayList<>();
    columns.forEach(
        block ->
            pieces.addAll(
                Spread.cut(
                    block, j -> grouped(block.id(j)) ? bundle(block.id(j)) / perPartition : home)));
    return pieces.iterator();
  }

  private ColumnSource gather(int target, Iterator<ColumnBlock> pieces) {
    ColumnBlock all = ColumnBlock.merge(pieces).compact();
    return new ResidentColumns(
        Spread.cut(all, j -> grouped(all.id(j)) ? 1 + bundle(all.id(j)) : 0).stream()
            .map(Spread.Piece::block)
            .toList());
  }

  boolean grouped(long id) {
    return groups.groupOf(id) >= 0;
  }

  boolean alone(long id) {
    return !grouped(id);
  }

  private int bundle(long id) {
    int group = groups.groupOf(id);
    return group % partitions * perPartition + group / partitions % perPartition;
  }

  /** The key of a grouped column. */
  long key(long id) {
    return (long) bundle(id) << 32 | Arrays.binarySearch(groups.ids(), id);
  }

  /** The keys of a partition's bundles. */
  IdRange keys(int partition) {
    long span = (long) perPartition << 32;
    return new IdRange(partition * span - 1, (partition + 1) * span - 1);
  }

  /** The largest key that the same bundle could have. */
  static long lastOfBundle(long key) {
    return key | 0xFFFF_FFFFL;
  }

  /** Grouped columns under their keys. */
  ColumnBlock keyed(ColumnBlock block) {
    return block.renamed(Arrays.stream(block.ids()).map(this::key).toArray());
  }

  /** The inverse of {@link #keyed}. */
  ColumnBlock unkeyed(ColumnBlock block) {
    return block.renamed(Arrays.stream(block.ids()).map(key -> groups.ids()[(int) key]).toArray());
  }
}

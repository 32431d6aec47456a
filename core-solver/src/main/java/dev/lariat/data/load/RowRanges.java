package dev.lariat.data.load;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.ResidentColumns;
import dev.lariat.engine.Partition;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Which rows go to which shard: equal shares, in order. The rule is exact, so text, store and
 * recipe are cut alike, whatever the splits, the engine or the memory.
 */
public record RowRanges(long rows, int count) implements Serializable {
  /** Copies column partitions into as many shards, without labels. */
  public static Spread<RowShard> shardsOf(String name, Partitions partitions) {
    RowRanges ranges = new RowRanges(partitions.rows(), partitions.count());
    return partitions
        .columns()
        .shuffle(name, ranges.count(), (index, columns) -> ranges.pieces(columns), ranges::join);
  }

  long start(int shard) {
    return Boundaries.share(rows, shard, count);
  }

  int size(int shard) {
    return Math.toIntExact(start(shard + 1) - start(shard));
  }

  /** The shard that holds the row. */
  int shardOf(long row) {
    int shard = (int) Math.min(count - 1, (double) row / rows * count);
    while (start(shard) > row) {
      shard--;
    }
    while (start(shard + 1) <= row) {
      shard++;
    }
    return shard;
  }

  /** Receives the rows from {@code from} up to {@code to} of a run, which lie in one shard. */
  interface SpanVisitor {
    void visit(int shard, int from, int to);
  }

  /** Cuts the run of rows that begins at {@code firstRow}. An empty run is one span. */
  void forEachSpan(long firstRow, int height, SpanVisitor visitor) {
    int from = 0;
    do {
      int shard = shardOf(Math.min(firstRow + from, rows - 1));
      int to = (int) Math.min(height, start(shard + 1) - firstRow);
      visitor.visit(shard, from, to);
      from = to;
    } while (from < height);
  }

  /** The block's rows from {@code from} up to {@code to}, numbered from 0. */
  static ColumnBlock rowsOf(ColumnBlock block, int from, int to) {
    int[] next = new int[block.columns()];
    for (int j = 0; j < next.length; j++) {
      next[j] = block.start(j);
      while (next[j] < block.start(j + 1) && block.row(next[j]) < from) {
        next[j]++;
      }
    }
    return take(block, next, to, -from);
  }

  /**
   * Takes each column's entries from {@code next} up to the row {@code end}, and moves on. Columns
   * that have none are left out.
   */
  private static ColumnBlock take(ColumnBlock block, int[] next, long end, long shift) {
    int[] sizes = new int[next.length];
    int columns = 0;
    int entries = 0;
    for (int j = 0; j < next.length; j++) {
      int e = next[j];
      while (e < block.start(j + 1) && block.row(e) < end) {
        e++;
      }
      sizes[j] = e - next[j];
      columns += sizes[j] > 0 ? 1 : 0;
      entries += sizes[j];
    }
    long[] ids = new long[columns];
    int[] starts = new int[columns + 1];
    int[] rows = new int[entries];
    double[] values = new double[entries];
    for (int j = 0, k = 0, at = 0; k < columns; j++) {
      for (int e = next[j]; e < next[j] + sizes[j]; e++) {
        rows[at] = (int) (block.row(e) + shift);
        values[at++] = block.value(e);
      }
      if (sizes[j] > 0) {
        next[j] += sizes[j];
        ids[k] = block.id(j);
        starts[++k] = at;
      }
    }
    return ColumnBlock.of(ids, starts, rows, values).compact();
  }

  private Iterator<Spread.Piece> pieces(ColumnSource columns) {
    List<Spread.Piece> pieces = new ArrayList<>();
    columns.forEach(
        block -> {
          int[] next = new int[block.columns()];
          Arrays.setAll(next, block::start);
          forEachSpan(
              0,
              (int) rows,
              (shard, from, to) ->
                  pieces.add(new Spread.Piece(shard, take(block, next, to, -from))));
        });
    pieces.removeIf(piece -> piece.block().entries() == 0);
    return pieces.iterator();
  }

  /** Loaded partitions hold ascending ranges of ids. The pieces of any others are merged. */
  private RowShard join(int shard, Iterator<ColumnBlock> pieces) {
    List<ColumnBlock> blocks = new ArrayList<>();
    pieces.forEachRemaining(blocks::add);
    for (int k = 1; k < blocks.size(); k++) {
      ColumnBlock before = blocks.get(k - 1);
      if (before.id(before.columns() - 1) >= blocks.get(k).id(0)) {
        blocks = List.of(ColumnBlock.merge(blocks).compact());
      }
    }
    return new RowShard(
        start(shard), new Partition(shard, size(shard), new ResidentColumns(blocks)), null);
  }
}

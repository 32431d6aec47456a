package dev.lariat.base.matrix;

import dev.lariat.base.ResourceException;
import java.util.List;

/** Joins column blocks by id, copying runs of entries. */
final class BlockMerger {
  private static final int MOST_ENTRIES = Integer.MAX_VALUE - 16;

  private BlockMerger() {}

  static ColumnBlock merge(List<ColumnBlock> all) {
    List<ColumnBlock> pieces = all.stream().filter(piece -> piece.columns() > 0).toList();
    if (pieces.size() <= 1) {
      return pieces.isEmpty() ? ColumnBlock.EMPTY : pieces.get(0);
    }
    long entries = pieces.stream().mapToLong(ColumnBlock::entries).sum();
    if (entries > MOST_ENTRIES) {
      throw new ResourceException(
          "one block would hold "
              + entries
              + " entries, and 2^31 is the limit: raise --partitions");
    }
    long[] ids = union(pieces);
    int[] starts = new int[ids.length + 1];
    int[][] places = new int[pieces.size()][];
    for (int p = 0; p < places.length; p++) {
      ColumnBlock piece = pieces.get(p);
      places[p] = SortedIds.positions(piece.ids(), ids);
      for (int j = 0; j < piece.columns(); j++) {
        starts[places[p][j] + 1] += piece.size(j);
      }
    }
    for (int j = 0; j < ids.length; j++) {
      starts[j + 1] += starts[j];
    }
    int[] next = starts.clone();
    int[] rows = new int[(int) entries];
    double[] values = new double[(int) entries];
    for (int p = 0; p < places.length; p++) {
      ColumnBlock piece = pieces.get(p);
      for (int j = 0; j < piece.columns(); j++) {
        piece.read(piece.start(j), piece.size(j), rows, values, next[places[p][j]]);
        next[places[p][j]] += piece.size(j);
      }
    }
    return ColumnBlock.of(ids, starts, rows, values);
  }

  private static long[] union(List<ColumnBlock> pieces) {
    int half = pieces.size() / 2;
    return half == 0
        ? pieces.get(0).ids()
        : SortedIds.union(
            union(pieces.subList(0, half)), union(pieces.subList(half, pieces.size())));
  }
}

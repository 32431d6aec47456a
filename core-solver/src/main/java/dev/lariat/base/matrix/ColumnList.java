package dev.lariat.base.matrix;

import dev.lariat.base.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Columns that lie in several blocks, read where they are. Serialised, a list takes along only its
 * own columns, whose ids must then ascend.
 */
public final class ColumnList implements Serializable {
  private static final long serialVersionUID = 1;

  public static final ColumnList EMPTY = of(ColumnBlock.EMPTY);

  /** Work on fewer entries than this is not worth a second thread. */
  private static final int ENTRIES_PER_TASK = 100_000;

  /** A band of a column with so few rows is too short to repay the search for its start. */
  private static final int FEW_ROWS = 4096;

  private final long[] ids;
  private final ColumnBlock[] blocks;
  private final int[] positions;

  private ColumnList(long[] ids, ColumnBlock[] blocks, int[] positions) {
    this.ids = ids;
    this.blocks = blocks;
    this.positions = positions;
  }

  public static ColumnList of(ColumnBlock block) {
    int[] positions = new int[block.columns()];
    Arrays.setAll(positions, j -> j);
    return of(block, positions);
  }

  /** The block's columns at the ascending positions. */
  public static ColumnList of(ColumnBlock block, int[] positions) {
    ColumnBlock[] blocks = new ColumnBlock[positions.length];
    Arrays.fill(blocks, block);
    return new ColumnList(SortedIds.pick(block.ids(), positions), blocks, positions);
  }

  /** The lists' columns, one list after the other. */
  public static ColumnList concat(List<ColumnList> lists) {
    int size = 0;
    for (ColumnList list : lists) {
      size += list.ids.length;
    }
    ColumnList all = new ColumnList(new long[size], new ColumnBlock[size], new int[size]);
    int at = 0;
    for (ColumnList list : lists) {
      System.arraycopy(list.ids, 0, all.ids, at, list.ids.length);
      System.arraycopy(list.blocks, 0, all.blocks, at, list.ids.length);
      System.arraycopy(list.positions, 0, all.positions, at, list.ids.length);
      at += list.ids.length;
    }
    return all;
  }

  /** The columns of lists that share no id, by ascending id. Each list's ids must ascend. */
  static ColumnList merge(List<ColumnList> lists) {
    ColumnList all = concat(lists);
    long[] sorted = all.ids.clone();
    Arrays.sort(sorted);
    return Arrays.equals(sorted, all.ids) ? all : collect(sorted, lists);
  }

  /** The columns with these ids, each from the last list that has it. All ids must ascend. */
  public static ColumnList collect(long[] ids, Iterable<ColumnList> sources) {
    ColumnBlock[] blocks = new ColumnBlock[ids.length];
    int[] positions = new int[ids.length];
    for (ColumnList source : sources) {
      int[] places = SortedIds.positions(source.ids, ids);
      for (int j = 0; j < places.length; j++) {
        if (places[j] >= 0) {
          blocks[places[j]] = source.blocks[j];
          positions[places[j]] = source.positions[j];
        }
      }
    }
    return new ColumnList(ids, blocks, positions);
  }

  /** The columns at the positions. */
  public ColumnList pick(int[] chosen) {
    ColumnBlock[] newBlocks = new ColumnBlock[chosen.length];
    int[] newPositions = new int[chosen.length];
    for (int k = 0; k < chosen.length; k++) {
      newBlocks[k] = blocks[chosen[k]];
      newPositions[k] = positions[chosen[k]];
    }
    return new ColumnList(SortedIds.pick(ids, chosen), newBlocks, newPositions);
  }

  /** The columns from a position on. */
  public ColumnList from(int first) {
    return new ColumnList(
        Arrays.copyOfRange(ids, first, ids.length),
        Arrays.copyOfRange(blocks, first, ids.length),
        Arrays.copyOfRange(positions, first, ids.length));
  }

  /** The columns as one block, which is a copy unless they are one whole block already. */
  public ColumnBlock toBlock() {
    List<ColumnBlock> pieces = new ArrayList<>();
    for (int from = 0, to = 0; from < ids.length; from = to) {
      ColumnBlock block = blocks[from];
      while (to < ids.length && blocks[to] == block) {
        to++;
      }
      boolean whole = to - from == block.columns();
      pieces.add(whole ? block : block.select(Arrays.copyOfRange(positions, from, to)));
    }
    return ColumnBlock.merge(pieces);
  }

  /** What the columns take in their blocks. */
  public long bytes() {
    long bytes = 0;
    for (int j = 0; j < ids.length; j++) {
      bytes += blocks[j].bytes(1, size(j));
    }
    return bytes;
  }

  private Object writeReplace() {
    return new Detached(toBlock().compact());
  }

  private record Detached(ColumnBlock block) implements Serializable {
    private Object readResolve() {
      return of(block);
    }
  }

  /** For each column, its first entry at or after the row, as a position in its block. */
  public int[] firstEntries(int row) {
    int[] entries = new int[ids.length];
    // The guesses miss the cache. In a loop of their own, the processor waits for several at once.
    for (int j = 0; j < ids.length; j++) {
      entries[j] = blocks[j].guessEntry(positions[j], row);
    }
    for (int j = 0; j < ids.length; j++) {
      entries[j] = blocks[j].firstEntry(positions[j], row, entries[j]);
    }
    return entries;
  }

  /** All ids. The caller must not change the array. */
  public long[] ids() {
    return ids;
  }

  public int columns() {
    return ids.length;
  }

  public int size(int j) {
    return blocks[j].size(positions[j]);
  }

  public long entries() {
    long entries = 0;
    for (int j = 0; j < ids.length; j++) {
      entries += size(j);
    }
    return entries;
  }

  /** The block that holds column j. */
  public ColumnBlock block(int j) {
    return blocks[j];
  }

  /** Where column j stands in its block. */
  public int position(int j) {
    return positions[j];
  }

  /** Aᵀ times the vector. */
  public double[] dots(double[] vector, Workers workers) {
    double[] dots = new double[ids.length];
    int[] cuts = cuts(64);
    workers.run(
        cuts.length - 1,
        c -> {
          FullColumns full = new FullColumns(vector, dots);
          for (int j = cuts[c]; j < cuts[c + 1]; j++) {
            full.dot(blocks[j], positions[j], j);
          }
          full.flushDots();
        });
    return dots;
  }

  /** A times the coefficients, as a new vector of so many rows. */
  public double[] product(double[] coefficients, int rows, Workers workers) {
    double[] product = new double[rows];
    addProduct(coefficients, product, workers);
    return product;
  }

  /** Adds A times the coefficients to the vector. */
  public void addProduct(double[] coefficients, double[] product, Workers workers) {
    int[] used = new int[Vectors.nonzeros(coefficients)];
    for (int j = 0, k = 0; k < used.length; j++) {
      used[k] = j;
      k += coefficients[j] != 0 ? 1 : 0;
    }
    ColumnList columns = pick(used);
    if (product.length <= FEW_ROWS && columns.entries() >= ENTRIES_PER_TASK) {
      columns.addByColumns(Vectors.pick(coefficients, used), product, workers);
      return;
    }
    // Each row adds its terms in the columns' order, however the rows are shared out.
    int parts = columns.bands(workers.threads());
    workers.run(
        parts,
        part -> {
          int from = (int) ((long) product.length * part / parts);
          int to = (int) (product.length * (part + 1L) / parts);
          int[] firsts = columns.firstEntries(from);
          int[] ends = part + 1 == parts ? columns.ends() : columns.firstEntries(to);
          FullColumns full = new FullColumns(product, coefficients);
          for (int k = 0; k < used.length; k++) {
            if (columns.blocks[k].isFull(columns.positions[k], product.length)) {
              full.add(columns.blocks[k], columns.positions[k], used[k], from, to);
            } else {
              full.flushAdds(from, to);
              columns.blocks[k].addEntries(firsts[k], ends[k], coefficients[used[k]], product);
            }
          }
          full.flushAdds(from, to);
        });
  }

  /** Short columns are shared out whole, in runs that follow from their sizes. */
  private void addByColumns(double[] coefficients, double[] product, Workers workers) {
    int[] cuts = cuts(8);
    double[][] sums = new double[cuts.length - 1][];
    workers.run(
        sums.length,
        c -> {
          sums[c] = new double[product.length];
          FullColumns full = new FullColumns(sums[c], coefficients);
          for (int j = cuts[c]; j < cuts[c + 1]; j++) {
            if (blocks[j].isFull(positions[j], product.length)) {
              full.add(blocks[j], positions[j], j, 0, product.length);
            } else {
              full.flushAdds(0, product.length);
              blocks[j].addTo(positions[j], coefficients[j], sums[c]);
            }
          }
          full.flushAdds(0, product.length);
        });
    for (double[] sum : sums) {
      Vectors.add(product, 1, sum);
    }
  }

  /**
   * How many bands of rows to share out. Each costs a search in every column, so only long columns
   * get more bands than threads, to make up for a thread that falls behind.
   */
  private int bands(int threads) {
    long entries = entries();
    long length = entries / Math.max(1, ids.length);
    long wanted = Math.max(Math.min(threads, 1 + length / 64), length / 2000);
    return (int) Math.min(Math.min(3L * threads - 2, wanted), 1 + entries / ENTRIES_PER_TASK);
  }

  private int[] ends() {
    int[] ends = new int[ids.length];
    for (int j = 0; j < ids.length; j++) {
      ends[j] = blocks[j].start(positions[j] + 1);
    }
    return ends;
  }

  /** The boundaries of at most so many runs of columns with about equal entries. */
  public int[] cuts(int most) {
    long entries = entries();
    int[] cuts = new int[(int) Math.min(most, 1 + entries / ENTRIES_PER_TASK) + 1];
    long seen = 0;
    for (int j = 0, c = 1; c < cuts.length; c++) {
      while (j < ids.length && (c == cuts.length - 1 || seen < entries * c / (cuts.length - 1))) {
        seen += size(j++);
      }
      cuts[c] = j;
    }
    return cuts;
  }
}

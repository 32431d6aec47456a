package dev.lariat.solve.reference;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.penalty.Penalty;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What stays the same through all rounds of one solve in one partition: the columns, their penalty,
 * and their blocks. A group is a block and so is every other column, in the order of the columns.
 */
final class BlockLayout {
  private record WholeNorm(double value) {}

  final ColumnBlock columns;
  final Penalty penalty;
  final Curvature curvature;
  final Rows rows;
  final boolean centred;

  private final int[] starts;
  private final int[] members;
  private final double[] norms;
  private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

  BlockLayout(ColumnBlock columns, Penalty penalty, Rows rows, boolean centred) {
    this.columns = columns;
    this.penalty = penalty;
    this.rows = rows;
    this.centred = centred;
    curvature = new Curvature(columns, rows.weights(), centred);
    members = new int[columns.columns()];
    int[] ends = new int[members.length + 1];
    double[] found = new double[members.length];
    double[] scratch = new double[penalty.groups().length > 0 ? rows.weights().length : 0];
    int blocks = 0;
    for (int j = 0; j < members.length; j++) {
      if (!(curvature.diagonal(j) < 1e250)) {
        throw new BadInputException(
            "feature " + columns.id(j) + " has values too large to square: rescale it");
      }
      int group = penalty.groupOf(j);
      int[] block = group < 0 ? new int[] {j} : penalty.groups()[group].members();
      if (block[0] == j) {
        System.arraycopy(block, 0, members, ends[blocks], block.length);
        found[blocks] = group < 0 ? curvature.diagonal(j) : curvature.norm(block, scratch);
        ends[blocks + 1] = ends[blocks] + block.length;
        blocks++;
      }
    }
    starts = Arrays.copyOf(ends, blocks + 1);
    norms = Arrays.copyOf(found, blocks);
  }

  int blocks() {
    return norms.length;
  }

  boolean grouped() {
    return norms.length < members.length;
  }

  int size(int block) {
    return grouped() ? starts[block + 1] - starts[block] : 1;
  }

  int member(int block, int place) {
    return grouped() ? members[starts[block] + place] : block;
  }

  /** The norm of the block's part of {@link Curvature}. */
  double norm(int block) {
    return norms[block];
  }

  /** The norm of all of it. */
  double wholeNorm() {
    Supplier<WholeNorm> maker =
        () ->
            new WholeNorm(
                curvature.norm(
                    IntStream.range(0, members.length).toArray(),
                    new double[rows.weights().length]));
    return memo(WholeNorm.class, maker).value();
  }

  <T> T memo(Class<T> type, Supplier<T> maker) {
    Object value = derived.get(type);
    if (value == null) {
      value = maker.get();
      derived.put(type, value);
    }
    return type.cast(value);
  }
}

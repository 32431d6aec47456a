package dev.lariat.solve.svm;

import dev.lariat.base.ResourceException;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.IntStream;

/**
 * Turns columns of features into columns of examples, scaled and shifted as {@link Features} says.
 * Rows of weight 0 are left out.
 *
 * @param firsts the number of each source's first feature
 * @param examples the rows of positive weight
 * @param homes for each row, the target that gets it
 */
record ExampleTransposer(
    int[] firsts,
    Shared<double[]> scales,
    Shared<double[]> shifts,
    Shared<int[]> examples,
    Shared<int[]> homes,
    int targets)
    implements Spread.Scatter<ColumnSource> {

  @Override
  public Iterator<Spread.Piece> pieces(int index, ColumnSource source) {
    ColumnBlock all = transpose(source, firsts[index]);
    int[] home = homes.get();
    return IntStream.range(0, targets)
        .mapToObj(
            target -> {
              // The first source names every example, so that those without entries exist.
              int[] positions =
                  IntStream.range(0, all.columns())
                      .filter(i -> home[(int) all.id(i)] == target)
                      .filter(i -> index == 0 || all.size(i) > 0)
                      .toArray();
              return new Spread.Piece(target, targets == 1 ? all : all.select(positions));
            })
        .iterator();
  }

  /** A column for every example, from features that are numbered on from the given one. */
  ColumnBlock transpose(ColumnSource source, int firstFeature) {
    int[] kept = examples.get();
    int[] next = countEntries(source, firstFeature);
    int[] starts = new int[kept.length + 1];
    for (int i = 0; i < kept.length; i++) {
      if (starts[i] > Integer.MAX_VALUE - 16 - next[kept[i]]) {
        throw new ResourceException("a partition has over 2^31 entries: raise --partitions");
      }
      starts[i + 1] = starts[i] + next[kept[i]];
    }
    Arrays.fill(next, -1);
    for (int i = 0; i < kept.length; i++) {
      next[kept[i]] = starts[i];
    }
    int[] features = new int[starts[kept.length]];
    double[] values = new double[features.length];
    int[] counter = {firstFeature};
    source.forEach(
        block -> {
          for (int j = 0; j < block.columns(); j++) {
            place(block, j, counter[0]++, next, features, values);
          }
        });
    return ColumnBlock.of(Arrays.stream(kept).asLongStream().toArray(), starts, features, values);
  }

  private int[] countEntries(ColumnSource source, int firstFeature) {
    double[] shift = shifts.get();
    int[] counts = new int[homes.get().length];
    int[] counter = {firstFeature};
    source.forEach(
        block -> {
          for (int j = 0; j < block.columns(); j++) {
            if (shift[counter[0]++] != 0) {
              Arrays.setAll(counts, row -> counts[row] + 1);
            } else {
              for (int e = block.start(j), end = block.start(j + 1); e < end; e++) {
                counts[block.row(e)]++;
              }
            }
          }
        });
    return counts;
  }

  private void place(
      ColumnBlock block, int j, int feature, int[] next, int[] features, double[] values) {
    double scale = scales.get()[feature];
    double shift = shifts.get()[feature];
    if (shift == 0) {
      for (int e = block.start(j), end = block.start(j + 1); e < end; e++) {
        int at = next[block.row(e)];
        if (at >= 0) {
          features[at] = feature;
          values[at] = block.value(e) / scale;
          next[block.row(e)] = at + 1;
        }
      }
      return;
    }
    double[] dense = new double[homes.get().length];
    block.addTo(j, 1, dense);
    for (int row : examples.get()) {
      features[next[row]] = feature;
      values[next[row]++] = (dense[row] - shift) / scale;
    }
  }
}

package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.SortedIds;
import dev.lariat.base.matrix.Vectors;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Columns by ascending id, with what the driver needs to know of them.
 *
 * @param sizes √(entries · Σ aᵢⱼ²), which is at least Σ |aᵢⱼ|
 * @param scales the sⱼ of the penalty
 * @param scores how much each column is wanted, which is above 0 for a violator; {@link #NEEDED}
 *     for a column that is not 0, or is free
 */
record Candidates(long[] ids, double[] entries, double[] sizes, double[] scales, double[] scores)
    implements Serializable {
  static final double NEEDED = Double.POSITIVE_INFINITY;
  static final Candidates NONE = new Builder().build();

  /** Joins consecutive ranges of ids. */
  static Candidates concat(List<Candidates> parts) {
    Builder all = new Builder();
    for (Candidates part : parts) {
      for (int k = 0; k < part.size(); k++) {
        all.add(part, k);
      }
    }
    return all.build();
  }

  int size() {
    return ids.length;
  }

  long bytes() {
    return 5L * Double.BYTES * size();
  }

  /** The needed columns, and about so many of the others: those that score highest. */
  Candidates best(long count) {
    double[] others = Arrays.stream(scores).filter(score -> score != NEEDED).toArray();
    if (others.length <= count) {
      return this;
    }
    Arrays.sort(others);
    double least = count == 0 ? NEEDED : others[(int) (others.length - count)];
    long[] ties = {count - Arrays.stream(others).filter(score -> score > least).count()};
    return where(
        k -> scores[k] == NEEDED || scores[k] > least || (scores[k] == least && ties[0]-- > 0));
  }

  /** The test sees the positions in ascending order. */
  Candidates where(IntPredicate test) {
    int[] kept = IntStream.range(0, size()).filter(test).toArray();
    return new Candidates(
        SortedIds.pick(ids, kept),
        Vectors.pick(entries, kept),
        Vectors.pick(sizes, kept),
        Vectors.pick(scales, kept),
        Vectors.pick(scores, kept));
  }

  /** These columns, and those of the others that are not among them. */
  Candidates union(Candidates others) {
    Builder all = new Builder();
    int other = 0;
    for (int k = 0; k < size(); k++) {
      for (; other < others.size() && others.ids[other] <= ids[k]; other++) {
        if (others.ids[other] < ids[k]) {
          all.add(others, other);
        }
      }
      all.add(this, k);
    }
    for (; other < others.size(); other++) {
      all.add(others, other);
    }
    return all.build();
  }

  static final class Builder {
    private final LongArrayList ids = new LongArrayList();
    private final DoubleArrayList entries = new DoubleArrayList();
    private final DoubleArrayList sizes = new DoubleArrayList();
    private final DoubleArrayList scales = new DoubleArrayList();
    private final DoubleArrayList scores = new DoubleArrayList();

    void add(long id, double entryCount, double size, double scale, double score) {
      ids.add(id);
      entries.add(entryCount);
      sizes.add(size);
      scales.add(scale);
      scores.add(score);
    }

    void add(Candidates from, int k) {
      add(from.ids[k], from.entries[k], from.sizes[k], from.scales[k], from.scores[k]);
    }

    int size() {
      return ids.size();
    }

    Candidates build() {
      return new Candidates(
          ids.toLongArray(),
          entries.toDoubleArray(),
          sizes.toDoubleArray(),
          scales.toDoubleArray(),
          scores.toDoubleArray());
    }
  }
}

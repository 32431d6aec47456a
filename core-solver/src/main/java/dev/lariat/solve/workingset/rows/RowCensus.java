package dev.lariat.solve.workingset.rows;

import dev.lariat.base.BadInputException;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.SortedIds;
import dev.lariat.data.load.Labelling;
import dev.lariat.data.load.RowShard;
import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.common.ColumnRules;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a solve must know of all rows before its first round.
 *
 * @param exactIntercept the intercept that fits every row exactly, or NaN if there is none
 * @param cuts the last id of each range of columns but the last; the ranges are about equally full
 */
record RowCensus(
    long rows,
    long entries,
    long weightedRows,
    double totalWeight,
    double exactIntercept,
    long[] cuts,
    Centres centres) {
  /** So many ids of each shard decide the ranges. */
  private static final int SAMPLE = 64;

  /** A shard's totals. {@code least} and {@code most} bracket the intercepts that fit its rows. */
  private record Tally(
      long rows,
      long entries,
      long weightedRows,
      double weight,
      double largestTarget,
      double least,
      double most,
      long[] sample,
      long[] nearlyFull)
      implements Serializable {}

  static RowCensus of(Spread<RowShard> shards, Labelling labelling, Loss loss, boolean intercept) {
    List<Tally> tallies =
        shards.collect("count rows", (index, shard) -> tally(shard, labelling.of(shard), loss));
    double weight = tallies.stream().mapToDouble(Tally::weight).reduce(0, Double::sum);
    if (!(weight > 0 && Double.isFinite(weight))) {
      throw new BadInputException("weights must be finite and not negative, and not all 0");
    }
    MeanLoss.requireScale(tallies.stream().mapToDouble(Tally::largestTarget).max().orElse(0));
    double least = tallies.stream().mapToDouble(Tally::least).min().orElseThrow();
    double most = tallies.stream().mapToDouble(Tally::most).max().orElseThrow();
    if (intercept && least == most) {
      MeanLoss.requireFiniteIntercept(loss, least);
    }
    long weighted = tallies.stream().mapToLong(Tally::weightedRows).sum();
    long[] full = tallies.stream().map(Tally::nearlyFull).reduce(new long[0], SortedIds::union);
    return new RowCensus(
        tallies.stream().mapToLong(Tally::rows).sum(),
        tallies.stream().mapToLong(Tally::entries).sum(),
        weighted,
        weight,
        least == most ? least : Double.NaN,
        cuts(tallies),
        intercept && full.length > 0
            ? centres(shards, labelling, full, weight, weighted)
            : new Centres(Coefficients.NONE));
  }

  private static Tally tally(RowShard shard, Targets targets, Loss loss) {
    long weighted = 0;
    double weight = 0;
    double largest = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < targets.rows(); i++) {
      if (targets.weight(i) > 0) {
        weighted++;
        weight += targets.weight(i);
        double label = targets.labels()[i];
        largest = Math.max(largest, Math.max(Math.abs(label), Math.abs(targets.offset(i))));
        if (!(least < most)) {
          double exact = MeanLoss.exactIntercept(loss, label, targets.offset(i));
          least = Math.min(least, exact);
          most = Math.max(most, exact);
        }
      }
    }
    long stride = shard.columns().columns() / SAMPLE + 1;
    double fullSize = Math.max(1, ColumnRules.NEARLY_FULL * weighted);
    LongArrayList sample = new LongArrayList();
    LongArrayList full = new LongArrayList();
    long[] skip = {0};
    shard
        .columns()
        .forEach(
            block -> {
              for (; skip[0] < block.columns(); skip[0] += stride) {
                sample.add(block.id((int) skip[0]));
              }
              skip[0] -= block.columns();
              for (int j = 0; j < block.columns() && block.entries() >= fullSize; j++) {
                if (block.size(j) >= fullSize) {
                  full.add(block.id(j));
                }
              }
            });
    return new Tally(
        targets.rows(),
        shard.columns().entries(),
        weighted,
        weight,
        largest,
        least,
        most,
        sample.toLongArray(),
        full.toLongArray());
  }

  private static long[] cuts(List<Tally> tallies) {
    long[] ids =
        tallies.stream().map(Tally::sample).flatMapToLong(Arrays::stream).sorted().toArray();
    int ranges = ids.length == 0 ? 1 : tallies.size();
    return IntStream.range(1, ranges)
        .mapToLong(range -> ids[(int) ((long) ids.length * range / ranges)])
        .distinct()
        .toArray();
  }

  /** A column that is nearly full overall is so in some shard, and thus among these ids. */
  private static Centres centres(
      Spread<RowShard> shards, Labelling labelling, long[] ids, double weight, long weightedRows) {
    List<ColumnMoments[]> parts =
        shards.collect(
            "find centres", (index, shard) -> moments(shard, labelling.of(shard), ids, weight));
    double[] means = new double[ids.length];
    for (int k = 0; k < ids.length; k++) {
      ColumnMoments sum = ColumnMoments.NONE;
      for (ColumnMoments[] part : parts) {
        sum = sum.plus(part[k]);
      }
      ColumnMoments whole = sum.withZeros(weightedRows);
      boolean full = sum.count() >= ColumnRules.NEARLY_FULL * weightedRows;
      means[k] = full ? ColumnRules.centre(whole.mean(), whole.deviation()) : 0;
    }
    return new Centres(new Coefficients(ids, means).withoutZeros());
  }

  private static ColumnMoments[] moments(
      RowShard shard, Targets targets, long[] ids, double weight) {
    ColumnMoments[] found = new ColumnMoments[ids.length];
    Arrays.fill(found, ColumnMoments.NONE);
    shard
        .columns()
        .forEach(
            (ColumnBlock block) -> {
              for (int j : block.positionsOf(ids)) {
                found[Arrays.binarySearch(ids, block.id(j))] =
                    ColumnMoments.of(block, j, targets, weight);
              }
            });
    return found;
  }
}

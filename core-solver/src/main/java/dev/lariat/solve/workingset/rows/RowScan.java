package dev.lariat.solve.workingset.rows;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.data.load.RowShard;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyGap;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Scan;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Takes Aᵀθ over all columns, with no vector over them or over the rows in any one place. Each
 * shard sends its partial sums to the tasks of ranges of ids, and those add them up and judge them.
 *
 * @param model the non-zero coefficients that the penalty's share of the gap refers to
 * @param quota the most columns that a range offers beside the needed ones
 * @param onlyLargest whether nothing but the zeroing factor is wanted
 */
record RowScan(
    ShardProblem problem,
    Shared<DualRecipe> dual,
    Shared<PenaltyShape> shape,
    double lambda,
    Shared<Coefficients> model,
    long[] cuts,
    long weightedRows,
    long quota,
    boolean onlyLargest)
    implements Spread.Sender<RowShard, ColumnSums>, Spread.Receiver<ColumnSums, RowScan.Result> {
  /** Columns are judged in batches of this size. */
  private static final int BATCH = 1 << 13;

  /**
   * While the model settles, a column's gradient swings about in proportion to its entries. From so
   * many on it may come to violate, however much slack it has now.
   */
  private static final double FREQUENT = 64;

  /**
   * What was found in a range of columns, or in all.
   *
   * @param freeProduct the largest |aⱼ·θ| of a free column, over its size
   * @param zeroingFactor the factor on λ at which θ meets every constraint
   */
  record Result(PenaltyGap penalty, double freeProduct, double zeroingFactor, Candidates candidates)
      implements Serializable {
    static Result join(List<Result> ranges) {
      PenaltyGap penalty = new PenaltyGap();
      ranges.forEach(range -> penalty.add(range.penalty));
      return new Result(
          penalty,
          ranges.stream().mapToDouble(Result::freeProduct).max().orElse(0),
          ranges.stream().mapToDouble(Result::zeroingFactor).max().orElse(0),
          Candidates.concat(ranges.stream().map(Result::candidates).toList()));
    }
  }

  @Override
  public Iterator<Spread.Letter<ColumnSums>> letters(int index, RowShard shard) {
    ColumnProducts products = new ColumnProducts(problem, shard, dual.get());
    Targets targets = problem.targets(shard);
    boolean moments = shape.get().standardize();
    List<Spread.Letter<ColumnSums>> letters = new ArrayList<>();
    problem
        .choice()
        .get()
        .centres()
        .forEachColumn(
            shard,
            (block, first, end) -> {
              for (int from = first, to; from < end; from = to) {
                int found = Arrays.binarySearch(cuts, block.id(from));
                int range = found < 0 ? -found - 1 : found;
                to = range == cuts.length ? end : Math.min(end, after(block, cuts[range]));
                ColumnSums sums =
                    new ColumnSums(
                        index,
                        block,
                        from,
                        to,
                        products,
                        moments
                            ? j -> ColumnMoments.of(block, j, targets, problem.totalWeight())
                            : null);
                letters.add(new Spread.Letter<>(range, sums));
              }
            });
    return letters.iterator();
  }

  private static int after(ColumnBlock block, long id) {
    int position = block.positionOf(id);
    return position < 0 ? -position - 1 : position + 1;
  }

  @Override
  public Result receive(int range, Iterator<ColumnSums> letters) {
    PenaltyShape penalty = shape.get();
    long[] nonzero = model.get().ids();
    boolean plain = !penalty.hasFactors();
    boolean forced = penalty.excludesZero();
    Judge judge = new Judge();
    ColumnTotals column = new ColumnTotals(letters, penalty.standardize());
    int next = 0;
    while (column.next()) {
      while (next < nonzero.length && nonzero[next] < column.id) {
        next++;
      }
      double deviation =
          penalty.standardize() ? column.moments.withZeros(weightedRows).deviation() : 1;
      double scale = deviation > 0 ? deviation : 1;
      double l1 =
          lambda * penalty.l1Ratio() * scale * (plain ? 1 : penalty.factors().get(column.id));
      if (!(Math.abs(column.product)
              < (onlyLargest ? judge.zeroingFactor : nearly((double) column.entries)) * l1)
          || (next < nonzero.length && nonzero[next] == column.id)
          || (forced
              && (penalty.lower().get(column.id) > 0 || penalty.upper().get(column.id) < 0))) {
        judge.add(column, scale);
      }
    }
    return judge.finish();
  }

  /** The share of its constraint from which a column is worth offering. */
  private static double nearly(double entries) {
    return Math.min(Scan.NEARLY, 1 - entries / FREQUENT);
  }

  /** A violator's distance beyond its constraint, or another column's slack for each entry. */
  private static double score(Candidates columns, int k, Penalty penalty, double gradient) {
    double excess = penalty.excess(k, gradient);
    double entries = columns.entries()[k];
    if (excess < 0) {
      return excess / penalty.l1(k) / entries;
    }
    double norm = columns.sizes()[k] / Math.sqrt(entries);
    return excess / Scan.usableNorm(norm, columns.ids()[k], excess > 0 && penalty.l2(k) == 0);
  }

  /** Takes the columns that are not 0, or are near their constraint or beyond it. */
  private final class Judge {
    private final PenaltyGap gap = new PenaltyGap();
    private final List<Candidates> offers = new ArrayList<>();
    private final DoubleArrayList products = new DoubleArrayList();
    private Candidates.Builder batch = new Candidates.Builder();
    private double freeProduct;
    private double zeroingFactor;

    void add(ColumnTotals column, double scale) {
      double entries = (double) column.entries;
      batch.add(column.id, entries, Math.sqrt(entries) * Math.sqrt(column.squares), scale, 0);
      products.add(column.product);
      if (batch.size() == BATCH) {
        judge();
      }
    }

    private void judge() {
      Candidates columns = batch.build();
      double[] gradient = products.toDoubleArray();
      double[] x = model.get().at(columns.ids());
      Penalty penalty = new Penalty(shape.get(), lambda, columns.ids(), columns.scales());
      gap.add(penalty, x, gradient);
      zeroingFactor = Math.max(zeroingFactor, PenaltyGap.zeroingFactor(penalty, gradient));
      for (int k = 0; k < x.length; k++) {
        if (gradient[k] != 0 && PenaltyGap.needsZero(penalty, k, x[k], gradient[k])) {
          freeProduct = Math.max(freeProduct, Math.abs(gradient[k]) / columns.sizes()[k]);
        }
        boolean needed = x[k] != 0 || penalty.free(k) || penalty.clip(k, 0) != 0;
        columns.scores()[k] = needed ? Candidates.NEEDED : score(columns, k, penalty, gradient[k]);
      }
      offers.add(
          columns.where(
              k ->
                  columns.scores()[k] == Candidates.NEEDED
                      || penalty.excess(k, gradient[k])
                          > (nearly(columns.entries()[k]) - 1) * penalty.l1(k)));
      batch = new Candidates.Builder();
      products.clear();
    }

    Result finish() {
      judge();
      return new Result(gap, freeProduct, zeroingFactor, Candidates.concat(offers).best(quota));
    }
  }
}

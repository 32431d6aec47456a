package dev.lariat.solve.common;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.engine.Shared;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.penalty.Penalty;
import dev.lariat.objective.penalty.PenaltyShape;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What a partition must know of a problem to make sense of a column: its penalty, its scale under
 * standardising, and its centre.
 *
 * <p>With an intercept, a column that is nearly full and whose mean dwarfs its spread, such as one
 * of timestamps, has its mean taken off every row before any arithmetic. That changes only the
 * intercept, by centre · xⱼ, and spares every later sum the cancellation.
 */
public final class ColumnRules implements Serializable, AutoCloseable {
  private static final long serialVersionUID = 1;
  private static final AtomicLong TOKENS = new AtomicLong();

  /** Only a column with entries in this share of the rows can have a centre. */
  public static final double NEARLY_FULL = 0.9;

  private static final double DWARFS = 3;

  private final long token = TOKENS.incrementAndGet();
  private final Shared<PenaltyShape> shape;
  private final @Nullable Shared<double[]> weights;
  private final int rows;
  private final int weightedRows;
  private final boolean centring;

  private record Moments(double mean, double deviation) {}

  /** The weights sum to 1, or are null where they are all equal. */
  private ColumnRules(
      Shared<PenaltyShape> shape,
      @Nullable Shared<double[]> weights,
      int rows,
      int weightedRows,
      boolean centring) {
    this.shape = shape;
    this.weights = weights;
    this.rows = rows;
    this.weightedRows = weightedRows;
    this.centring = centring;
  }

  /** The rules of a run's problem, shared with its partitions until they are closed. */
  public static ColumnRules of(Run run, MeanLoss loss) {
    return of(run, loss.weights(), run.problem().intercept());
  }

  /** The same for weights that sum to 1. Centring needs a shift of all scores to be free. */
  public static ColumnRules of(Run run, double[] weights, boolean centring) {
    boolean weighted = run.problem().targets().weights() != null;
    return new ColumnRules(
        run.partitions().share(run.problem().penalty()),
        weighted ? run.partitions().share(weights) : null,
        weights.length,
        Vectors.nonzeros(weights),
        centring);
  }

  /** Differs between any two rules of one driver, for use in the keys of memos. */
  public long token() {
    return token;
  }

  public PenaltyShape shape() {
    return shape.get();
  }

  public Penalty penalty(double lambda, long[] ids, double[] scales) {
    return new Penalty(shape(), lambda, ids, scales);
  }

  /** The scale sⱼ of each column. */
  public double[] scales(ColumnBlock block) {
    double[] scales = new double[block.columns()];
    Arrays.setAll(scales, j -> scale(block, j));
    return scales;
  }

  public double scale(ColumnBlock block, int j) {
    double deviation = shape().standardize() ? moments(block, j).deviation() : 1;
    return deviation > 0 ? deviation : 1;
  }

  /** False if no column of the block can have a centre. */
  boolean mayCentre(ColumnBlock block) {
    if (!centring || block.entries() < NEARLY_FULL * weightedRows) {
      return false;
    }
    int j = 0;
    while (j < block.columns() && block.size(j) < NEARLY_FULL * weightedRows) {
      j++;
    }
    return j < block.columns();
  }

  /** What is taken off every row of the column: 0 for nearly all. */
  public double centre(ColumnBlock block, int j) {
    if (!centring || block.size(j) < NEARLY_FULL * weightedRows) {
      return 0;
    }
    if (clearlySpread(block, j)) {
      return 0;
    }
    Moments moments = moments(block, j);
    return centre(moments.mean(), moments.deviation());
  }

  /** The centre of a column that is nearly full. */
  public static double centre(double mean, double deviation) {
    return Math.abs(mean) > DWARFS * deviation ? mean : 0;
  }

  /**
   * One cheap pass rules out most columns: a mean that dwarfs the spread has nine tenths of the
   * mean square.
   */
  private boolean clearlySpread(ColumnBlock block, int j) {
    double mean = weights == null ? block.sum(j) / rows : block.dot(j, weights.get());
    double square =
        weights == null ? block.squaredNorm(j) / rows : block.squaredNorm(j, weights.get());
    return mean * mean < 0.8 * square && square > 1e-280;
  }

  public double[] centres(ColumnBlock block) {
    double[] centres = new double[block.columns()];
    Arrays.setAll(centres, j -> centre(block, j));
    return centres;
  }

  /** Column j less its centre, as a block of one full column. */
  public ColumnBlock centred(ColumnBlock block, int j, double centre) {
    int[] all = new int[rows];
    double[] values = new double[rows];
    Arrays.setAll(all, i -> i);
    Arrays.fill(values, -centre);
    block.addTo(j, 1, values);
    return ColumnBlock.of(new long[] {block.id(j)}, new int[] {0, rows}, all, values);
  }

  /** The block with its columns' centres taken off. */
  public ColumnBlock centred(ColumnBlock block, double[] centres) {
    List<ColumnBlock> pieces = new ArrayList<>();
    int[] plain = new int[centres.length];
    int count = 0;
    for (int j = 0; j < centres.length; j++) {
      if (centres[j] == 0) {
        plain[count++] = j;
      } else {
        pieces.add(centred(block, j, centres[j]));
      }
    }
    if (pieces.isEmpty()) {
      return block;
    }
    pieces.add(block.select(Arrays.copyOf(plain, count)));
    return ColumnBlock.merge(pieces);
  }

  /** Two passes, the second around the mean and in units of the range, so that nothing cancels. */
  private Moments moments(ColumnBlock block, int j) {
    double[] given = weights == null ? null : weights.get();
    double equal = 1.0 / rows;
    double mean = 0;
    double present = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int count = 0;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      double weight = given == null ? equal : given[block.row(e)];
      if (weight > 0) {
        double value = block.value(e);
        mean += weight * value;
        present += weight;
        least = value < least ? value : least;
        most = value > most ? value : most;
        count++;
      }
    }
    boolean full = count == weightedRows;
    double range = full ? most - least : Math.max(most, 0) - Math.min(least, 0);
    if (range == 0) {
      return new Moments(full ? most : 0, 0);
    }
    double squares = full ? 0 : Math.max(0, 1 - present) * (mean / range) * (mean / range);
    double drift = full ? 0 : -Math.max(0, 1 - present) * mean / range;
    for (int e = block.start(j); e < block.start(j + 1); e++) {
      double weight = given == null ? equal : given[block.row(e)];
      double distance = weight > 0 ? (block.value(e) - mean) / range : 0;
      squares += weight * distance * distance;
      drift += weight * distance;
    }
    return new Moments(mean, range * Math.sqrt(Math.max(0, squares - drift * drift)));
  }

  @Override
  public void close() {
    shape.close();
    if (weights != null) {
      weights.close();
    }
  }
}

package dev.lariat.data.synthetic;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnSource;
import java.io.Serializable;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A lasso, ‖Ax − b‖²/2m + λ‖x‖₁, whose optimum is known, after Nesterov, "Gradient methods for
 * minimizing composite functions", as Richtárik and Takáč use it.
 *
 * <p>The optimal residual r comes first. Each random column is then scaled so that |aⱼ·r| is mλ on
 * the support and at most {@code closeness} · mλ off it. With any x* that has the signs of aⱼ·r on
 * the support and is 0 elsewhere, b = r + Ax* makes x* optimal. Every number is a hash of the seed
 * and a position, so any column is made without the others. Column j, from 0, has the id j + 1.
 *
 * <p>The arithmetic here and in {@link ColumnMaker} is the recipe format: a change of any bit needs
 * a new version in {@link RecipeFile}.
 */
public record LassoRecipe(
    int rows, long columns, int columnEntries, long support, long seed, double closeness)
    implements Serializable {
  public static final double DEFAULT_CLOSENESS = 0.9;

  /** The longest array that every JVM can make. */
  public static final int MOST_ROWS = Integer.MAX_VALUE - 8;

  public LassoRecipe {
    require(rows >= 1 && rows <= MOST_ROWS, "--rows must be from 1 to " + MOST_ROWS);
    require(columns >= 1, "--columns must be at least 1");
    require(
        columnEntries >= 1 && columnEntries <= rows,
        "--column-entries must be from 1 to the number of rows, " + rows);
    require(
        columns <= (1L << 62) / columnEntries,
        "--columns times --column-entries must be at most 2^62");
    require(
        support >= 1 && support <= Math.min(rows, columns),
        "--support must be from 1 to the smaller of rows and columns, " + Math.min(rows, columns));
    require(closeness > 0 && closeness < 1, "--closeness must be above 0 and below 1");
  }

  public LassoRecipe(int rows, long columns, int columnEntries, long support, long seed) {
    this(rows, columns, columnEntries, support, seed, DEFAULT_CLOSENESS);
  }

  public long entries() {
    return columns * columnEntries;
  }

  public double lambda() {
    return threshold() / rows;
  }

  /** A hash of all that defines the problem. */
  public long digest() {
    return LongStream.of(
            rows, columns, columnEntries, support, seed, Double.doubleToLongBits(closeness))
        .reduce(0, (hash, field) -> Seeds.mix(hash + field));
  }

  /** The least value of the objective. */
  public double objective() {
    ColumnMaker maker = new ColumnMaker(this);
    double squares = IntStream.range(0, rows).mapToDouble(maker::residual).map(r -> r * r).sum();
    return squares / (2.0 * rows)
        + lambda() * LongStream.range(0, support).mapToDouble(this::magnitude).sum();
  }

  /** b − Ax*. Its entries have either sign, and a size from 0.5 to 1. */
  public double[] residual() {
    return IntStream.range(0, rows).mapToDouble(new ColumnMaker(this)::residual).toArray();
  }

  /** b. */
  public double[] targets() {
    double[] targets = residual();
    ColumnMaker maker = new ColumnMaker(this);
    int[] entryRows = new int[columnEntries];
    double[] values = new double[columnEntries];
    for (long k = 0; k < support; k++) {
      double x = maker.makeActive(activeColumn(k), entryRows, values, 0) * magnitude(k);
      for (int e = 0; e < columnEntries; e++) {
        targets[entryRows[e]] += x * values[e];
      }
    }
    return targets;
  }

  /** The non-zeros of x*. */
  public Coefficients solution() {
    return solution(0, support);
  }

  /** Those non-zeros of x* whose number, in the order of their ids, is in [from, to). */
  public Coefficients solution(long from, long to) {
    ColumnMaker maker = new ColumnMaker(this);
    int[] entryRows = new int[columnEntries];
    double[] values = new double[columnEntries];
    long[] ids = new long[(int) (to - from)];
    double[] x = new double[ids.length];
    for (int k = 0; k < ids.length; k++) {
      long column = activeColumn(from + k);
      ids[k] = column + 1;
      x[k] = maker.makeActive(column, entryRows, values, 0) * magnitude(from + k);
    }
    return new Coefficients(ids, x);
  }

  /** The columns from {@code from} up to {@code to}, counted from 0, made anew on every pass. */
  public ColumnSource source(long from, long to) {
    return new RecipeColumns(this, from, to);
  }

  /**
   * mλ: the standard deviation of an unscaled column's product with r, so that scaling changes
   * norms little. An entry has the mean square 1/3, and one of r has 7/12.
   */
  double threshold() {
    return Math.sqrt(columnEntries * 7.0 / 36);
  }

  /** The support has one column in each of as many equal runs of columns. */
  long activeColumn(long k) {
    EqualRuns strata = new EqualRuns(columns, support);
    return strata.first(k) + (Seeds.mix(key(Stream.PLACE) + k) >>> 1) % strata.length(k);
  }

  /** The number of the first column of the support that is at or after a column. */
  long firstActiveFrom(long column) {
    long k = new EqualRuns(columns, support).of(column);
    return activeColumn(k) < column ? k + 1 : k;
  }

  /** |x*ⱼ|, uniform between 0.1 and 1. */
  double magnitude(long k) {
    return 0.1 + 0.9 * 0x1p-53 * (Seeds.mix(key(Stream.MAGNITUDE) + k) >>> 11);
  }

  long key(Stream stream) {
    return Seeds.mix(Seeds.mix(seed) + stream.number);
  }

  /** The independent streams of random numbers. */
  enum Stream {
    ENTRY(1),
    RESIDUAL(2),
    SHRINKAGE(3),
    PLACE(4),
    MAGNITUDE(5);

    private final int number;

    Stream(int number) {
      this.number = number;
    }
  }
}

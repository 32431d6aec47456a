package dev.lariat.solve.workingset.quadratic;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import org.jspecify.annotations.Nullable;

/**
 * Makes the Hessians of changing working sets and row curvatures, in the cheaper form, and reuses
 * what it can of the last. Each Hessian is void after the next call.
 */
public final class Hessians {
  /** The largest Gram matrix has this many columns, and takes 110 MB with its spare slots. */
  public static final int MOST_GRAM_COLUMNS = 3000;

  /** A pass over one entry takes as long as factoring takes for so much of the size's cube. */
  private static final double CUBE_PER_ENTRY = 150;

  /** A model that ends within so many passes is not crawling. */
  private static final int USUAL_PASSES = 50;

  private final boolean centred;
  private final Workers workers;
  private final boolean factoring;
  private @Nullable Gram gram;
  private @Nullable ColumnPattern pattern;
  private Reusable reusable = new Reusable();

  /** Up to so many columns get a Gram matrix, however sparse they are. */
  private int insisted;

  public Hessians(boolean centred, Workers workers) {
    this(centred, false, workers);
  }

  /**
   * With {@code factoring}, a Hessian keeps factors and blocks that its models update. Such a
   * Hessian is not immutable, and so has no place in a partition's memo.
   */
  public Hessians(boolean centred, boolean factoring, Workers workers) {
    this.factoring = factoring;
    this.centred = centred;
    this.workers = workers;
  }

  /** Whether these columns get a Gram matrix from the start. */
  public static boolean suitsGram(ColumnList columns) {
    long size = columns.columns();
    // A pass over a Gram matrix streams through memory, some four times faster for each number.
    return size <= MOST_GRAM_COLUMNS && size * size <= 4 * columns.entries() + 4096;
  }

  public boolean usesGram(ColumnList columns) {
    return suitsGram(columns) || columns.columns() <= insisted;
  }

  /**
   * Whether so many passes over the columns, for one model, have cost more than to factor their
   * Gram matrix. Nested one-hot fields make a face singular, and only a factor gets across it.
   */
  public static boolean repaysGram(ColumnList columns, int passes, long bytes) {
    double size = columns.columns();
    return size <= fitting(bytes)
        && passes > USUAL_PASSES
        && CUBE_PER_ENTRY * passes * (double) columns.entries() > size * size * size;
  }

  /** From now on these columns get a Gram matrix, and so do up to twice as many. */
  public void insistOnGram(ColumnList columns, long bytes) {
    insisted = Math.min(2 * columns.columns(), fitting(bytes));
  }

  private static int fitting(long bytes) {
    return (int) Math.min(MOST_GRAM_COLUMNS, Math.sqrt((double) bytes / Double.BYTES));
  }

  public Hessian of(ColumnList columns, double[] curvature) {
    if (usesGram(columns)) {
      pattern = null;
      if (gram == null) {
        gram = new Gram(centred, factoring ? new FaceFactor(workers) : null, workers);
      }
      return gram.cover(columns, curvature);
    }
    gram = null;
    if (pattern == null || pattern.columns != columns) {
      pattern = null;
      pattern = new ColumnPattern(columns, curvature.length, workers);
    }
    return new ColumnHessian(pattern, curvature, centred, factoring ? reusable : null, workers);
  }

  /** Lets go of all columns. */
  public void forget() {
    reusable = new Reusable();
    insisted = 0;
    gram = null;
    pattern = null;
  }
}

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

  private final boolean centred;
  private final Workers workers;
  private final boolean factoring;
  private @Nullable Gram gram;
  private @Nullable ColumnPattern pattern;
  private Reusable reusable = new Reusable();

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

  /** Whether these columns get a Gram matrix. */
  public static boolean suitsGram(ColumnList columns) {
    long size = columns.columns();
    // A pass over a Gram matrix streams through memory, some four times faster for each number.
    return size <= MOST_GRAM_COLUMNS && size * size <= 4 * columns.entries() + 4096;
  }

  public Hessian of(ColumnList columns, double[] curvature) {
    if (suitsGram(columns)) {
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
    gram = null;
    pattern = null;
  }
}

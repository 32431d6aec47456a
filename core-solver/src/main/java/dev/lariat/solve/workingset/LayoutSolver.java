package dev.lariat.solve.workingset;

import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.load.Layout;
import dev.lariat.data.load.ShardedPartitions;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.ScanSummary;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.workingset.quadratic.Hessians;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves by columns until the working set is better held by rows, or its finish crawls, and from
 * then on by rows. Data that was loaded by rows starts there.
 */
final class LayoutSolver implements Solver, Handover {
  /** With fewer rows, their vectors are cheap to exchange and the finish is quick. */
  private static final int LEAST_ROWS = 100_000;

  /** A round by rows exchanges a number per column, and one by columns a number per row. */
  private static final int LEAST_ROWS_PER_COLUMN = 4;

  /**
   * With fewer bytes per row, which are four entries of 1, columns rarely meet, and coordinate
   * updates need few passes.
   */
  private static final long CROWDED_ROW_BYTES = 16;

  /**
   * A finish that has made so many passes has taken about as long as a solve by rows would. It is
   * then crawling along the differences of nested fields, often for a hundred times as long.
   */
  private static final int PATIENCE = 600;

  /** On fewer columns even a crawl is soon over. */
  private static final int LEAST_CRAWLING_COLUMNS = 1000;

  /** A run with fewer rounds left would spend them on the move. */
  private static final int HANDOVER_ROUNDS = 30;

  /** A crawling finish takes no rounds, and so goes on unless so many are left. */
  private static final int ROUNDS_AFTER_CRAWL = 300;

  private final Run run;
  private Solver solver;
  private @Nullable RowSession rows;
  private boolean outgrown;
  private boolean afterCrawl;
  private boolean mayHandOver;
  private double intercept;

  LayoutSolver(Run run) {
    this.run = run;
    if (run.partitions() instanceof ShardedPartitions || run.settings().roundsBy() == Layout.ROWS) {
      rows = new RowSession(run);
      solver = rows.solver();
    } else {
      solver = new AutoSolver(run, this);
      mayHandOver = true;
    }
  }

  private boolean possible(ScanSummary scan) {
    return mayHandOver
        && run.limit(HANDOVER_ROUNDS).isEmpty()
        && Layout.narrow(run.partitions().rows(), scan.columns());
  }

  @Override
  public long patience(ScanSummary scan, Admission admission) {
    boolean suits =
        admission.columns() >= LEAST_CRAWLING_COLUMNS
            && admission.columns() <= run.partitions().rows()
            && run.limit(ROUNDS_AFTER_CRAWL).isEmpty();
    return suits && possible(scan) ? PATIENCE : Long.MAX_VALUE;
  }

  @Override
  public boolean due(ScanSummary scan, Admission admission, boolean crawled) {
    long height = run.partitions().rows();
    boolean tall = height >= LEAST_ROWS && LEAST_ROWS_PER_COLUMN * admission.columns() <= height;
    // No rounds can beat a finish that forms the Gram matrix.
    boolean crowded =
        admission.columns() > Hessians.MOST_GRAM_COLUMNS
            && scan.keptBytes() >= CROWDED_ROW_BYTES * height;
    boolean large = crowded || admission.bytes() > run.settings().gatherLimit();
    outgrown = possible(scan) && (crawled || (tall && large));
    afterCrawl = crawled;
    return outgrown;
  }

  @Override
  public Solution solve(double lambda) {
    // Only the solver by columns can stop without a gap.
    mayHandOver &= lambda > 0;
    if (lambda == 0 && rows != null) {
      returnToColumns();
    }
    Solution solution = solveAsItIs(lambda);
    if (outgrown) {
      handOver();
      solution = solveAsItIs(lambda);
    }
    // By columns, a crawl may still arrive, and free features that separate rows do no harm.
    if (rows != null
        && mayHandOver
        && solution.ending() == Solution.Ending.STALLED
        && (afterCrawl || Method.Outline.of(run.problem(), lambda).freeFeatures())) {
      mayHandOver = false;
      returnToColumns();
      solution = solveAsItIs(lambda);
    }
    return solution;
  }

  private Solution solveAsItIs(double lambda) {
    outgrown = false;
    Solution solution = solver.solve(lambda);
    intercept = solution.intercept();
    return solution;
  }

  private void handOver() {
    Coefficients model = model();
    solver.close();
    run.partitions().reset();
    rows = new RowSession(run);
    solver = rows.solver();
    solver.warmStart(model, intercept);
  }

  private void returnToColumns() {
    Coefficients model = model();
    close();
    rows = null;
    solver = new AutoSolver(run);
    solver.warmStart(model, intercept);
  }

  private Coefficients model() {
    List<Coefficients> parts = new ArrayList<>();
    solver.coefficients(parts::add);
    return Coefficients.join(parts);
  }

  @Override
  public void warmStart(Coefficients coefficients, double newIntercept) {
    solver.warmStart(coefficients, newIntercept);
  }

  @Override
  public void resume(Coefficients variables, double[] scalars) {
    solver.resume(variables, scalars);
  }

  @Override
  public void coefficients(Consumer<Coefficients> sink) {
    solver.coefficients(sink);
  }

  @Override
  public double[] scores() {
    return solver.scores();
  }

  @Override
  public void close() {
    if (rows == null) {
      solver.close();
    } else {
      rows.close();
    }
  }
}

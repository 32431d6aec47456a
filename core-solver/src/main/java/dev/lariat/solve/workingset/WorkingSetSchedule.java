package dev.lariat.solve.workingset;

import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Certificate;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Scan;
import dev.lariat.solve.common.ScanSummary;
import dev.lariat.solve.common.Shortlist;
import dev.lariat.solve.workingset.quadratic.Hessians;

/** How fast the working set grows, and how well each one is solved before the next scan. */
final class WorkingSetSchedule {
  /** The share of the gap that is left when a working set lacks some violators. */
  private static final double TIGHT = 0.05;

  /** The {@link #share} for a working set that lacks most violators. */
  static final double ROUGH = 0.2;

  /** The same for one that grows by more than a tenth. */
  private static final double UNSETTLED = 0.02;

  /** Solving a working set to the end takes no more than about so many passes over it. */
  private static final double DEAR_SCAN = 100;

  /** Violators below this share of the non-zeros seldom bring further ones after them. */
  private static final double FEW = 0.5;

  /** After so many rounds, violators beyond that share of the non-zeros call for another scan. */
  private static final int LONG_DESCENT = 30;

  private static final double MANY = 0.05;

  /** A stage of λ is this share of the largest gradient. */
  private static final double STAGE = 0.2;

  /** On a path, a gradient is expected to move by at most so many times the step of λ. */
  private static final double STEPS_AHEAD = 2.4;

  /** The share of all columns in the support from which a path takes them all. */
  private static final double CROWDED = 0.3;

  private static final int LEAST = 200;

  /** A scan of many columns is dear, so the working set starts at this share of them. */
  private static final int COLUMNS_PER_CANDIDATE = 2000;

  /** But at no more than this share of the rows, so that the driver's heap follows them alone. */
  private static final int ROWS_PER_CANDIDATE = 25;

  private static final int MOST_PER_PARTITION = 1 << 26;

  private final Run run;
  private long least = LEAST;
  private long columns = -1;
  private long lastSize;
  private double nearly = Scan.NEARLY;
  private double lastStage = Double.POSITIVE_INFINITY;

  WorkingSetSchedule(Run run) {
    this.run = run;
  }

  /** From now on a working set takes in so many candidates, if there are as many. */
  void widen(long candidates) {
    least = Math.max(LEAST, candidates);
  }

  /** The most candidates that a partition should shortlist in the next scan. */
  Scan.Quota candidates(double lambda) {
    int partitions = run.partitions().count();
    long wanted = dense(lambda) ? Long.MAX_VALUE / 16 : Math.max(least, 3 * lastSize);
    // Violators are rarely spread evenly, so each partition may supply eight times its share.
    long most =
        Math.min(
            MOST_PER_PARTITION, Math.max(LEAST, wanted * Math.min(8, partitions) / partitions));
    return new Scan.Quota((int) most, Math.min(8.0, partitions) / COLUMNS_PER_CANDIDATE, nearly);
  }

  /**
   * Notes that the next solve follows one at a larger λ. Its last scan will serve a like step, so
   * after a short one it need only list the columns that are very near to violating.
   */
  void follow(Certificate last, double ratio) {
    nearly = takesAll(last.scan()) ? 0 : Math.max(Scan.NEARLY, 1 - STEPS_AHEAD * (1 - ratio));
  }

  /**
   * Whether a path goes on with all columns: their Gram matrix never changes, and the support has a
   * good share of them. The matrix is made faster at once than a few columns at a time, and no scan
   * is repeated for a column that was missed.
   */
  boolean takesAll(ScanSummary scan) {
    return run.problem().loss().quadratic()
        && !run.problem().penalty().hasGroups()
        && scan.columns() <= Hessians.MOST_GRAM_COLUMNS
        && scan.keptColumns() >= CROWDED * (double) scan.columns();
  }

  /** Goes back to listing what nearly violates, as a solve needs that is far from its end. */
  void startAfresh() {
    nearly = Scan.NEARLY;
  }

  Admission admit(Certificate certificate, double lambda) {
    columns = certificate.scan().columns();
    long kept = certificate.scan().keptColumns();
    long violators = certificate.scan().violators();
    double growth = kept > 0.8 * lastSize && lastSize > 0 ? 3 : 1;
    long first =
        Math.min(columns / COLUMNS_PER_CANDIDATE, run.partitions().rows() / ROWS_PER_CANDIDATE);
    long wanted = Math.max(Math.max(LEAST, first), (long) (growth * kept));
    wanted = dense(lambda) ? columns : Math.min(wanted, 2 * violators + kept / 10 + LEAST / 10);
    wanted = least > LEAST ? Math.max(wanted, least) : wanted;
    Admission admission =
        Admission.plan(
            certificate.scan(), run.partitions().count(), wanted, run.settings().gatherLimit());
    lastSize = admission.columns();
    return admission;
  }

  /** The working set for the next λ of a path, from the last scan at the λ before. */
  Admission admitNearViolators(Certificate certificate) {
    long kept = certificate.scan().keptColumns();
    Admission admission =
        Admission.plan(
            certificate.scan(),
            run.partitions().count(),
            takesAll(certificate.scan()) ? Hessians.MOST_GRAM_COLUMNS : LEAST / 2 + kept / 2,
            run.settings().gatherLimit());
    lastSize = admission.columns();
    return admission;
  }

  /**
   * The λ at which to solve the working set. With about as many columns as rows, a λ far below the
   * gradients lets the support outgrow the rank, from where it shrinks very slowly. So λ comes down
   * in stages, as on a path.
   */
  double stage(Certificate certificate, Admission admission, double lambda) {
    boolean wide = 2 * admission.columns() > run.partitions().rows() && certificate.scale() > 0;
    double staged = STAGE * lambda / certificate.scale();
    if (!wide || staged <= lambda) {
      return lambda;
    }
    lastStage = Math.min(staged, 0.5 * lastStage);
    return Math.max(lambda, lastStage);
  }

  /**
   * The share of its fall in the objective that the finish may leave. The more violators are left
   * out, the more the next scan will change the model anyway.
   */
  double share(Certificate certificate, Admission admission) {
    double kept = certificate.scan().keptColumns();
    double violators = certificate.scan().violators();
    double admitted = admission.columns() - kept;
    if (mayBeLast(certificate, admission)) {
      return 0;
    }
    return violators > 2 * admitted ? ROUGH : violators > 0.1 * kept ? UNSETTLED : 0;
  }

  /**
   * The same for a descent that has taken so many rounds. A long one on a set with many new columns
   * is worth a scan, since it may well have brought on further violators.
   */
  double shareAfter(long rounds, Certificate certificate, Admission admission) {
    boolean doubtful =
        rounds >= LONG_DESCENT
            && admission.columns() < columns
            && certificate.scan().violators() > MANY * certificate.scan().keptColumns();
    return Math.max(share(certificate, admission), doubtful ? UNSETTLED : 0);
  }

  /** The distance to which the admitted working set should be solved. */
  double goal(Certificate certificate, Admission admission) {
    double kept = certificate.scan().keptColumns();
    double violators = certificate.scan().violators();
    boolean complete = admission.columns() - kept >= violators;
    double share = !complete ? TIGHT : TIGHT * Math.min(1, violators / (kept + 1));
    if (mayBeLast(certificate, admission)) {
      share = 0;
    }
    return Math.min(
        Math.max(0.7 * certificate.goal(), share * certificate.distance()),
        0.3 * certificate.distance());
  }

  /**
   * Whether the working set is worth solving to the end: it has every column, or it has every
   * violator and either they are few or a scan is far dearer.
   */
  private boolean mayBeLast(Certificate certificate, Admission admission) {
    double kept = certificate.scan().keptColumns();
    double violators = certificate.scan().violators();
    double scanBytes = (double) Shortlist.bytes(certificate.scan().entries(), 0);
    return admission.columns() == columns
        || (admission.columns() - kept >= violators
            && (violators < FEW * kept || scanBytes > DEAR_SCAN * admission.bytes()));
  }

  /** Whether nothing sets coefficients to 0, so that every column will be needed. */
  private boolean dense(double lambda) {
    PenaltyShape shape = run.problem().penalty();
    return lambda == 0 || (shape.l1Ratio() == 0 && shape.groupRatio() == 0);
  }
}

package dev.lariat.solve.workingset.newton;

import dev.lariat.base.Workers;
import dev.lariat.base.matrix.ColumnList;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.solve.workingset.quadratic.Hessian;
import dev.lariat.solve.workingset.quadratic.Hessians;
import dev.lariat.solve.workingset.quadratic.SecantHessian;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the Newton steps' Hessians. A large Gram matrix costs as much as ten steps, so it is
 * made from a sample of the rows where that will do, and serves on after the curvatures have
 * changed, also on later working sets. Each step on it then corrects it for the next.
 */
final class HessianSupply {
  /** A working set with fewer entries gets an exact Hessian at nearly every step. */
  private static final int CHEAP_ENTRIES = 100_000;

  /** The share by which the curvatures may change before a Gram matrix is made anew. */
  private static final double DRIFT = 0.3;

  /** The same for the first step on a cheap working set, which on a path is usually the last. */
  private static final double CHEAP_DRIFT = 0.1;

  /**
   * The gap of a model's dual point grows with the stride, so the last steps get a large sample.
   */
  private static final int ENDING_STRIDE = 2;

  /** After so many corrections, an exact Hessian would have been cheaper. */
  private static final int MOST_CORRECTIONS = 12;

  private final Hessians maker;
  private double @Nullable [] madeFrom;
  private double[] used = new double[0];
  private int stride;
  private int corrections;
  private boolean sampling = true;
  private @Nullable Supplied last;
  private @Nullable Hessian made;
  private @Nullable Sample sample;

  /**
   * For a step from x, where the loss has this gradient, the Hessian is {@code scale} times this
   * one.
   *
   * @param curvature the D for which it is AᵀDA, or null if it has been corrected
   */
  record Supplied(
      ColumnList columns,
      double[] x,
      double[] gradient,
      Hessian hessian,
      double scale,
      boolean exact,
      double @Nullable [] curvature) {}

  /** AᵀDA before any correction, where D is the sample's curvature. Scaled, it is the Hessian. */
  record Sample(ColumnList columns, double[] curvature, Hessian hessian, double scale) {}

  HessianSupply(boolean centred, Workers workers) {
    this.maker = new Hessians(centred, true, workers);
  }

  /**
   * Without {@code correcting}, an older matrix comes as it was made. With {@code ending}, the step
   * may end the fit by its {@link ModelDual}.
   */
  Supplied get(
      ColumnList columns,
      double[] x,
      double[] gradient,
      double[] curvature,
      boolean correcting,
      boolean ending) {
    if (corrections >= MOST_CORRECTIONS) {
      distrust();
    }
    boolean gram = usesGram(columns);
    boolean dear = gram && columns.entries() >= CHEAP_ENTRIES;
    boolean first = last == null || last.columns() != columns;
    int wanted = dear && sampling ? RowSample.stride(columns, curvature.length) : 1;
    wanted = ending ? Math.min(wanted, ENDING_STRIDE) : wanted;
    double most = dear ? DRIFT : gram && ending && first && sampling ? CHEAP_DRIFT : 0;
    if (madeFrom == null
        || wanted < stride
        || (madeFrom != curvature && (most == 0 || Damping.drift(madeFrom, curvature) > most))) {
      madeFrom = curvature;
      used = RowSample.thin(curvature, wanted);
      stride = wanted;
      corrections = 0;
      last = null;
    }
    boolean exact = used == curvature;
    Hessian hessian;
    double scale;
    if (last == null || last.columns() != columns) {
      hessian = maker.of(columns, used);
      scale = exact ? 1 : Vectors.sum(curvature) / Vectors.sum(used);
      if (stride > 1 && missesAColumn(hessian, x.length)) {
        distrust();
        return get(columns, x, gradient, curvature, correcting, ending);
      }
      made = hessian;
      sample = stride > 1 ? new Sample(columns, used, hessian, scale) : null;
    } else {
      scale = last.scale();
      corrections += exact ? 0 : 1;
      hessian = exact || !correcting ? Objects.requireNonNull(made) : corrected(last, x, gradient);
    }
    last = new Supplied(columns, x, gradient, hessian, scale, exact, hessian == made ? used : null);
    return last;
  }

  /** What the last Hessian was made from, if that was a sample of the rows. */
  @Nullable Sample sample() {
    return sample;
  }

  private static Hessian corrected(Supplied before, double[] x, double[] gradient) {
    double[] seen = new double[x.length];
    Vectors.add(seen, 1 / before.scale(), Vectors.plus(gradient, -1, before.gradient()));
    return SecantHessian.of(before.hessian(), Vectors.plus(x, -1, before.x()), seen);
  }

  private static boolean missesAColumn(Hessian hessian, int columns) {
    for (int j = 0; j < columns; j++) {
      if (!(hessian.diagonal(j) > 0)) {
        return true;
      }
    }
    return false;
  }

  boolean usesGram(ColumnList columns) {
    return maker.usesGram(columns);
  }

  void insistOnGram(ColumnList columns, long bytes) {
    maker.insistOnGram(columns, bytes);
    distrust();
  }

  /** Makes the next Hessian exact, since the last has misled. */
  void distrust() {
    sampling = false;
    madeFrom = null;
  }

  void forget() {
    maker.forget();
    madeFrom = null;
    last = null;
    made = null;
    sample = null;
  }
}

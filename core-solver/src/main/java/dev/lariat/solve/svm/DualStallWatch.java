package dev.lariat.solve.svm;

/** Tells a run that has stalled at the limit of the arithmetic from one that is merely slow. */
final class DualStallWatch {
  private static final long LEAST = 300;

  private double gapMark = Double.POSITIVE_INFINITY;
  private double boundMark = Double.NEGATIVE_INFINITY;
  private long effortAtMark;

  /**
   * Whether neither the gap nor the dual has improved in the second half of the effort.
   *
   * @param effort passes, or their like, since the solve began
   */
  boolean exhausted(DualCertificate best, long effort) {
    double rise = Math.max(1e-3 * best.gap(), 1e-14 * best.objective());
    if (best.gap() < 0.99 * gapMark || best.lowerBound() > boundMark + rise) {
      gapMark = best.gap();
      boundMark = best.lowerBound();
      effortAtMark = effort;
    }
    return effort - effortAtMark > Math.max(LEAST, effortAtMark);
  }
}

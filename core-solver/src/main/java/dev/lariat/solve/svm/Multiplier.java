package dev.lariat.solve.svm;

/** Moves the centre of the {@link Lagrangian} towards the optimal intercept. */
final class Multiplier {
  private double lastImbalance;
  private double stride = 1;

  /** The largest imbalance since it last changed its sign, and in the swing before. */
  private double swing;

  private double lastSwing = Double.POSITIVE_INFINITY;

  /** Grows while the swings do not shrink: the variables then lag too far behind the centre. */
  private double caution = 1;

  /**
   * Makes the current intercept the centre, once the variables violate their optimality conditions
   * by less than that move. While no example lies on the margin the imbalance does not answer, and
   * the strides grow.
   */
  Lagrangian moved(Lagrangian dual, double[] shared, double violation) {
    double imbalance = shared[shared.length - 1];
    double move = dual.stiffness() * imbalance;
    if (!(caution * violation < Math.abs(move))) {
      return dual;
    }
    if (imbalance * lastImbalance < 0) {
      caution = swing < lastSwing / 2 ? Math.max(1, caution / 1.2) : Math.min(1e4, 1.2 * caution);
      lastSwing = swing;
      swing = 0;
    }
    boolean unanswered = Math.abs(imbalance - lastImbalance) < 0.1 * Math.abs(imbalance);
    stride = unanswered ? (1 + 0.5 / caution) * stride : 1;
    swing = Math.max(swing, Math.abs(imbalance));
    lastImbalance = imbalance;
    return dual.withCentre(dual.centre() + stride * move);
  }
}

package dev.lariat.solve.svm;

import dev.lariat.engine.Exchange;
import java.util.DoubleSummaryStatistics;

/**
 * What it takes to move α onto the intercept's constraint Σ cᵢαᵢyᵢ = 0 without leaving the box.
 * Every step that changes α replies with these sums.
 *
 * @param positive Σ cᵢαᵢ over the positive class
 * @param negative the same over the negative class
 * @param room Σ cᵢαᵢ(1 − αᵢ)
 */
record Balance(double positive, double negative, double room) implements Move {
  static final Balance EVEN = new Balance(0, 0, 0);

  static final int BYTES = 3 * Double.BYTES;

  static Balance of(Examples examples, double[] alpha) {
    DoubleSummaryStatistics positive = new DoubleSummaryStatistics();
    DoubleSummaryStatistics negative = new DoubleSummaryStatistics();
    DoubleSummaryStatistics room = new DoubleSummaryStatistics();
    for (int i = 0; i < alpha.length; i++) {
      if (alpha[i] > 0) {
        double mass = examples.shares()[i] * alpha[i];
        (examples.labels()[i] > 0 ? positive : negative).accept(mass);
        room.accept(mass * (1 - alpha[i]));
      }
    }
    return new Balance(positive.getSum(), negative.getSum(), room.getSum());
  }

  static Balance of(Exchange<? extends Move> exchange) {
    return new Balance(
        exchange.total(reply -> reply.balance().positive),
        exchange.total(reply -> reply.balance().negative),
        exchange.total(reply -> reply.balance().room));
  }

  @Override
  public Balance balance() {
    return this;
  }

  @Override
  public long bytes() {
    return BYTES;
  }

  /**
   * One variable of the feasible point. Where there is room, only variables inside the box move:
   * their examples lie on the margin, so the move costs next to nothing. Otherwise the heavier
   * class is scaled down.
   */
  double feasible(double alpha, double label) {
    double imbalance = positive - negative;
    if (imbalance == 0) {
      return alpha;
    }
    if (Math.abs(imbalance) <= room) {
      return LocalDual.clip(alpha - label * imbalance / room * alpha * (1 - alpha));
    }
    return label * imbalance > 0
        ? alpha * (Math.min(positive, negative) / Math.max(positive, negative))
        : alpha;
  }
}

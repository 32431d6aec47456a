package dev.lariat.solve.svm;

import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Exchange;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Step;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * A model with its objective, and a bound on its distance from the optimum. The gap is a sum of
 * Fenchel gaps, none negative, against a dual point that is feasible and whose product with the
 * data is formed afresh. So it trusts nothing that the methods keep up to date.
 *
 * @param model the coefficients of the scaled features, then the intercept
 * @param penalty Σ hⱼ, which the objective has with the ridge weight
 * @param violation the root mean square, over the variables that could move, of the change of score
 *     that their best steps would make
 * @param supports the examples whose variable is not 0
 * @param histogram how many bytes of examples lie how near to moving
 */
record DualCertificate(
    double[] model,
    double loss,
    double penalty,
    double ridge,
    double gap,
    double violation,
    long supports,
    ScreeningHistogram histogram) {

  /** A partition's sums over its examples; {@code moving} counts those with a violation. */
  private record Sums(
      double loss,
      double gap,
      double squaredViolation,
      long moving,
      long supports,
      ScreeningHistogram histogram)
      implements Reply {
    @Override
    public long bytes() {
      return (5L + ScreeningHistogram.BINS) * Double.BYTES;
    }
  }

  /** Covers the rounding of a difference of two objectives, which are compensated sums. */
  private static final double ROUNDING = 1e-14;

  /** A model of which nothing is known but that no objective is negative. */
  static DualCertificate trivial(double[] model, double loss, double penalty, double ridge) {
    double gap = loss + ridge * penalty;
    return new DualCertificate(
        model, loss, penalty, ridge, gap, Double.NaN, 0, ScreeningHistogram.UNKNOWN);
  }

  /** Takes one round. */
  static DualCertificate of(DualPoint point, double[] model) {
    Lagrangian dual = point.dual();
    Exchange<Sums> exchange;
    try (Shared<double[]> sent = point.share(model)) {
      exchange = point.inspect("scan", new Scan(dual, sent, point.balance()));
    }
    point.run().countScan();
    double[] product = exchange.sums().get(0);
    Regulariser regulariser = dual.regulariser().get();
    int last = model.length - 1;
    DoubleSummaryStatistics penalty = new DoubleSummaryStatistics();
    double penaltyGap = 0;
    for (int j = 0; j < last; j++) {
      if (model[j] != 0 || product[j] != 0) {
        penalty.accept(regulariser.value(j, model[j]));
        penaltyGap += regulariser.fenchelGap(j, model[j], product[j] / dual.ridge());
      }
    }
    double loss = exchange.total(Sums::loss);
    double gap = exchange.total(Sums::gap) + dual.ridge() * penaltyGap;
    return new DualCertificate(
        model,
        loss,
        penalty.getSum(),
        dual.ridge(),
        gap,
        Math.sqrt(
            exchange.total(Sums::squaredViolation) / Math.max(1, exchange.count(Sums::moving))),
        exchange.count(Sums::supports),
        ScreeningHistogram.sum(exchange.each(Sums::histogram)));
  }

  double objective() {
    return loss + ridge * penalty;
  }

  /** The value of the dual. */
  double lowerBound() {
    return objective() - gap;
  }

  long nonzeros() {
    return Arrays.stream(model, 0, model.length - 1).filter(u -> u != 0).count();
  }

  /** The better of two models, with the better of their lower bounds. */
  DualCertificate or(DualCertificate other) {
    if (!Double.isFinite(objective())) {
      return other;
    }
    if (!Double.isFinite(other.objective() + other.gap)) {
      return this;
    }
    DualCertificate better = other.objective() <= objective() ? other : this;
    DualCertificate worse = other.objective() <= objective() ? this : other;
    double lead =
        Math.max(0, (1 - ROUNDING) * worse.objective() - ROUNDING * worse.gap - better.objective());
    double least = Math.min(better.gap, Math.max(0, worse.gap - lead));
    return new DualCertificate(
        better.model,
        better.loss,
        better.penalty,
        ridge,
        least,
        violation,
        other.supports,
        histogram);
  }

  private record Scan(Lagrangian dual, Shared<double[]> model, Balance balance)
      implements Step<Sums> {
    @Override
    public Outcome<Sums> apply(Partition partition, PartitionState state) {
      Examples examples = Examples.of(partition, dual);
      RowTerms rows = dual.rows().get();
      double[] coefficients = model.get();
      double[] alpha = examples.alpha(state);
      double[] product = new double[partition.rows()];
      double[] bins = new double[ScreeningHistogram.BINS];
      double squaredViolation = 0;
      long moving = 0;
      long supports = 0;
      DoubleSummaryStatistics loss = new DoubleSummaryStatistics();
      DoubleSummaryStatistics gap = new DoubleSummaryStatistics();
      for (int i = 0; i < alpha.length; i++) {
        double shortfall = examples.shortfall(i, coefficients);
        double feasible = balance.feasible(alpha[i], examples.labels()[i]);
        loss.accept(examples.shares()[i] * rows.loss(shortfall));
        gap.accept(examples.shares()[i] * rows.fenchelGap(shortfall, feasible));
        if (feasible > 0) {
          examples.addTo(i, feasible, product);
          supports++;
        }
        double slope = shortfall - rows.smoothing() * alpha[i];
        double curvature = examples.curvature(i, dual) + rows.smoothing();
        double violation = curvature * LocalDual.bestChange(alpha[i], slope, curvature);
        squaredViolation += violation * violation;
        moving += violation != 0 ? 1 : 0;
        bins[ScreeningHistogram.bin(alpha[i], slope)] += (double) examples.bytes(i);
      }
      Sums sums =
          new Sums(
              loss.getSum(),
              gap.getSum(),
              squaredViolation,
              moving,
              supports,
              new ScreeningHistogram(bins));
      return new Outcome<>(state, sums, RowVector.of(product));
    }
  }
}

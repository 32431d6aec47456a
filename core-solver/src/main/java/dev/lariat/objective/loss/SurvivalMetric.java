package dev.lariat.objective.loss;

import dev.lariat.base.matrix.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A metric of survival data. It compares rows with each other, so a tally keeps its rows. */
record SurvivalMetric(String name, boolean higherIsBetter, Formula formula) implements Metric {
  static final Metric LOSS = new SurvivalMetric("loss", false, SurvivalMetric::loss);
  static final Metric DEVIANCE = new SurvivalMetric("deviance", false, rows -> 2 * loss(rows));
  static final Metric CONCORDANCE = new SurvivalMetric("concordance", true, Concordance::of);

  /** A function of rows whose offsets are their whole scores. */
  interface Formula extends Serializable {
    double of(Targets scored);
  }

  private static double loss(Targets scored) {
    return new PartialLikelihood(scored).evaluate(new double[1][scored.rows()], null).value();
  }

  @Override
  public Tally tally(Targets targets, double[]... scores) {
    double[] whole = new double[targets.rows()];
    Arrays.setAll(whole, i -> scores[0][i] + targets.offset(i));
    int[] weighted = IntStream.range(0, whole.length).filter(i -> targets.weight(i) > 0).toArray();
    return new Rows(formula, List.of(targets.withOffsets(whole).pick(weighted)));
  }

  /**
   * Rows add to the deviance both by their events and by being at risk at the others'. So theirs is
   * that of all rows less that of the others, per unit of their weight (Verweij and van
   * Houwelingen, "Cross-validation in survival analysis"). Unlike the deviance among themselves,
   * that stays informative for small folds and small strata.
   */
  @Override
  public double ofRows(int[] rows, Targets all, double[]... scores) {
    if (higherIsBetter) {
      return Metric.super.ofRows(rows, all, scores);
    }
    double[] others = all.shares();
    double own = Vectors.sum(Vectors.pick(others, rows));
    Arrays.stream(rows).forEach(row -> others[row] = 0);
    double rest = Vectors.sum(others);
    return (of(all, scores) - (rest == 0 ? 0 : rest * of(all.withWeights(others), scores))) / own;
  }

  private record Rows(Formula formula, List<Targets> parts) implements Tally {
    @Override
    public Tally merge(Tally other) {
      return new Rows(
          formula, Stream.concat(parts.stream(), ((Rows) other).parts.stream()).toList());
    }

    @Override
    public double value() {
      Targets all = Targets.concat(parts);
      return all.rows() == 0 ? Double.NaN : formula.of(all);
    }
  }
}

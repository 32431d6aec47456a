package dev.lariat.objective.loss;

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

package dev.lariat.app.model;

import dev.lariat.objective.loss.Metric;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A model's quality on some rows. Evaluations of other rows merge into it.
 *
 * @param rows those with a label that the model can predict
 * @param strangers those with another label
 */
public record Evaluation(
    List<Metric> metrics, List<Metric.Tally> tallies, long rows, long strangers)
    implements Serializable {
  public static final Evaluation EMPTY = new Evaluation(List.of(), List.of(), 0, 0);

  static Evaluation of(List<Metric> metrics, Labelled labels, double[][] scores) {
    List<Metric> measured = labels.usable() == 0 ? List.of() : metrics;
    List<Metric.Tally> tallies =
        measured.stream().map(metric -> metric.tally(labels.targets(), scores)).toList();
    return new Evaluation(measured, tallies, labels.usable(), labels.strangers());
  }

  public Evaluation merge(Evaluation other) {
    Evaluation some = rows > 0 ? this : other;
    List<Metric.Tally> merged = new ArrayList<>(some.tallies);
    for (int k = 0; rows > 0 && other.rows > 0 && k < merged.size(); k++) {
      merged.set(k, tallies.get(k).merge(other.tallies.get(k)));
    }
    return new Evaluation(some.metrics, merged, rows + other.rows, strangers + other.strangers);
  }

  /** The values, by the metrics' names or titles. None where no row has a usable label. */
  public Map<String, Double> values(Function<Metric, String> key) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (int k = 0; k < metrics.size(); k++) {
      values.put(key.apply(metrics.get(k)), tallies.get(k).value());
    }
    return values;
  }
}

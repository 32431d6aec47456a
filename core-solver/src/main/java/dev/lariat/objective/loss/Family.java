package dev.lariat.objective.loss;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;

/**
 * How a loss describes itself to everything that is no solver: its name, parameters, labels, link
 * and metrics. Most are a {@link Loss}, a sum over rows of one score each. {@link Losses} lists
 * them, and no other code tests a name.
 */
public interface Family extends Serializable {
  /**
   * A number that shapes a loss.
   *
   * @param key its field in {@code model.json}, such as huberDelta, whose flag is --huber-delta
   * @param meaning the flag's help, without the default and the full stop
   */
  record Parameter(String key, double value, String meaning) {}

  /** The word after {@code --loss}. */
  String name();

  /** The parameters with their present values. Those of the registered loss are the defaults. */
  default List<Parameter> parameters() {
    return List.of();
  }

  /** The same loss with other values, in the order of {@link #parameters}. */
  default Family with(double... values) {
    return this;
  }

  default Labels labels() {
    return Labels.REAL;
  }

  default Link link() {
    return classifies() ? Link.SIGN : Link.IDENTITY;
  }

  /** The objective's first term, as a metric of held-out rows. */
  Metric meanLoss();

  /** The other measures of a model's quality. Cross-validation reports the first. */
  default List<Metric> metrics() {
    return classifies() ? List.of(Metrics.ACCURACY, Metrics.AUC) : List.of(Metrics.rmse(link()));
  }

  default boolean classifies() {
    return labels() == Labels.TWO_CLASSES || labels() == Labels.CLASSES;
  }

  /**
   * Whether labels are times, with events and strata. Such a loss compares rows with each other, so
   * a shift of all scores changes nothing, and there is no intercept.
   */
  default boolean survival() {
    return false;
  }

  /** Whether it has a gradient everywhere. */
  default boolean differentiable() {
    return true;
  }

  /** The supremum of the curvature: infinite for the hinge and the Poisson loss. */
  double smoothness();

  /** For the hinge, the width over which its corner is rounded. The dual methods take no other. */
  default OptionalDouble hingeSmoothing() {
    return OptionalDouble.empty();
  }
}

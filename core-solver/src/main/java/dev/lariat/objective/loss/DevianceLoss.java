package dev.lariat.objective.loss;

import java.util.List;

/** Half a deviance under the log link. Its curvature has no bound. */
interface DevianceLoss extends Loss {
  @Override
  default Link link() {
    return Link.LOG;
  }

  @Override
  default List<Metric> metrics() {
    return List.of(Metrics.deviance(this), Metrics.rmse(link()));
  }

  @Override
  default double smoothness() {
    return Double.POSITIVE_INFINITY;
  }
}

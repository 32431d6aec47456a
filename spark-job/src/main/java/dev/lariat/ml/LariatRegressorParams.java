package dev.lariat.ml;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;

/** The parameters that the regressor shares with its model, and not for others to implement. */
public interface LariatRegressorParams extends LariatParams {
  /** Shapes MLlib's Huber loss, which fits a scale and is not offered. It has no effect here. */
  default DoubleParam epsilon() {
    return new DoubleParam(
        uid(), "epsilon", "accepted as in MLlib, without effect", ParamValidators.gt(1));
  }

  default double getEpsilon() {
    return (Double) getOrDefault(epsilon());
  }

  /** For the Cox loss: 1 for an event, 0 for a censored row. Default: none, so all are events. */
  default Param<String> eventCol() {
    return new Param<>(uid(), "eventCol", "column of events; empty if no row is censored");
  }

  default String getEventCol() {
    return getOrDefault(eventCol());
  }

  /** For the Cox loss: rows with one value share a baseline hazard. Default: none. */
  default Param<String> strataCol() {
    return new Param<>(uid(), "strataCol", "column of strata; empty for none");
  }

  default String getStrataCol() {
    return getOrDefault(strataCol());
  }
}

package dev.lariat.ml;

import org.apache.spark.ml.param.Param;

/** The parameters that the classifier shares with its model, and not for others to implement. */
public interface LariatClassifierParams extends LariatParams {
  /** "binomial", "multinomial", or by default "auto", which follows the number of classes. */
  default Param<String> family() {
    return new Param<>(uid(), "family", "auto, binomial or multinomial");
  }

  default String getFamily() {
    return getOrDefault(family());
  }
}

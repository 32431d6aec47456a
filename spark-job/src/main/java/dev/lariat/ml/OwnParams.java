package dev.lariat.ml;

import dev.lariat.solve.common.Settings;
import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;

/**
 * What an estimator and its model must agree on: the defaults, and the parameters of their kind.
 */
final class OwnParams {
  private OwnParams() {}

  static void setDefaults(LariatParams stage) {
    stage.setDefault(stage.regParam(), 0.0);
    stage.setDefault(stage.elasticNetParam(), 0.0);
    stage.setDefault(stage.fitIntercept(), true);
    stage.setDefault(stage.standardization(), true);
    stage.setDefault(stage.tol(), Settings.DEFAULT.tolerance());
    stage.setDefault(stage.maxIter(), Integer.MAX_VALUE);
    stage.setDefault(stage.numPartitions(), 0);
    stage.setDefault(stage.gatherLimit(), Settings.DEFAULT.gatherLimit());
    stage.setDefault(stage.seed(), Settings.DEFAULT.seed());
  }

  static Param<String> solver(Params stage) {
    return new Param<>(
        stage.uid(),
        "solver",
        "the MLlib solver whose objective to match: auto, normal or l-bfgs",
        ParamValidators.inArray(List.of("auto", "normal", "l-bfgs")));
  }

  static DoubleParam threshold(Params stage) {
    return new DoubleParam(
        stage.uid(),
        "threshold",
        "predict class 1 where its probability is above this",
        ParamValidators.inRange(0, 1));
  }
}

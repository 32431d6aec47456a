package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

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

  static void setDefaults(LariatRegressorParams stage) {
    setCommonDefaults(stage);
    stage.setDefault(stage.loss(), "squaredError");
    stage.setDefault(solver(stage), "auto");
    stage.setDefault(stage.epsilon(), 1.35);
    stage.setDefault(stage.eventCol(), "");
    stage.setDefault(stage.strataCol(), "");
  }

  static void setDefaults(LariatClassifierParams stage) {
    setCommonDefaults(stage);
    stage.setDefault(stage.loss(), "logistic");
    stage.setDefault(stage.family(), "auto");
    stage.setDefault(threshold(stage), 0.5);
  }

  private static void setCommonDefaults(LariatParams stage) {
    stage.setDefault(stage.offsetCol(), "");
    stage.setDefault(stage.penaltyFactors(), new double[0]);
    stage.setDefault(stage.featureGroups(), new int[0]);
    stage.setDefault(stage.numFolds(), 0);
    stage.setDefault(stage.foldByCol(), "");
    stage.setDefault(stage.options(), new String[0]);
    stage.setDefault(stage.aggregationDepth(), 2);
    stage.setDefault(stage.maxBlockSizeInMB(), 0.0);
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

  /** As in MLlib, the threshold follows from two {@code thresholds} where those are set. */
  static double getThreshold(Params stage, Param<double[]> thresholds) {
    if (!stage.isSet(thresholds)) {
      return (Double) stage.getOrDefault(threshold(stage));
    }
    double[] both = stage.getOrDefault(thresholds);
    require(
        both.length == 2,
        "getThreshold is for two classes, but there are " + both.length + " thresholds");
    return 1 / (1 + both[0] / both[1]);
  }

  /** Only a {@code ParamMap} can set both. As in MLlib, they must then agree. */
  static void requireOneThreshold(Params stage, Param<double[]> thresholds) {
    if (stage.isSet(thresholds) && stage.isSet(threshold(stage))) {
      double given = (Double) stage.getOrDefault(threshold(stage));
      require(
          Math.abs(given - getThreshold(stage, thresholds)) < 1e-5,
          "threshold and thresholds are both set, and disagree: clear one");
    }
  }

  /** And the other way round. */
  static double[] getThresholds(Params stage, Param<double[]> thresholds) {
    if (stage.isSet(thresholds) || !stage.isSet(threshold(stage))) {
      return stage.getOrDefault(thresholds);
    }
    double threshold = getThreshold(stage, thresholds);
    return new double[] {1 - threshold, threshold};
  }

  static DoubleParam threshold(Params stage) {
    return new DoubleParam(
        stage.uid(),
        "threshold",
        "predict class 1 where its probability is above this",
        ParamValidators.inRange(0, 1));
  }
}

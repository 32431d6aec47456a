package dev.lariat.ml;

import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntArrayParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.StringArrayParam;
import org.apache.spark.ml.param.shared.HasWeightCol;

/**
 * The parameters of all Lariat's stages, and not for other classes to implement. Spark tells
 * parameters apart by stage and name alone.
 */
public interface LariatParams extends HasWeightCol {
  /** The strength of the penalty. Default: 0. */
  default DoubleParam regParam() {
    return new DoubleParam(
        uid(),
        "regParam",
        "strength of the penalty (>= 0)",
        ParamValidators.inRange(0, Double.MAX_VALUE));
  }

  default double getRegParam() {
    return (Double) getOrDefault(regParam());
  }

  /** The L1 term's share of the penalty: the lasso at 1, ridge at 0. Default: 0. */
  default DoubleParam elasticNetParam() {
    return new DoubleParam(
        uid(),
        "elasticNetParam",
        "share of the L1 term: the lasso at 1, ridge at 0",
        ParamValidators.inRange(0, 1));
  }

  default double getElasticNetParam() {
    return (Double) getOrDefault(elasticNetParam());
  }

  /** Default: true. */
  default BooleanParam fitIntercept() {
    return new BooleanParam(uid(), "fitIntercept", "whether to fit an unpenalised intercept");
  }

  default boolean getFitIntercept() {
    return (Boolean) getOrDefault(fitIntercept());
  }

  /** Whether the penalty sees each coefficient times its feature's deviation. Default: true. */
  default BooleanParam standardization() {
    return new BooleanParam(
        uid(), "standardization", "whether to penalise the coefficients of standardised features");
  }

  default boolean getStandardization() {
    return (Boolean) getOrDefault(standardization());
  }

  /** The fit ends when the duality gap is at most this share of the objective. Default: 1e-6. */
  default DoubleParam tol() {
    return new DoubleParam(
        uid(),
        "tol",
        "stop when the duality gap is at most this share of the objective",
        ParamValidators.inRange(0, 1, true, false));
  }

  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  /**
   * The most rounds between the driver and the partitions; 0 gives the starting model. Default: no
   * limit.
   */
  default IntParam maxIter() {
    return new IntParam(uid(), "maxIter", "most rounds (>= 0)", ParamValidators.gtEq(0));
  }

  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  /** The number of column partitions. Default: 0, which chooses from the cores and the data. */
  default IntParam numPartitions() {
    return new IntParam(
        uid(), "numPartitions", "column partitions, or 0 to choose them", ParamValidators.gtEq(0));
  }

  default int getNumPartitions() {
    return (Integer) getOrDefault(numPartitions());
  }

  /** The largest working set, in bytes, that the driver may finish alone. */
  default LongParam gatherLimit() {
    return new LongParam(
        uid(),
        "gatherLimit",
        "largest working set, in bytes, that the driver may finish alone",
        ParamValidators.gtEq(0));
  }

  default long getGatherLimit() {
    return (Long) getOrDefault(gatherLimit());
  }

  default LongParam seed() {
    return new LongParam(uid(), "seed", "seed of the random choice of coordinates");
  }

  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  /** A loss of the command line, or MLlib's "squaredError". Default: that, or "logistic". */
  default Param<String> loss() {
    return new Param<>(uid(), "loss", "the loss");
  }

  default String getLoss() {
    return getOrDefault(loss());
  }

  /**
   * A column that is added to each row's score, in fitting and in {@code transform}. Default: none.
   */
  default Param<String> offsetCol() {
    return new Param<>(uid(), "offsetCol", "column added to the scores; empty for none");
  }

  default String getOffsetCol() {
    return getOrDefault(offsetCol());
  }

  /** A factor on each feature's penalty; 0 leaves it free. Default: none, which means 1. */
  default DoubleArrayParam penaltyFactors() {
    return new DoubleArrayParam(
        this, "penaltyFactors", "a factor on each feature's penalty; empty for all 1");
  }

  default double[] getPenaltyFactors() {
    return getOrDefault(penaltyFactors());
  }

  /** Each feature's group, for the group lasso; negative for a group of its own. Default: none. */
  default IntArrayParam featureGroups() {
    return new IntArrayParam(
        this, "featureGroups", "each feature's group, for the group lasso; empty for none");
  }

  default int[] getFeatureGroups() {
    return getOrDefault(featureGroups());
  }

  /**
   * With 2 or more, cross-validation chooses the strength in the place of {@code regParam}.
   * Default: 0.
   */
  default IntParam numFolds() {
    return new IntParam(
        uid(),
        "numFolds",
        "folds that choose regParam, or 0 to take it as given",
        ParamValidators.gtEq(0));
  }

  default int getNumFolds() {
    return (Integer) getOrDefault(numFolds());
  }

  /** Rows with one value in this column share a fold. Default: none. */
  default Param<String> foldByCol() {
    return new Param<>(
        uid(), "foldByCol", "column whose equal values share a fold; empty for none");
  }

  default String getFoldByCol() {
    return getOrDefault(foldByCol());
  }

  /**
   * Further settings of the command line, each as key=value, such as "huberDelta=2". Default: none.
   */
  default StringArrayParam options() {
    return new StringArrayParam(this, "options", "further settings, each as key=value");
  }

  default String[] getOptions() {
    return getOrDefault(options());
  }

  /** A column per feature. One row, or a row per class. Default: unset. */
  default Param<Matrix> lowerBoundsOnCoefficients() {
    return new BoundsParam<>(
        uid(), "lowerBoundsOnCoefficients", "lower bounds on the coefficients");
  }

  default Matrix getLowerBoundsOnCoefficients() {
    return getOrDefault(lowerBoundsOnCoefficients());
  }

  /** Likewise. */
  default Param<Matrix> upperBoundsOnCoefficients() {
    return new BoundsParam<>(
        uid(), "upperBoundsOnCoefficients", "upper bounds on the coefficients");
  }

  default Matrix getUpperBoundsOnCoefficients() {
    return getOrDefault(upperBoundsOnCoefficients());
  }

  /** One bound, or for a multinomial one per class. Default: unset. */
  default Param<Vector> lowerBoundsOnIntercepts() {
    return new BoundsParam<>(uid(), "lowerBoundsOnIntercepts", "lower bounds on the intercepts");
  }

  default Vector getLowerBoundsOnIntercepts() {
    return getOrDefault(lowerBoundsOnIntercepts());
  }

  /** Likewise. */
  default Param<Vector> upperBoundsOnIntercepts() {
    return new BoundsParam<>(uid(), "upperBoundsOnIntercepts", "upper bounds on the intercepts");
  }

  default Vector getUpperBoundsOnIntercepts() {
    return getOrDefault(upperBoundsOnIntercepts());
  }

  /** Tunes MLlib's solver, and has no effect here. */
  default IntParam aggregationDepth() {
    return new IntParam(
        uid(), "aggregationDepth", "accepted as in MLlib, without effect", ParamValidators.gtEq(2));
  }

  default int getAggregationDepth() {
    return (Integer) getOrDefault(aggregationDepth());
  }

  /** Tunes MLlib's solver, and has no effect here. */
  default DoubleParam maxBlockSizeInMB() {
    return new DoubleParam(
        uid(), "maxBlockSizeInMB", "accepted as in MLlib, without effect", ParamValidators.gtEq(0));
  }

  default double getMaxBlockSizeInMB() {
    return (Double) getOrDefault(maxBlockSizeInMB());
  }

  @Override
  default Param<String> weightCol() {
    return new Param<>(uid(), "weightCol", "column of row weights; unset or empty, all are 1");
  }

  /** Scala's hook for initialising the trait. {@code OneVsRest} passes weights only to those. */
  @Override
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> unused) {}
}

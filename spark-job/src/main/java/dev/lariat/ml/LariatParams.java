package dev.lariat.ml;

import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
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

  /** The most rounds between the driver and the partitions. Default: no limit. */
  default IntParam maxIter() {
    return new IntParam(uid(), "maxIter", "most rounds (>= 1)", ParamValidators.gtEq(1));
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

  @Override
  default Param<String> weightCol() {
    return new Param<>(uid(), "weightCol", "column of row weights; unset or empty, all are 1");
  }

  /** Scala's hook for initialising the trait. {@code OneVsRest} passes weights only to those. */
  @Override
  default void org$apache$spark$ml$param$shared$HasWeightCol$_setter_$weightCol_$eq(
      Param<String> unused) {}
}

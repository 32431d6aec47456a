package dev.lariat.ml;

import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;

/** The setters that both estimators have. Each returns the estimator. */
public interface LariatSetters<E extends LariatSetters<E>> extends LariatParams {
  default E setRegParam(double value) {
    return with(regParam(), value);
  }

  default E setElasticNetParam(double value) {
    return with(elasticNetParam(), value);
  }

  default E setFitIntercept(boolean value) {
    return with(fitIntercept(), value);
  }

  default E setStandardization(boolean value) {
    return with(standardization(), value);
  }

  default E setTol(double value) {
    return with(tol(), value);
  }

  default E setMaxIter(int value) {
    return with(maxIter(), value);
  }

  default E setWeightCol(String value) {
    return with(weightCol(), value);
  }

  default E setNumPartitions(int value) {
    return with(numPartitions(), value);
  }

  default E setGatherLimit(long value) {
    return with(gatherLimit(), value);
  }

  default E setSeed(long value) {
    return with(seed(), value);
  }

  default E setLoss(String value) {
    return with(loss(), value);
  }

  default E setOffsetCol(String value) {
    return with(offsetCol(), value);
  }

  default E setPenaltyFactors(double[] value) {
    return with(penaltyFactors(), value);
  }

  default E setFeatureGroups(int[] value) {
    return with(featureGroups(), value);
  }

  default E setNumFolds(int value) {
    return with(numFolds(), value);
  }

  default E setFoldByCol(String value) {
    return with(foldByCol(), value);
  }

  default E setOptions(String[] value) {
    return with(options(), value);
  }

  default E setLowerBoundsOnCoefficients(Matrix value) {
    return with(lowerBoundsOnCoefficients(), value);
  }

  default E setUpperBoundsOnCoefficients(Matrix value) {
    return with(upperBoundsOnCoefficients(), value);
  }

  default E setLowerBoundsOnIntercepts(Vector value) {
    return with(lowerBoundsOnIntercepts(), value);
  }

  default E setUpperBoundsOnIntercepts(Vector value) {
    return with(upperBoundsOnIntercepts(), value);
  }

  default E setAggregationDepth(int value) {
    return with(aggregationDepth(), value);
  }

  default E setMaxBlockSizeInMB(double value) {
    return with(maxBlockSizeInMB(), value);
  }

  @SuppressWarnings("unchecked")
  private <T> E with(Param<T> param, T value) {
    return (E) set(param, value);
  }
}

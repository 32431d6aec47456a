package dev.lariat.ml;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.classification.BinaryLogisticRegressionSummary;
import org.apache.spark.ml.classification.LogisticRegressionSummary;
import org.apache.spark.mllib.evaluation.RegressionMetrics;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * How a model was fitted, and how far at most it is from the optimum. It is saved with the model.
 *
 * <p>The metrics have MLlib's names and meanings. They are computed from the training frame when
 * first asked for, so a loaded model has none.
 */
public sealed interface LariatSummary extends Serializable permits TrainingSummary {
  /** One exchange between the driver and the partitions. */
  sealed interface Round extends Serializable permits TrainingSummary.Line {
    long number();

    String phase();

    /** Since the solver began. */
    double seconds();

    double objective();

    /** NaN where this round did not compute it. */
    double gap();

    long nonzeros();
  }

  /** The weighted mean loss plus the penalty. */
  double objective();

  /** A bound on objective − optimum; NaN where {@code regParam} is 0, which has none. */
  double gap();

  /** Whether the tolerance was met. */
  boolean converged();

  /** A line for each round. */
  List<Round> trace();

  /** The strength of the penalty: that which {@code numFolds} chose, or else the given one. */
  double regParam();

  /**
   * With {@code numFolds}, by strength: "regParam", "loss", "lossError", "metric" and
   * "metricError".
   */
  Map<String, double[]> crossValidation();

  /** The model's {@code transform} of the rows. */
  Dataset<Row> predictions();

  /** For a classifier, MLlib's own summary of {@link #predictions}. */
  LogisticRegressionSummary classification();

  /** For a regressor, MLlib's own metrics of {@link #predictions}. */
  RegressionMetrics regression();

  /** For a regressor: the column "residuals", of the labels less the predictions. */
  Dataset<Row> residuals();

  /** For a regressor: R², adjusted for the number of features. */
  double r2adj();

  /** For a regressor: the least and the largest residual, each times the root of its weight. */
  double[] devianceResiduals();

  /** For a regressor: {@link #numInstances} less the features and the intercept. */
  long degreesOfFreedom();

  /** The name of a column of {@link #predictions}. */
  String featuresCol();

  /** Likewise. */
  String labelCol();

  /** Likewise. */
  String predictionCol();

  /** Likewise, for a classifier. */
  default String probabilityCol() {
    return classification().probabilityCol();
  }

  /** The rows whose weight is not 0. */
  long numInstances();

  default BinaryLogisticRegressionSummary asBinary() {
    return classification().asBinary();
  }

  default double areaUnderROC() {
    return asBinary().areaUnderROC();
  }

  default double accuracy() {
    return classification().accuracy();
  }

  default double weightedPrecision() {
    return classification().weightedPrecision();
  }

  default double weightedRecall() {
    return classification().weightedRecall();
  }

  default double weightedFMeasure() {
    return classification().weightedFMeasure();
  }

  default double weightedTruePositiveRate() {
    return classification().weightedTruePositiveRate();
  }

  default double weightedFalsePositiveRate() {
    return classification().weightedFalsePositiveRate();
  }

  default double[] labels() {
    return classification().labels();
  }

  default double[] precisionByLabel() {
    return classification().precisionByLabel();
  }

  default double[] recallByLabel() {
    return classification().recallByLabel();
  }

  default double[] fMeasureByLabel() {
    return classification().fMeasureByLabel();
  }

  default double[] truePositiveRateByLabel() {
    return classification().truePositiveRateByLabel();
  }

  default double[] falsePositiveRateByLabel() {
    return classification().falsePositiveRateByLabel();
  }

  default double rootMeanSquaredError() {
    return regression().rootMeanSquaredError();
  }

  default double meanSquaredError() {
    return regression().meanSquaredError();
  }

  default double meanAbsoluteError() {
    return regression().meanAbsoluteError();
  }

  default double r2() {
    return regression().r2();
  }

  default double explainedVariance() {
    return regression().explainedVariance();
  }

  default double relativeGap() {
    return gap() == 0 ? 0 : gap() / objective();
  }

  /** The number of rounds, under MLlib's name. */
  default int totalIterations() {
    return trace().size();
  }

  /** The objective after each round that knew it, under MLlib's name. */
  default double[] objectiveHistory() {
    return trace().stream().mapToDouble(Round::objective).filter(Double::isFinite).toArray();
  }
}

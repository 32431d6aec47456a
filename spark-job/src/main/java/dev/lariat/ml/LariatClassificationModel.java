package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.files.JsonObject;
import dev.lariat.objective.loss.Link;
import java.util.List;
import org.apache.spark.ml.classification.BinaryLogisticRegressionTrainingSummary;
import org.apache.spark.ml.classification.LogisticRegressionSummary;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple3;

/**
 * What {@link LariatClassifier} fits. With the score z = a·x + b, the raw prediction is (−z, z);
 * with an output per class, it is their scores.
 */
public final class LariatClassificationModel
    extends ProbabilisticClassificationModel<Vector, LariatClassificationModel>
    implements LariatParams, LariatClassifierParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;
  private final Fitted fitted;

  private final Trained trained;

  /** An empty model, for tools that find stages by their class. */
  public LariatClassificationModel() {
    this(
        "",
        Fitted.of(Fitted.constant(List.of("0", "1"), 0), 0, "features", "label", new JsonObject()),
        null);
  }

  LariatClassificationModel(String uid, Fitted fitted, @Nullable Dataset<?> training) {
    this(new Uid(uid), fitted, training);
  }

  private LariatClassificationModel(Uid uid, Fitted fitted, @Nullable Dataset<?> training) {
    this.uid = uid;
    this.fitted = fitted;
    this.trained = new Trained(fitted, training);
    OwnParams.setDefaults(this);
    if (!fitted.model.loss().link().hasProbabilities()) {
      setDefault(probabilityCol(), "");
    }
  }

  /**
   * Reads a folder of the command line or the library.
   *
   * @param firstId the feature at position 0: 1 for tables and most LIBSVM files, 0 for a lone
   *     vector column
   */
  public static LariatClassificationModel fromFolder(String folder, int numFeatures, long firstId) {
    return new LariatClassificationModel(
        Identifiable.randomUID("lariatModel"),
        SavedStage.adopt(folder, numFeatures, firstId, true),
        null);
  }

  public static MLReader<LariatClassificationModel> read() {
    return new SavedStage.Reader<>(
        LariatClassificationModel.class,
        (uid, fitted) -> new LariatClassificationModel(uid, fitted, null));
  }

  public static LariatClassificationModel load(String path) {
    return read().load(path);
  }

  @Override
  public MLWriter write() {
    return new SavedStage.Writer(this, fitted);
  }

  @Override
  public String uid() {
    return Uid.of(uid);
  }

  /** In the features' own units; a sparse vector where that is smaller. */
  public Vector coefficients() {
    require(!fitted.byClass(), "this model has coefficients for each class: use coefficientMatrix");
    return fitted.coefficients();
  }

  public double intercept() {
    require(!fitted.byClass(), "this model has an intercept for each class: use interceptVector");
    return fitted.intercepts()[0];
  }

  /** A row for each class, or for a binomial model one row. */
  public Matrix coefficientMatrix() {
    return fitted.coefficientMatrix();
  }

  public Vector interceptVector() {
    return new DenseVector(fitted.intercepts());
  }

  /** For two classes, MLlib's own summary of the training rows, with the ROC curve. */
  public BinaryLogisticRegressionTrainingSummary binarySummary() {
    return (BinaryLogisticRegressionTrainingSummary) summary().asBinary();
  }

  /** MLlib's own summary of the model on these rows. */
  public LogisticRegressionSummary evaluate(Dataset<?> rows) {
    return new TrainingSummary(fitted, this, rows).classification();
  }

  /** The duality gap, the trace of the fit, and the metrics on the training rows. */
  public LariatSummary summary() {
    return trained.summary(this);
  }

  /** Whether the summary has the training rows, which a loaded model's has not. */
  public boolean hasSummary() {
    return trained.rows != null;
  }

  /** For PySpark's own use. While it is set, {@code transform} returns what it names. */
  public Param<String> query() {
    return Queries.param(this);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> rows) {
    return trained.transform(this, rows, super::transform, wider -> copy(wider, new ParamMap()));
  }

  @Override
  public int numFeatures() {
    return fitted.width;
  }

  @Override
  public int numClasses() {
    return Math.max(2, fitted.intercepts().length);
  }

  /** Class 1 is predicted where its probability is above this. Default: 0.5. */
  public DoubleParam threshold() {
    return OwnParams.threshold(this);
  }

  public double getThreshold() {
    return OwnParams.getThreshold(this, thresholds());
  }

  @Override
  public double[] getThresholds() {
    return OwnParams.getThresholds(this, thresholds());
  }

  /** Replaces any {@code threshold}. */
  @Override
  public LariatClassificationModel setThresholds(double[] value) {
    set(thresholds(), value).clear(threshold());
    return this;
  }

  /** Replaces any {@code thresholds}. */
  public LariatClassificationModel setThreshold(double value) {
    set(threshold(), value).clear(thresholds());
    return this;
  }

  @Override
  public Vector predictRaw(Vector features) {
    double[] scores = fitted.scores(features);
    return new DenseVector(fitted.byClass() ? scores : new double[] {-scores[0], scores[0]});
  }

  @Override
  public Vector raw2probabilityInPlace(Vector raw) {
    Link link = fitted.model.loss().link();
    require(
        link.hasProbabilities(),
        "the "
            + fitted.model.loss().name()
            + " loss gives no probabilities: leave probabilityCol empty");
    double[] values = ((DenseVector) raw).values();
    System.arraycopy(
        fitted.byClass() ? link.probabilities(values) : link.probabilities(values[1]),
        0,
        values,
        0,
        values.length);
    return raw;
  }

  @Override
  public double raw2prediction(Vector raw) {
    if (fitted.model.loss().link().hasProbabilities()) {
      return probability2prediction(raw2probability(raw));
    }
    require(
        !isSet(threshold()) && !isSet(thresholds()), "thresholds need a loss with probabilities");
    return raw.argmax();
  }

  @Override
  public double probability2prediction(Vector probability) {
    if (isDefined(thresholds()) || fitted.byClass()) {
      return super.probability2prediction(probability);
    }
    return probability.apply(1) > getThreshold() ? 1 : 0;
  }

  /** Spark's own. Two superclasses declare it with types that only a raw one reconciles in Java. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public Tuple3 findSummaryModel() {
    return super.findSummaryModel();
  }

  @Override
  public LariatClassificationModel copy(ParamMap extra) {
    return copy(fitted, extra);
  }

  @Override
  public String toString() {
    return uid() + ": " + fitted.describe() + ", " + summary();
  }

  Fitted fitted() {
    return fitted;
  }

  private LariatClassificationModel copy(Fitted other, ParamMap extra) {
    return copyValues(new LariatClassificationModel(uid(), other, trained.rows), extra)
        .setParent(parent());
  }
}

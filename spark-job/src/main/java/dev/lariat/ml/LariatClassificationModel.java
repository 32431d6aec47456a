package dev.lariat.ml;

import dev.lariat.objective.loss.LogisticLoss;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import scala.Tuple3;

/**
 * What {@link LariatClassifier} fits. With the score z = a·x + b, the raw prediction is (−z, z).
 */
public final class LariatClassificationModel
    extends ProbabilisticClassificationModel<Vector, LariatClassificationModel>
    implements LariatParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;
  private final Fitted fitted;

  LariatClassificationModel(String uid, Fitted fitted) {
    this(new Uid(uid), fitted);
  }

  private LariatClassificationModel(Uid uid, Fitted fitted) {
    this.uid = uid;
    this.fitted = fitted;
    OwnParams.setDefaults(this);
    setDefault(threshold(), 0.5);
  }

  public static MLReader<LariatClassificationModel> read() {
    return new SavedStage.Reader<>(LariatClassificationModel.class, LariatClassificationModel::new);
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
    return fitted.coefficients();
  }

  public double intercept() {
    return fitted.intercept();
  }

  /** The duality gap, and the trace of the fit. */
  public LariatSummary summary() {
    return fitted.summary();
  }

  @Override
  public int numFeatures() {
    return fitted.width();
  }

  @Override
  public int numClasses() {
    return 2;
  }

  /** Class 1 is predicted where its probability is above this. Default: 0.5. */
  public DoubleParam threshold() {
    return OwnParams.threshold(this);
  }

  public double getThreshold() {
    return (Double) getOrDefault(threshold());
  }

  /** Replaces any {@code thresholds}. */
  public LariatClassificationModel setThreshold(double value) {
    set(threshold(), value).clear(thresholds());
    return this;
  }

  @Override
  public Vector predictRaw(Vector features) {
    double score = fitted.score(features);
    return new DenseVector(new double[] {-score, score});
  }

  @Override
  public Vector raw2probabilityInPlace(Vector raw) {
    double[] values = ((DenseVector) raw).values();
    values[0] = LogisticLoss.probability(values[0]);
    values[1] = LogisticLoss.probability(values[1]);
    return raw;
  }

  @Override
  public double raw2prediction(Vector raw) {
    return probability2prediction(raw2probability(raw));
  }

  @Override
  public double probability2prediction(Vector probability) {
    if (isDefined(thresholds())) {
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
    return copyValues(new LariatClassificationModel(uid(), fitted), extra).setParent(parent());
  }

  @Override
  public String toString() {
    return uid()
        + ": "
        + fitted.nonzeros().size()
        + " of "
        + numFeatures()
        + " features, "
        + summary();
  }
}

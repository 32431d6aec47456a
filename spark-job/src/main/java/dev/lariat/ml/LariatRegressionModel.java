package dev.lariat.ml;

import dev.lariat.base.files.JsonObject;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** What {@link LariatRegressor} fits. */
public final class LariatRegressionModel extends RegressionModel<Vector, LariatRegressionModel>
    implements LariatParams, LariatRegressorParams, MLWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;
  private final Fitted fitted;

  private final Trained trained;

  /** An empty model, for tools that find stages by their class. */
  public LariatRegressionModel() {
    this(
        "",
        Fitted.of(Fitted.constant(List.of(), 0), 0, "features", "label", new JsonObject()),
        null);
  }

  LariatRegressionModel(String uid, Fitted fitted, @Nullable Dataset<?> training) {
    this(new Uid(uid), fitted, training);
  }

  private LariatRegressionModel(Uid uid, Fitted fitted, @Nullable Dataset<?> training) {
    this.uid = uid;
    this.fitted = fitted;
    this.trained = new Trained(fitted, training);
    OwnParams.setDefaults(this);
  }

  /**
   * Reads a folder of the command line or the library.
   *
   * @param firstId the feature at position 0: 1 for tables and most LIBSVM files, 0 for a lone
   *     vector column
   */
  public static LariatRegressionModel fromFolder(String folder, int numFeatures, long firstId) {
    return new LariatRegressionModel(
        Identifiable.randomUID("lariatModel"),
        SavedStage.adopt(folder, numFeatures, firstId, false),
        null);
  }

  public static MLReader<LariatRegressionModel> read() {
    return new SavedStage.Reader<>(
        LariatRegressionModel.class, (uid, fitted) -> new LariatRegressionModel(uid, fitted, null));
  }

  public static LariatRegressionModel load(String path) {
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
    return fitted.intercepts()[0];
  }

  /** 1, since no loss here fits a scale as MLlib's Huber does. */
  public double scale() {
    return 1;
  }

  /** The summary, with its metrics on these rows. */
  public LariatSummary evaluate(Dataset<?> rows) {
    return new TrainingSummary(fitted, this, rows);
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

  /** Which of MLlib's solvers to agree with: they estimate deviations differently. */
  public Param<String> solver() {
    return OwnParams.solver(this);
  }

  public String getSolver() {
    return getOrDefault(solver());
  }

  @Override
  public double predict(Vector features) {
    return fitted.model.loss().link().mean(fitted.scores(features)[0]);
  }

  @Override
  public LariatRegressionModel copy(ParamMap extra) {
    return copy(fitted, extra);
  }

  @Override
  public String toString() {
    return uid() + ": " + fitted.describe() + ", " + summary();
  }

  Fitted fitted() {
    return fitted;
  }

  private LariatRegressionModel copy(Fitted other, ParamMap extra) {
    return copyValues(new LariatRegressionModel(uid(), other, trained.rows), extra)
        .setParent(parent());
  }
}

package dev.lariat.ml;

import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/** Least squares with an elastic net: the objective of MLlib's {@code LinearRegression}. */
public final class LariatRegressor extends Regressor<Vector, LariatRegressor, LariatRegressionModel>
    implements LariatSetters<LariatRegressor>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;

  public LariatRegressor() {
    this(Identifiable.randomUID("lariatRegressor"));
  }

  public LariatRegressor(String uid) {
    this(new Uid(uid));
  }

  private LariatRegressor(Uid uid) {
    this.uid = uid;
    OwnParams.setDefaults(this);
    setDefault(solver(), "auto");
  }

  public static MLReader<LariatRegressor> read() {
    return new DefaultParamsReader<>();
  }

  public static LariatRegressor load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return Uid.of(uid);
  }

  /** Which of MLlib's solvers to agree with: they estimate deviations differently. */
  public Param<String> solver() {
    return OwnParams.solver(this);
  }

  public String getSolver() {
    return getOrDefault(solver());
  }

  public LariatRegressor setSolver(String value) {
    set(solver(), value);
    return this;
  }

  @Override
  public LariatRegressionModel train(Dataset<?> data) {
    try (Training training = Training.load(data, getLabelCol(), getFeaturesCol(), this)) {
      Loss loss = new SquaredLoss();
      Targets targets = training.labels().regression(loss);
      MllibPenalty penalty = MllibPenalty.squared(this, targets, getSolver(), training.width());
      return new LariatRegressionModel(uid(), training.fit(loss, targets, penalty));
    }
  }

  @Override
  public LariatRegressor copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}

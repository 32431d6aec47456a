package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.Flags;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Loss;
import java.util.Map;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/** Regression with an elastic net: by default the objective of MLlib's {@code LinearRegression}. */
public final class LariatRegressor extends Regressor<Vector, LariatRegressor, LariatRegressionModel>
    implements LariatSetters<LariatRegressor>, LariatRegressorParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;
  private @Nullable Fitted initial;

  public LariatRegressor() {
    this(Identifiable.randomUID("lariatRegressor"));
  }

  public LariatRegressor(String uid) {
    this(new Uid(uid));
  }

  private LariatRegressor(Uid uid) {
    this.uid = uid;
    OwnParams.setDefaults(this);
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

  public LariatRegressor setEpsilon(double value) {
    set(epsilon(), value);
    return this;
  }

  public LariatRegressor setEventCol(String value) {
    set(eventCol(), value);
    return this;
  }

  public LariatRegressor setStrataCol(String value) {
    set(strataCol(), value);
    return this;
  }

  /** Starts the next fits from this model. It is no parameter, so it is not saved. */
  public LariatRegressor setInitialModel(LariatRegressionModel model) {
    initial = model.fitted();
    return this;
  }

  @Override
  public LariatRegressionModel train(Dataset<?> data) {
    return new LariatRegressionModel(
        uid(), Flags.respelling(StageJob.NAMES, () -> fitted(data)), data);
  }

  @Override
  public LariatRegressor copy(ParamMap extra) {
    LariatRegressor copy = defaultCopy(extra);
    copy.initial = initial;
    return copy;
  }

  private Fitted fitted(Dataset<?> data) {
    require(
        !getLoss().equalsIgnoreCase("huber"),
        "MLlib's huber loss also fits a scale, and Lariat's does not. For a fixed one, set the loss to fixedHuber, and the option huberDelta in the label's units");
    Job job =
        StageJob.of(
            this,
            Map.of("squaredError", "squared", "fixedHuber", "huber")
                .getOrDefault(getLoss(), getLoss()));
    Family loss = job.loss();
    require(!loss.classifies(), "the " + loss.name() + " loss is for LariatClassifier");
    require(
        loss.survival() || (getEventCol() + getStrataCol()).isEmpty(),
        "eventCol and strataCol need the loss cox");
    try (LoadedFrame frame =
        new LoadedFrame(
            data,
            VectorRows.Columns.of(
                this, getLabelCol(), getFeaturesCol(), getEventCol(), getStrataCol()),
            this,
            job)) {
      if (!(loss instanceof Loss rowLoss && rowLoss.quadratic())) {
        return frame.fit(job, MllibPenalty.plain(this), initial, Classes.ONE_OUTPUT);
      }
      // MLlib solves the normal equations of a problem without an L1 term in one step.
      boolean direct =
          getMaxIter() == 0
              && getElasticNetParam() * getRegParam() == 0
              && MllibPenalty.solvesNormalEquations(getSolver(), frame.width());
      MllibPenalty penalty =
          MllibPenalty.squared(this, frame.labels().regression(loss), getSolver(), frame.width());
      return frame.fit(
          direct ? job.with(Options.MAX_ROUNDS, null) : job, penalty, initial, Classes.ONE_OUTPUT);
    }
  }
}

package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.base.Flags;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.SquaredLoss;
import java.util.List;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;

/**
 * Classification with an elastic net, for the labels 0, 1, and so on: by default the objective of
 * MLlib's {@code LogisticRegression}.
 */
public final class LariatClassifier
    extends ProbabilisticClassifier<Vector, LariatClassifier, LariatClassificationModel>
    implements LariatSetters<LariatClassifier>, LariatClassifierParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;
  private @Nullable Fitted initial;

  public LariatClassifier() {
    this(Identifiable.randomUID("lariatClassifier"));
  }

  public LariatClassifier(String uid) {
    this(new Uid(uid));
  }

  private LariatClassifier(Uid uid) {
    this.uid = uid;
    OwnParams.setDefaults(this);
  }

  public static MLReader<LariatClassifier> read() {
    return new DefaultParamsReader<>();
  }

  public static LariatClassifier load(String path) {
    return read().load(path);
  }

  @Override
  public String uid() {
    return Uid.of(uid);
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
  public LariatClassifier setThresholds(double[] value) {
    set(thresholds(), value).clear(threshold());
    return this;
  }

  /** Replaces any {@code thresholds}. */
  public LariatClassifier setThreshold(double value) {
    set(threshold(), value).clear(thresholds());
    return this;
  }

  public LariatClassifier setFamily(String value) {
    set(family(), value);
    return this;
  }

  /** Starts the next fits from this model. It is no parameter, so it is not saved. */
  public LariatClassifier setInitialModel(LariatClassificationModel model) {
    initial = model.fitted();
    return this;
  }

  @Override
  public LariatClassificationModel train(Dataset<?> data) {
    Fitted fitted = Flags.respelling(StageJob.NAMES, () -> fitted(data));
    LariatClassificationModel model = new LariatClassificationModel(uid(), fitted, data);
    // The model's own default would give way to the estimator's.
    return fitted.model.loss().link().hasProbabilities() ? model : model.setProbabilityCol("");
  }

  @Override
  public LariatClassifier copy(ParamMap extra) {
    LariatClassifier copy = defaultCopy(extra);
    copy.initial = initial;
    return copy;
  }

  private Fitted fitted(Dataset<?> data) {
    String family =
        Suggestions.choose("family", getFamily(), List.of("auto", "binomial", "multinomial"));
    OwnParams.requireOneThreshold(this, thresholds());
    Job job = StageJob.of(this, getLoss());
    Family loss = job.loss();
    boolean likelihood = loss.link().hasProbabilities();
    require(loss.classifies(), "the " + loss.name() + " loss is for LariatRegressor");
    require(
        likelihood || !family.equals("multinomial"),
        "the multinomial family needs the logistic loss");
    try (LoadedFrame frame =
        new LoadedFrame(
            data,
            VectorRows.Columns.of(this, getLabelCol(), getFeaturesCol(), "", ""),
            this,
            family.equals("multinomial") ? job.with(Options.loss(), "multinomial") : job)) {
      Classes classes = Classes.of(data.schema().apply(getLabelCol()), frame.labels());
      if (family.equals("binomial") && classes.count() > 2) {
        throw VectorRows.fault(
            getLabelCol(),
            "it has " + classes.count() + " classes, and the binomial family takes two");
      }
      if (isSet(thresholds())) {
        require(
            getThresholds().length == classes.count(),
            "thresholds needs " + classes.count() + " numbers, one per class");
      }
      boolean byClass =
          family.equals("multinomial") || classes.count() > 2 || loss.labels() == Labels.CLASSES;
      if (likelihood
          && classes.seen().length == 1
          && getFitIntercept()
          && !StageJob.boundsIntercepts(this)) {
        return frame.fitted(classes.certain(byClass), new JsonObject());
      }
      Classes outputs = byClass ? classes : Classes.ONE_OUTPUT;
      if (!likelihood) {
        require(
            !byClass || classes.seen().length > 2,
            "of "
                + classes.count()
                + " classes, one against the rest needs three to occur; recode two as 0 and 1");
        return frame.fit(
            job.with(Options.MULTICLASS, byClass ? "ovr" : null),
            MllibPenalty.plain(this),
            initial,
            outputs);
      }
      MllibPenalty penalty =
          MllibPenalty.logistic(this, frame.labels().regression(new SquaredLoss()));
      return frame.fit(
          byClass ? job.with(Options.loss(), "multinomial") : job, penalty, initial, outputs);
    }
  }
}

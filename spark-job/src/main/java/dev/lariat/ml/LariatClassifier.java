package dev.lariat.ml;

import dev.lariat.data.read.RowLabels;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Targets;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;

/**
 * Logistic regression with an elastic net, for the labels 0 and 1: the objective of MLlib's
 * binomial {@code LogisticRegression}. For more classes, put it inside MLlib's {@code OneVsRest}.
 */
public final class LariatClassifier
    extends ProbabilisticClassifier<Vector, LariatClassifier, LariatClassificationModel>
    implements LariatSetters<LariatClassifier>, DefaultParamsWritable {
  private static final long serialVersionUID = 1;

  private final Uid uid;

  public LariatClassifier() {
    this(Identifiable.randomUID("lariatClassifier"));
  }

  public LariatClassifier(String uid) {
    this(new Uid(uid));
  }

  private LariatClassifier(Uid uid) {
    this.uid = uid;
    OwnParams.setDefaults(this);
    setDefault(threshold(), 0.5);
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
    return (Double) getOrDefault(threshold());
  }

  /** Replaces any {@code thresholds}. */
  public LariatClassifier setThreshold(double value) {
    set(threshold(), value).clear(thresholds());
    return this;
  }

  @Override
  public LariatClassificationModel train(Dataset<?> data) {
    try (Training training = Training.load(data, getLabelCol(), getFeaturesCol(), this)) {
      Targets targets = classes(training.labels());
      return new LariatClassificationModel(
          uid(), training.fit(new LogisticLoss(), targets, MllibPenalty.logistic(this, targets)));
    }
  }

  private Targets classes(RowLabels labels) {
    for (int row = 0; row < labels.rows(); row++) {
      double label = labels.number(row);
      if (label != 0 && label != 1) {
        throw VectorRows.fault(
            getLabelCol(), "the label " + label + " is neither 0 nor 1; " + cure(labels));
      }
    }
    return labels.twoClasses(null).targets();
  }

  private static String cure(RowLabels labels) {
    long classes =
        IntStream.range(0, labels.rows()).mapToDouble(labels::number).distinct().limit(3).count();
    return classes > 2 ? "for more classes use OneVsRest" : "recode the two classes as 0 and 1";
  }

  @Override
  public LariatClassifier copy(ParamMap extra) {
    return defaultCopy(extra);
  }
}

package dev.lariat.ml;

import dev.lariat.app.Curve;
import dev.lariat.app.Recording;
import dev.lariat.app.files.StageFile;
import dev.lariat.base.Text;
import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Progress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.ml.PredictionModel;
import org.apache.spark.ml.classification.BinaryLogisticRegressionTrainingSummaryImpl;
import org.apache.spark.ml.classification.LogisticRegressionSummary;
import org.apache.spark.ml.classification.LogisticRegressionSummaryImpl;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.mllib.evaluation.RegressionMetrics;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import scala.Tuple3;

/** A model's fields as its summary, with the rows that its metrics are of. */
final class TrainingSummary implements LariatSummary {
  private static final long serialVersionUID = 2;
  private static final String REG_PARAM = "regParam";
  private static final String CURVE = "heldOut";

  record Line(
      long number, String phase, double seconds, double objective, double gap, long nonzeros)
      implements LariatSummary.Round {}

  private final JsonObject fields;
  private final transient @Nullable PredictionModel<?, ?> stage;
  private final transient @Nullable Dataset<?> rows;
  private transient @Nullable LogisticRegressionSummary classification;
  private transient @Nullable RegressionMetrics regression;

  TrainingSummary(Fitted fitted, PredictionModel<?, ?> stage, @Nullable Dataset<?> rows) {
    this.fields = fitted.model.fields();
    this.stage = stage;
    this.rows = rows;
  }

  /**
   * What the summary needs beside a model's own fields. Of a cv's trace it keeps the chosen fit's.
   */
  static JsonObject fields(Recording run, double lambdaPerRegParam) {
    double lambda = run.outcome().solution().lambda();
    List<Progress> trace = run.trace();
    JsonObject fields = new JsonObject().put(REG_PARAM, lambda / lambdaPerRegParam);
    Curve curve = run.outcome().curve().orElse(null);
    if (curve != null) {
      long last = run.outcome().path().get(run.outcome().chosen()).rounds();
      long before =
          run.outcome().chosen() == 0
              ? last - 1
              : run.outcome().path().get(run.outcome().chosen() - 1).rounds();
      trace =
          trace.stream().filter(round -> round.round() > before && round.round() <= last).toList();
      fields.put("converged", run.outcome().misses().isEmpty());
      fields.put(
          CURVE,
          curve.points().stream()
              .map(
                  point ->
                      new JsonObject()
                          .put(REG_PARAM, point.lambda() / lambdaPerRegParam)
                          .put("loss", point.loss().mean())
                          .put("lossError", point.loss().standardError())
                          .put("metric", point.metric().mean())
                          .put("metricError", point.metric().standardError()))
              .toList());
    }
    return fields.put(StageFile.TRACE, trace.stream().map(StageFile::line).toList());
  }

  @Override
  public double objective() {
    return fields.number("objective");
  }

  @Override
  public double gap() {
    return fields.numberOrNaN("gap");
  }

  @Override
  public boolean converged() {
    return fields.flag("converged");
  }

  @Override
  public List<Round> trace() {
    return StageFile.trace(fields).stream()
        .<Round>map(
            it ->
                new Line(
                    it.round(), it.phase(), it.seconds(), it.objective(), it.gap(), it.nonzeros()))
        .toList();
  }

  @Override
  public double regParam() {
    return fields.number(fields.has(REG_PARAM) ? REG_PARAM : "lambda");
  }

  @Override
  public Map<String, double[]> crossValidation() {
    List<JsonObject> points = fields.list(CURVE, JsonObject.class);
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (String name : points.isEmpty() ? Set.<String>of() : points.get(0).names()) {
      columns.put(name, points.stream().mapToDouble(point -> point.numberOrNaN(name)).toArray());
    }
    return columns;
  }

  @Override
  public Dataset<Row> predictions() {
    return scorer().transform(Objects.requireNonNull(rows));
  }

  @Override
  public synchronized LogisticRegressionSummary classification() {
    if (!(scorer() instanceof LariatClassificationModel model)) {
      throw new IllegalStateException("this metric is a classifier's");
    }
    if (classification == null) {
      String scores =
          model.getProbabilityCol().isEmpty()
              ? model.getRawPredictionCol()
              : model.getProbabilityCol();
      // For a column that the frame lacks, MLlib takes the weight 1.
      String weight = weightCol().isEmpty() ? "weightCol" : weightCol();
      classification =
          model.numClasses() > 2
              ? new LogisticRegressionSummaryImpl(
                  predictions(),
                  scores,
                  model.getPredictionCol(),
                  model.getLabelCol(),
                  model.getFeaturesCol(),
                  weight)
              : new BinaryLogisticRegressionTrainingSummaryImpl(
                  predictions(),
                  scores,
                  model.getPredictionCol(),
                  model.getLabelCol(),
                  model.getFeaturesCol(),
                  weight,
                  objectiveHistory());
    }
    return classification;
  }

  @Override
  public synchronized RegressionMetrics regression() {
    LariatRegressionModel model = regressor();
    if (regression == null) {
      Column[] columns = {
        functions.col(model.getPredictionCol()),
        functions.col(model.getLabelCol()).cast("double"),
        weight()
      };
      regression =
          new RegressionMetrics(
              predictions()
                  .select(columns)
                  .javaRDD()
                  .map(row -> new Tuple3<>(row.getDouble(0), row.getDouble(1), row.getDouble(2)))
                  .rdd(),
              !model.getFitIntercept());
    }
    return regression;
  }

  @Override
  public Dataset<Row> residuals() {
    return predictions().select(new Column[] {residual().as("residuals")});
  }

  @Override
  public double[] devianceResiduals() {
    Column scaled = residual().multiply(functions.sqrt(weight()));
    Row ends =
        predictions().select(new Column[] {functions.min(scaled), functions.max(scaled)}).first();
    return new double[] {ends.getDouble(0), ends.getDouble(1)};
  }

  @Override
  public long degreesOfFreedom() {
    return numInstances() - regressor().numFeatures() - (regressor().getFitIntercept() ? 1 : 0);
  }

  @Override
  public String featuresCol() {
    return scorer().getFeaturesCol();
  }

  @Override
  public String labelCol() {
    return scorer().getLabelCol();
  }

  @Override
  public String predictionCol() {
    return scorer().getPredictionCol();
  }

  @Override
  public long numInstances() {
    return (weightCol().isEmpty()
            ? predictions()
            : predictions().filter(functions.col(weightCol()).gt(0)))
        .count();
  }

  @Override
  public double r2adj() {
    double freedom = (double) degreesOfFreedom();
    return 1 - (1 - r2()) * (freedom + regressor().numFeatures()) / freedom;
  }

  /** Summaries of the same fit are equal, whatever rows they have. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TrainingSummary summary && certificate().equals(summary.certificate());
  }

  @Override
  public int hashCode() {
    return certificate().hashCode();
  }

  @Override
  public String toString() {
    return (converged() ? "converged" : "NOT converged")
        + (" after " + Text.count(fields.count("rounds"), "round"))
        + (": objective " + objective() + ", gap " + gap());
  }

  private List<Object> certificate() {
    return List.of(objective(), gap(), converged(), trace());
  }

  /** The stage, with a name for the predictions if the user left it none. */
  private PredictionModel<?, ?> scorer() {
    if (stage == null || rows == null) {
      throw new IllegalStateException(
          "a loaded model has no training rows: use evaluate on a frame");
    }
    return stage.getPredictionCol().isEmpty()
        ? stage.copy(new ParamMap()).setPredictionCol(stage.uid() + "_prediction")
        : stage;
  }

  private LariatRegressionModel regressor() {
    if (scorer() instanceof LariatRegressionModel model) {
      return model;
    }
    throw new IllegalStateException("this metric is a regressor's");
  }

  private Column residual() {
    return functions.col(labelCol()).minus(functions.col(regressor().getPredictionCol()));
  }

  private Column weight() {
    return weightCol().isEmpty() ? functions.lit(1.0) : functions.col(weightCol()).cast("double");
  }

  private String weightCol() {
    LariatParams params = (LariatParams) scorer();
    return params.isDefined(params.weightCol()) ? params.getWeightCol() : "";
  }
}

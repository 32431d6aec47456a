package dev.lariat.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.Outcome;
import dev.lariat.base.BadInputException;
import dev.lariat.base.ResourceException;
import dev.lariat.spark.SparkEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorSlicer;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StagesTest {
  private static final AtomicInteger ROWS_SEEN = new AtomicInteger();

  @BeforeAll
  static void start() {
    Frames.session();
  }

  @AfterAll
  static void stop() {
    SparkSession.active().stop();
  }

  @ParameterizedTest
  @CsvSource({
    "0.0, 0.0, true, true, '', auto",
    "0.8, 0.0, true, true, weight, auto",
    "0.5, 0.5, true, true, weight, l-bfgs",
    "0.5, 0.5, false, false, '', l-bfgs",
    "0.5, 1.0, true, false, weight, normal",
    "0.5, 0.3, false, true, '', auto"
  })
  void theRegressorFindsLinearRegressionsOptimum(
      double strength,
      double share,
      boolean scale,
      boolean intercept,
      String weight,
      String solver) {
    Dataset<Row> data = Frames.random(1, 0);
    LinearRegressionModel theirs =
        new LinearRegression()
            .setRegParam(strength)
            .setElasticNetParam(share)
            .setStandardization(scale)
            .setFitIntercept(intercept)
            .setWeightCol(weight)
            .setSolver(solver)
            .setTol(1e-14)
            .setMaxIter(500)
            .fit(data);
    LariatRegressionModel ours =
        new LariatRegressor()
            .setRegParam(strength)
            .setElasticNetParam(share)
            .setStandardization(scale)
            .setFitIntercept(intercept)
            .setWeightCol(weight)
            .setSolver(solver)
            .setTol(1e-12)
            .fit(data);
    assertThat(ours.summary().converged()).isTrue();
    assertSameModel(
        ours.coefficients(), ours.intercept(), theirs.coefficients(), theirs.intercept());
  }

  @ParameterizedTest
  @CsvSource({
    "0.1, 0.0, true, true, '', 1000000",
    "0.05, 0.5, true, false, weight, 1000000",
    "0.05, 1.0, false, true, weight, 0"
  })
  void theClassifierFindsLogisticRegressionsOptimum(
      double strength, double share, boolean scale, boolean intercept, String weight, long limit) {
    Dataset<Row> data = Frames.random(2, 2);
    LogisticRegressionModel theirs =
        new LogisticRegression()
            .setRegParam(strength)
            .setElasticNetParam(share)
            .setStandardization(scale)
            .setFitIntercept(intercept)
            .setWeightCol(weight)
            .setThreshold(0.3)
            .setTol(1e-14)
            .setMaxIter(500)
            .fit(data);
    LariatClassificationModel ours =
        new LariatClassifier()
            .setRegParam(strength)
            .setElasticNetParam(share)
            .setStandardization(scale)
            .setFitIntercept(intercept)
            .setWeightCol(weight)
            .setThreshold(0.3)
            .setTol(1e-11)
            .setGatherLimit(limit)
            .fit(data);
    assertSameModel(
        ours.coefficients(), ours.intercept(), theirs.coefficients(), theirs.intercept());
    double[] history = theirs.summary().objectiveHistory();
    assertThat(ours.summary().objective()).isCloseTo(history[history.length - 1], within(1e-9));
    assertThat(ours.summary().relativeGap()).isBetween(0.0, 1e-11);
    assertThat(ours.transform(data).columns()).isEqualTo(theirs.transform(data).columns());
    assertThat(Frames.column(ours.transform(data), "prediction"))
        .isEqualTo(Frames.column(theirs.transform(data), "prediction"));
    Vector row = Vectors.sparse(Frames.WIDTH, new int[] {0, 3}, new double[] {1, 2});
    assertThat(ours.predictProbability(row).toArray())
        .containsExactly(theirs.predictProbability(row).toArray(), within(1e-5));
  }

  @Test
  void aFitThatIsCutShortSaysSoAndKeepsATrueGap() {
    LariatRegressor regressor = new LariatRegressor().setRegParam(0.1).setElasticNetParam(1);
    LariatSummary best = regressor.setTol(1e-12).fit(Frames.random(3, 0)).summary();
    LariatSummary cut =
        regressor.setGatherLimit(0).setMaxIter(4).fit(Frames.random(3, 0)).summary();
    assertThat(cut.converged()).isFalse();
    assertThat(cut.totalIterations()).isBetween(1, 4);
    assertThat(cut.objective() - best.objective()).isPositive().isLessThanOrEqualTo(cut.gap());
  }

  @Test
  void theAdviceOnAnEmptyModelNamesOnlyWhatAStageHas() {
    assertThat(StageJob.respell(Outcome.EMPTY_MODEL))
        .contains("regParam", "smaller")
        .doesNotContain("0.01");
  }

  @Test
  void aPipelineAndItsModelSurviveSaving(@TempDir Path folder) throws IOException {
    VectorSlicer slicer =
        new VectorSlicer()
            .setInputCol("features")
            .setOutputCol("few")
            .setIndices(new int[] {0, 1, 2});
    LariatClassifier classifier =
        new LariatClassifier().setFeaturesCol("few").setRegParam(0.02).setThreshold(0.8);
    new Pipeline().setStages(new PipelineStage[] {slicer, classifier}).save(folder + "/pipeline");
    Dataset<Row> data = Frames.random(4, 2);
    PipelineModel fitted = Pipeline.load(folder + "/pipeline").fit(data);
    fitted.save(folder + "/model");
    PipelineModel loaded = PipelineModel.load(folder + "/model");
    var before = (LariatClassificationModel) fitted.stages()[1];
    var after = (LariatClassificationModel) loaded.stages()[1];
    assertThat(after.uid()).isEqualTo(classifier.uid());
    assertThat(after.getThreshold()).isEqualTo(0.8);
    assertThat(after.getRegParam()).isEqualTo(0.02);
    assertThat(after.summary()).isEqualTo(before.summary());
    assertThat(after.summary().trace()).isNotEmpty();
    assertThat(loaded.transform(data).collectAsList())
        .isEqualTo(fitted.transform(data).collectAsList());
  }

  @Test
  void crossValidationInParallelScoresAsWithMllib() {
    Dataset<Row> data = Frames.random(5, 0);
    double[] strengths = {20, 0.05};
    LariatRegressor ours = new LariatRegressor().setTol(1e-12);
    LinearRegression theirs = new LinearRegression();
    CrossValidator validator =
        new CrossValidator()
            .setEvaluator(new RegressionEvaluator())
            .setNumFolds(2)
            .setParallelism(2);
    ParamMap[] grid = new ParamGridBuilder().addGrid(ours.regParam(), strengths).build();
    CrossValidatorModel found = validator.setEstimator(ours).setEstimatorParamMaps(grid).fit(data);
    grid = new ParamGridBuilder().addGrid(theirs.regParam(), strengths).build();
    CrossValidatorModel known =
        validator.setEstimator(theirs).setEstimatorParamMaps(grid).fit(data);
    assertThat(found.avgMetrics()).containsExactly(known.avgMetrics(), within(1e-5));
    assertThat(((LariatRegressionModel) found.bestModel()).getRegParam()).isEqualTo(0.05);
    assertThat(SparkSession.active().sparkContext().getPersistentRDDs().size()).isZero();
  }

  @Test
  void oneVsRestHandsOverItsWeights() {
    Dataset<Row> data = Frames.random(6, 3);
    LariatClassifier classifier = new LariatClassifier().setRegParam(0.1);
    var first =
        new OneVsRest().setClassifier(classifier).setWeightCol("weight").fit(data).models()[0];
    assertThat(((LariatClassificationModel) first).getWeightCol()).isEqualTo("weight");
    assertThatThrownBy(() -> classifier.setFamily("binomial").fit(data))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("column label", "3 classes");
  }

  @Test
  void twoClassesUnderOtherLabelsAreToBeRecoded() {
    Dataset<Row> signs = Frames.random(6, 2).selectExpr("2 * label - 1 as label", "features");
    assertThatThrownBy(() -> new LariatClassifier().fit(signs))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("column label", "-1.0", "recode");
  }

  @Test
  void rowsThatComeOutDifferentlyASecondTimeAreRefused() {
    SparkContext context = SparkSession.active().sparkContext();
    JavaRDD<Row> rows = Frames.random(8, 0).javaRDD();
    JavaRDD<Row> fickle = rows.filter(row -> ROWS_SEEN.incrementAndGet() != 1);
    VectorRows.Columns columns =
        new VectorRows.Columns("label", "features", "weight", "", "", "", "", 0, false);
    try (SameRows same =
        SameRows.of(
            SparkEngine.on(context)
                .spread("rows", fickle, (k, mine) -> VectorRows.of(mine, columns)))) {
      assertThat(same.<Integer>collect("cached", (k, item) -> k)).hasSize(2);
      for (int cached : JavaSparkContext.fromSparkContext(context).getPersistentRDDs().keySet()) {
        context.env().blockManager().master().removeRdd(cached, true);
      }
      assertThatThrownBy(() -> same.collect("computed again", (k, item) -> k))
          .isInstanceOf(ResourceException.class)
          .hasMessageContaining("other rows");
    }
  }

  record Flawed(Row row, String message) {}

  static Stream<Flawed> flaws() {
    Vector fine = Vectors.dense(new double[] {1, 2});
    return Stream.of(
        new Flawed(RowFactory.create(null, fine, 1.0), "column label: it holds a null"),
        new Flawed(
            RowFactory.create(1.0, fine, -1.0), "column weight: the weight -1.0 is negative"),
        new Flawed(RowFactory.create(1.0, Vectors.zeros(3), 1.0), "of 2 and of 3 features"),
        new Flawed(
            RowFactory.create(1.0, Vectors.dense(new double[] {1, Double.NaN}), 1.0),
            "column features"));
  }

  @ParameterizedTest
  @MethodSource("flaws")
  void aFlawedRowIsRefusedByItsColumn(Flawed flawed) {
    Row fine = RowFactory.create(0.0, Vectors.dense(new double[] {2, 1}), 1.0);
    Dataset<Row> data = Frames.of(List.of(fine, flawed.row()));
    assertThatThrownBy(() -> new LariatRegressor().setWeightCol("weight").fit(data))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(flawed.message());
  }

  @Test
  void aFrameWithoutRowsIsRefusedAndAConstantLabelGivesTheEmptyModel() {
    LariatRegressor regressor = new LariatRegressor().setRegParam(0.1);
    assertThatThrownBy(() -> regressor.fit(Frames.of(List.of())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no rows");
    LariatRegressionModel model = regressor.fit(Frames.random(7, 1));
    assertThat(model.coefficients().numNonzeros()).isZero();
    assertThat(model.numFeatures()).isEqualTo(Frames.WIDTH);
  }

  @Test
  void aModelOfFormatVersion1LoadsAndANewerOneIsRefused(@TempDir Path folder) throws Exception {
    Path kept =
        Path.of(Objects.requireNonNull(getClass().getResource("regression-model-1")).toURI());
    LariatRegressionModel model = LariatRegressionModel.load(kept.toString());
    // The file holds x₁ = 2, x₃ = −0.5 and b = 0.25.
    assertThat(model.predict(Vectors.dense(new double[] {9, 1, 9, 2}))).isEqualTo(1.25);
    assertThat(model.getRegParam()).isEqualTo(0.1);
    assertThat(model.summary().trace()).hasSize(1);
    model.write().save(folder + "/model");
    Path fit = folder.resolve("model/fit.json");
    String saved = Files.readString(fit);
    Files.writeString(fit, saved.replaceFirst("(formatVersion\\D+)\\d", "$19"));
    assertThatThrownBy(() -> LariatRegressionModel.load(folder + "/model"))
        .hasMessageContaining("newer Lariat");
    Files.writeString(fit, saved);
    Files.writeString(folder.resolve("model/coefficients.csv"), "feature,coefficient\n1,2\n");
    assertThatThrownBy(() -> LariatRegressionModel.load(folder + "/model"))
        .hasMessageContaining("damaged");
  }

  private static void assertSameModel(Vector ours, double ourB, Vector theirs, double theirB) {
    assertThat(ours.toArray()).containsExactly(theirs.toArray(), within(1e-5));
    assertThat(ourB).isCloseTo(theirB, within(1e-5));
  }
}

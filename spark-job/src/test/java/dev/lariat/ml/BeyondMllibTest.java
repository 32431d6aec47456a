package dev.lariat.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.Data;
import dev.lariat.Fit;
import dev.lariat.FitPath;
import dev.lariat.Lariat;
import dev.lariat.Loss;
import dev.lariat.Penalty;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionSummary;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The rest of MLlib's parameters and summaries beside MLlib, and Lariat's own beside the library.
 */
class BeyondMllibTest {
  private static final int WIDTH = Frames.WIDTH;

  @BeforeAll
  static void start() {
    Frames.session();
  }

  @AfterAll
  static void stop() {
    SparkSession.active().stop();
  }

  private static LariatClassifier ours() {
    return new LariatClassifier().setRegParam(0.05).setTol(1e-12).setWeightCol("weight");
  }

  private static LogisticRegression theirs() {
    return new LogisticRegression().setRegParam(0.05).setTol(1e-12).setWeightCol("weight");
  }

  private static void assertSame(LariatClassificationModel ours, LogisticRegressionModel theirs) {
    assertThat(ours.coefficientMatrix().toArray())
        .containsExactly(theirs.coefficientMatrix().toArray(), within(1e-4));
    assertThat(ours.interceptVector().toArray())
        .containsExactly(theirs.interceptVector().toArray(), within(1e-4));
  }

  @Test
  void threeClassesGiveMllibsMultinomialWithItsMetricsAndSurviveSaving(@TempDir Path folder)
      throws IOException {
    Dataset<Row> data = Frames.random(1, 3);
    double[] thresholds = {1, 0.2, 2};
    LariatClassificationModel ours =
        ours().setElasticNetParam(0.5).setThresholds(thresholds).setAggregationDepth(3).fit(data);
    LogisticRegressionModel theirs =
        theirs().setElasticNetParam(0.5).setThresholds(thresholds).fit(data);
    assertSame(ours, theirs);
    assertThat(ours.summary().recallByLabel())
        .containsExactly(theirs.summary().recallByLabel(), within(1e-12));
    ours.save(folder + "/m");
    LariatClassificationModel loaded = LariatClassificationModel.load(folder + "/m");
    assertThat(Frames.column(loaded.transform(data), "prediction"))
        .isEqualTo(Frames.column(theirs.transform(data), "prediction"));
    assertThat(loaded.hasSummary()).isFalse();
    assertThat(Fit.load(folder + "/m").intercept(2)).isEqualTo(ours.interceptVector().apply(2));
  }

  @Test
  void boundsOnCoefficientsAndTheInterceptGiveMllibsOptimumAndRocCurve() {
    Dataset<Row> data = Frames.random(2, 2);
    Matrix lower = Matrices.zeros(1, WIDTH);
    Vector least = Vectors.dense(new double[] {1});
    LariatClassificationModel ours =
        ours().setLowerBoundsOnCoefficients(lower).setLowerBoundsOnIntercepts(least).fit(data);
    LogisticRegressionModel theirs =
        theirs().setLowerBoundsOnCoefficients(lower).setLowerBoundsOnIntercepts(least).fit(data);
    assertThat(ours.intercept()).isEqualTo(1);
    assertSame(ours, theirs);
    assertThat(ours.binarySummary().areaUnderROC())
        .isCloseTo(theirs.binarySummary().areaUnderROC(), within(1e-9));
  }

  @Test
  void noIterationsAndASingleClassGiveMllibsModels() {
    Dataset<Row> data = Frames.random(3, 2);
    LariatClassificationModel start = ours().setMaxIter(0).fit(data);
    assertSame(start, theirs().setMaxIter(0).fit(data));
    assertThat(start.summary().converged()).isFalse();
    Dataset<Row> ones = data.withColumn("label", functions.lit(1.0));
    assertThat(ours().fit(ones).intercept()).isEqualTo(theirs().fit(ones).intercept()).isInfinite();
  }

  @Test
  void aClassThatOnlyTheMetadataHasGetsNoProbability() {
    Dataset<Row> data = Frames.random(4, 2);
    Dataset<Row> declared =
        data.withColumn(
            "label",
            data.col("label")
                .multiply(2)
                .as("label", NominalAttribute.defaultAttr().withNumValues(4).toMetadata()));
    LariatClassificationModel model = ours().setElasticNetParam(1).fit(declared);
    Vector row = Vectors.zeros(WIDTH);
    // Under the lasso, a multinomial of two classes is the logistic model.
    double[] two = ours().setElasticNetParam(1).fit(data).predictProbability(row).toArray();
    assertThat(model.numClasses()).isEqualTo(4);
    assertThat(model.predictProbability(row).toArray())
        .containsExactly(new double[] {two[0], 0, two[1], 0}, within(1e-5));
  }

  @Test
  void aFrameThatIsLoadedByRowsGivesMllibsOptimum() {
    Dataset<Row> data = Frames.random(9, 2);
    assertSame(
        ours().setTol(1e-10).setOptions(new String[] {"roundsBy=rows"}).fit(data),
        theirs().fit(data));
  }

  @Test
  void theHingeGivesClassesAndNoProbability() {
    Dataset<Row> data = Frames.random(8, 2);
    LariatClassificationModel model =
        new LariatClassifier().setLoss("hinge").setRegParam(0.1).fit(data);
    assertThat(model.transform(data).columns()).endsWith("rawPrediction", "prediction");
    assertThat(model.transform(data).collectAsList())
        .allMatch(
            row ->
                row.getDouble(4)
                    == (row.<Vector>getAs(1).dot(model.coefficients()) + model.intercept() > 0
                        ? 1
                        : 0));
  }

  @Test
  void thresholdAndThresholdsFollowEachOtherAsInMllib() {
    double[] both = {3, 1};
    assertThat(ours().setThreshold(0.9).setThresholds(both).getThreshold())
        .isEqualTo(theirs().setThreshold(0.9).setThresholds(both).getThreshold());
    assertThat(ours().setThresholds(both).setThreshold(0.9).getThresholds())
        .isEqualTo(theirs().setThresholds(both).setThreshold(0.9).getThresholds());
    LariatClassifier stage = ours().setThresholds(both);
    assertThatThrownBy(
            () -> stage.fit(Frames.random(1, 2), new ParamMap().put(stage.threshold(), 0.9)))
        .hasMessageContaining("disagree");
  }

  @Test
  void theRegressorsMetricsAreMllibsAndItsHuberIsNotPassedOffAsTheirs() {
    Dataset<Row> data = Frames.random(5, 0);
    LariatSummary ours =
        new LariatRegressor()
            .setRegParam(0.3)
            .setTol(1e-13)
            .setWeightCol("weight")
            .fit(data)
            .summary();
    LinearRegressionSummary theirs =
        new LinearRegression().setRegParam(0.3).setWeightCol("weight").fit(data).summary();
    assertThat(new double[] {ours.rootMeanSquaredError(), ours.meanAbsoluteError(), ours.r2adj()})
        .containsExactly(
            new double[] {
              theirs.rootMeanSquaredError(), theirs.meanAbsoluteError(), theirs.r2adj()
            },
            within(1e-5));
    assertThat(ours.devianceResiduals()).containsExactly(theirs.devianceResiduals(), within(1e-3));
    assertThat(ours.degreesOfFreedom()).isEqualTo(theirs.degreesOfFreedom());
    assertThat(ours.predictionCol()).isEqualTo(theirs.predictionCol());
    assertThatThrownBy(() -> new LariatRegressor().setLoss("huber").fit(data))
        .hasMessageContaining("fixedHuber");
    assertThatThrownBy(
            () ->
                new LariatClassifier()
                    .setLoss("hinge")
                    .setElasticNetParam(1)
                    .setRegParam(1)
                    .fit(data))
        .hasMessageNotContaining("--");
  }

  @Test
  void poissonWithOffsetsPredictsAsMllibsGeneralisedModel() {
    Dataset<Row> data = Frames.random(6, 4);
    LariatRegressionModel ours =
        new LariatRegressor().setLoss("poisson").setOffsetCol("weight").setTol(1e-10).fit(data);
    var theirs =
        new GeneralizedLinearRegression()
            .setFamily("poisson")
            .setOffsetCol("weight")
            .setTol(1e-12)
            .fit(data);
    assertThat(ours.transform(data).columns()).isEqualTo(theirs.transform(data).columns());
    assertThat(Frames.column(ours.transform(data), "prediction"))
        .containsExactly(Frames.column(theirs.transform(data), "prediction"), within(1e-5));
  }

  @Test
  void groupsFactorsCoxAndBuiltInCrossValidationEqualTheLibrarys(@TempDir Path folder) {
    Dataset<Row> frame =
        Frames.random(7, 0)
            .selectExpr(
                "abs(label) as label",
                "features",
                "weight > 0.7 as event",
                "label > 0 as sex",
                "int(weight * 9) as site");
    List<Row> rows = frame.collectAsList();
    Data data =
        Data.dense(
                rows.stream().map(row -> row.<Vector>getAs(1).toArray()).toArray(double[][]::new),
                rows.stream().mapToDouble(row -> row.getDouble(0)).toArray())
            .events(rows.stream().mapToDouble(row -> row.getBoolean(2) ? 1 : 0).toArray())
            .strata(rows.stream().mapToDouble(row -> row.getBoolean(3) ? 1 : 0).toArray())
            .foldBy(rows.stream().mapToDouble(row -> row.getInt(4)).toArray());
    Penalty penalty =
        Penalty.lasso(1).standardized().factors(Map.of(2L, 3.0)).groups(0.5, new long[] {0, 1});
    LariatRegressor stage =
        new LariatRegressor()
            .setElasticNetParam(1)
            .setTol(1e-10)
            .setNumFolds(3)
            .setFoldByCol("site")
            .setPenaltyFactors(new double[] {1, 1, 3, 1, 1, 1, 1, 1})
            .setFeatureGroups(new int[] {5, 5, -1, -1, -1, -1, -1, -1})
            .setOptions(new String[] {"groupRatio=0.5", "lambdaList=0.3,0.03"})
            .setNumPartitions(1);
    Lariat library =
        Lariat.of(Loss.squared(), penalty)
            .tolerance(1e-10)
            .set("folds", 3)
            .set("lambdaList", "0.3,0.03");
    FitPath known = library.crossValidate(data);
    LariatRegressionModel model = stage.fit(frame);
    assertThat(model.summary().crossValidation().get("loss"))
        .containsExactly(known.heldOut().get("loss"), within(1e-3));
    assertThat(model.summary().regParam()).isEqualTo(known.chosen().lambda());
    assertThat(model.summary().objectiveHistory()).endsWith(model.summary().objective());

    Fit cox = Lariat.of(Loss.cox(), Penalty.lasso(0.05).standardized()).tolerance(1e-10).fit(data);
    cox.save(folder + "/cox");
    LariatRegressionModel adopted = LariatRegressionModel.fromFolder(folder + "/cox", WIDTH, 0);
    LariatRegressor warm =
        new LariatRegressor()
            .setLoss("cox")
            .setEventCol("event")
            .setStrataCol("sex")
            .setRegParam(0.05)
            .setElasticNetParam(1)
            .setInitialModel(adopted)
            .setMaxIter(0);
    assertThat(warm.fit(frame).summary().objective()).isCloseTo(cox.objective(), within(1e-9));
    assertThatThrownBy(() -> LariatRegressionModel.fromFolder(folder + "/cox", 1, 0))
        .hasMessageContaining("uses the feature");
  }
}

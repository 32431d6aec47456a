package dev.lariat.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bounds on the models of three classes. */
class StageBoundsTest {
  private static final int WIDTH = Frames.WIDTH;
  private static final double NONE = Double.POSITIVE_INFINITY;

  @BeforeAll
  static void start() {
    Frames.session();
  }

  @AfterAll
  static void stop() {
    SparkSession.active().stop();
  }

  private static Matrix drawn(long seed, double... choices) {
    double[] values =
        new SplittableRandom(seed)
            .ints(3 * WIDTH, 0, choices.length)
            .mapToDouble(k -> choices[k])
            .toArray();
    return Matrices.dense(3, WIDTH, values);
  }

  private static Vector vector(double... values) {
    return Vectors.dense(values);
  }

  @ParameterizedTest
  @CsvSource({"0.05, -10, 1048576", "0.05, 2, 1048576", "0.05, 2, 0", "0, 2, 1048576"})
  void boundsByClassGiveMllibsOptimum(
      double regParam, double least, long gatherLimit, @TempDir Path folder) throws IOException {
    Dataset<Row> data = Frames.random(1, 3);
    Matrix lower = drawn(1, -1, 0, 0.05);
    Matrix upper = drawn(2, 0.1, 2);
    Vector below = vector(-NONE, least, -NONE);
    Vector above = vector(-1, NONE, NONE);
    LogisticRegressionModel theirs =
        new LogisticRegression()
            .setRegParam(regParam)
            .setTol(1e-14)
            .setMaxIter(1000)
            .setWeightCol("weight")
            .setLowerBoundsOnCoefficients(lower)
            .setUpperBoundsOnCoefficients(upper)
            .setLowerBoundsOnIntercepts(below)
            .setUpperBoundsOnIntercepts(above)
            .fit(data);
    LariatClassificationModel ours =
        new LariatClassifier()
            .setRegParam(regParam)
            .setTol(1e-10)
            .setWeightCol("weight")
            .setGatherLimit(gatherLimit)
            .setLowerBoundsOnCoefficients(lower)
            .setUpperBoundsOnCoefficients(upper)
            .setLowerBoundsOnIntercepts(below)
            .setUpperBoundsOnIntercepts(above)
            .fit(data);
    double[] history = theirs.summary().objectiveHistory();
    assertThat(ours.summary().converged()).isTrue();
    assertThat(ours.summary().objective()).isCloseTo(history[history.length - 1], within(1e-7));
    assertThat(ours.interceptVector().apply(0)).isLessThanOrEqualTo(-1);
    assertThat(ours.interceptVector().apply(1)).isGreaterThanOrEqualTo(least);
    if (regParam > 0) {
      assertThat(ours.summary().relativeGap()).isLessThanOrEqualTo(1e-10);
      assertThat(ours.coefficientMatrix().toArray())
          .containsExactly(theirs.coefficientMatrix().toArray(), within(1e-3));
    }
    ours.save(folder + "/m");
    Vector row = (Vector) data.first().get(1);
    assertThat(LariatClassificationModel.load(folder + "/m").predictProbability(row).toArray())
        .containsExactly(theirs.predictProbability(row).toArray(), within(1e-3));
  }

  @Test
  void oneAgainstTheRestGivesEachClassItsOwnRowOfBounds() {
    Dataset<Row> data = Frames.random(2, 3);
    Matrix lower = drawn(3, -NONE, 0, 0.05);
    LariatClassifier stage =
        new LariatClassifier().setLoss("squared-hinge").setRegParam(0.05).setTol(1e-12);
    Matrix all = stage.setLowerBoundsOnCoefficients(lower).fit(data).coefficientMatrix();
    Dataset<Row> last = data.withColumn("label", data.col("label").equalTo(2).cast("double"));
    stage.setLowerBoundsOnCoefficients(Matrices.dense(1, WIDTH, row(lower, 2)));
    assertThat(row(all, 2)).containsExactly(stage.fit(last).coefficients().toArray(), within(1e-5));
  }

  private static double[] row(Matrix matrix, int k) {
    return IntStream.range(0, WIDTH).mapToDouble(j -> matrix.apply(k, j)).toArray();
  }

  @Test
  void boundsThatDoNotSuitTheClassesAreRefused() {
    Dataset<Row> data = Frames.random(2, 3);
    assertThatThrownBy(
            () ->
                new LariatClassifier()
                    .setLowerBoundsOnCoefficients(Matrices.zeros(2, WIDTH))
                    .fit(data))
        .hasMessageContaining("needs one row, or 3, one per class");
    assertThatThrownBy(
            () ->
                new LariatClassifier()
                    .setLowerBoundsOnIntercepts(Vectors.zeros(3))
                    .fit(data.where("label != 1")))
        .hasMessageContaining("no row has the class 1");
  }
}

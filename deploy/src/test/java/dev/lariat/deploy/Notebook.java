package dev.lariat.deploy;

import dev.lariat.cli.Main;
import dev.lariat.ml.LariatRegressionModel;
import dev.lariat.ml.LariatRegressor;
import java.io.IOException;
import java.util.Arrays;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * An application that owns its session, as a platform's notebook does. {@link TableChecks} submits
 * it. It calls nothing that Spark 3.5 lacks.
 */
public final class Notebook {
  private static final String ROWS =
      "SELECT id, sin(id) AS a, cos(3 * id) AS b, 2 * sin(id) - cos(3 * id) + sin(7 * id) AS label"
          + " FROM range(0, 200, 1, 1)";

  private Notebook() {}

  /** Takes the folder for all that it writes. */
  public static void main(String[] words) throws Exception {
    String folder = words[0];
    SparkSession session = SparkSession.builder().getOrCreate();
    session.sql(ROWS).write().parquet(folder + "/parquet");
    session.sql(ROWS).write().format("orc").saveAsTable("measured");
    fit(folder + "/parquet", folder + "/from-parquet");
    fit("--sql=SELECT * FROM measured", folder + "/from-catalog");
    crossValidate(session.sql(ROWS), folder);
    long deadline = System.nanoTime() + 120_000_000_000L;
    // Spark removes blocks in the background.
    while (blocks(session) > 0 && System.nanoTime() < deadline) {
      Thread.sleep(100);
    }
    System.out.println("blocks left: " + blocks(session));
    if (session.conf().contains("spark.sql.extensions")) {
      writeDelta(session, folder + "/delta");
    }
    session.stop();
  }

  private static void fit(String input, String output) {
    Main.main(
        new String[] {
          "fit", input, "--label=label", "--ignore=id", "--lambda=0.1", "--output=" + output
        });
  }

  private static void crossValidate(Dataset<Row> rows, String folder) throws IOException {
    Dataset<Row> frame =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b"})
            .setOutputCol("features")
            .transform(rows);
    LariatRegressor lasso = new LariatRegressor().setElasticNetParam(1).setNumPartitions(2);
    ParamMap[] grid = {
      new ParamMap().put(lasso.regParam().w(0.3)), new ParamMap().put(lasso.regParam().w(0.01))
    };
    for (int parallelism = 1; parallelism <= 2; parallelism++) {
      CrossValidatorModel chosen =
          new CrossValidator()
              .setEstimator(lasso)
              .setEstimatorParamMaps(grid)
              .setEvaluator(new RegressionEvaluator())
              .setNumFolds(2)
              .setParallelism(parallelism)
              .fit(frame);
      LariatRegressionModel best = (LariatRegressionModel) chosen.bestModel();
      System.out.println("chosen: " + Arrays.toString(chosen.avgMetrics()) + best.coefficients());
      best.write().overwrite().save(folder + "/stage");
    }
  }

  /** 16 rows are written, and 9 are alive: y = 2x for x from 1 to 9. */
  private static void writeDelta(SparkSession session, String path) {
    session
        .sql("SELECT id AS x, -id AS y FROM range(0, 4, 1, 1)")
        .write()
        .format("delta")
        .save(path);
    session
        .sql("SELECT id AS x, IF(id < 10, 2 * id, 0) AS y FROM range(1, 13, 1, 1)")
        .write()
        .format("delta")
        .mode("overwrite")
        .save(path);
    session.sql("DELETE FROM delta.`" + path + "` WHERE x >= 10");
  }

  private static int blocks(SparkSession session) {
    return Arrays.stream(session.sparkContext().env().blockManager().master().getStorageStatus())
        .mapToInt(status -> status.rddBlocks().size())
        .sum();
  }
}

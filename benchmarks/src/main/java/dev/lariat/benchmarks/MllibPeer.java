package dev.lariat.benchmarks;

import dev.lariat.objective.loss.Loss;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * MLlib's lasso without an intercept and without standardising, on local[2]. It cannot be stopped
 * by the clock with a model in hand, so it runs again with more iterations until one run has either
 * arrived or outlasted the deadline. Only that run counts, with the JIT warm.
 */
public final class MllibPeer implements AutoCloseable {
  static final double ACCURACY = 1e-6;

  private static final Logger ROOT_LOG = LogManager.getRootLogger();
  private static final int WARM_UP_ITERATIONS = 2;
  private static final int FIRST_ITERATIONS = 5;

  /**
   * One run.
   *
   * @param objective computed here, from the coefficients
   * @param history MLlib's own objective at the start and after each iteration, in its own scale
   */
  public record Attempt(double seconds, double objective, double[] history) {
    /** The iterations after which the objective was at most this; more than were run, if never. */
    public int iterationsTo(double goal) {
      double scale = objective / history[history.length - 1];
      return (int) Arrays.stream(history).filter(value -> scale * value > goal).count();
    }
  }

  private final SparkSession session;
  private final Dataset<Row> signs;
  private final Dataset<Row> classes;

  public MllibPeer(Path file) {
    Configurator.setAllLevels(ROOT_LOG.getName(), Level.OFF);
    session =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate();
    signs = session.read().format("libsvm").load(file.toString()).repartition(2).cache();
    classes = signs.selectExpr("double(label > 0) as label", "features");
    signs.count();
  }

  Attempt race(Loss loss, double lambda, double optimum, double deadline) {
    int iterations = FIRST_ITERATIONS;
    fit(loss, lambda, WARM_UP_ITERATIONS);
    while (true) {
      Attempt attempt = fit(loss, lambda, iterations);
      double[] history = attempt.history();
      double goal = optimum * (1 + ACCURACY);
      if (attempt.objective() <= goal) {
        int needed = attempt.iterationsTo(goal);
        Attempt shorter = needed < history.length - 1 ? fit(loss, lambda, needed) : attempt;
        return shorter.objective() <= goal ? shorter : attempt;
      }
      if (attempt.seconds() >= deadline || history.length <= iterations) {
        return attempt;
      }
      iterations = (int) Math.ceil(1.2 * iterations * deadline / attempt.seconds());
    }
  }

  @Override
  public void close() {
    session.stop();
  }

  /** One run of at most so many iterations. */
  public Attempt fit(Loss loss, double lambda, int iterations) {
    long began = System.nanoTime();
    Vector coefficients;
    double[] history;
    if (loss.classifies()) {
      var model =
          new LogisticRegression()
              .setRegParam(lambda)
              .setElasticNetParam(1)
              .setFitIntercept(false)
              .setStandardization(false)
              .setTol(0)
              .setMaxIter(iterations)
              .fit(classes);
      coefficients = model.coefficients();
      history = model.summary().objectiveHistory();
    } else {
      var model =
          new LinearRegression()
              .setRegParam(lambda)
              .setElasticNetParam(1)
              .setFitIntercept(false)
              .setStandardization(false)
              .setTol(0)
              .setMaxIter(iterations)
              .fit(signs);
      coefficients = model.coefficients();
      history = model.summary().objectiveHistory();
    }
    double seconds = (System.nanoTime() - began) / 1e9;
    return new Attempt(seconds, objective(loss, lambda, coefficients.toDense()), history);
  }

  /** A file's classes may be 0 and 1. */
  private static double meaning(Loss loss, double label) {
    return !loss.classifies() ? label : label > 0 ? 1 : -1;
  }

  private double objective(Loss loss, double lambda, Vector x) {
    double meanLoss =
        signs
            .javaRDD()
            .mapToDouble(
                row -> loss.value(meaning(loss, row.getDouble(0)), x.dot(row.<Vector>getAs(1))))
            .mean();
    return meanLoss + lambda * Arrays.stream(x.toArray()).map(Math::abs).sum();
  }
}

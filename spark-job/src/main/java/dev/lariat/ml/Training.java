package dev.lariat.ml;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.RowLabels;
import dev.lariat.engine.Spread;
import dev.lariat.ml.LariatSummary.Round;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.spark.SparkEngine;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A data frame loaded as column partitions, for one fit of an estimator. */
final class Training implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Training.class);

  private final Dataset data;
  private final int width;
  private final LariatParams params;

  private Training(Dataset data, int width, LariatParams params) {
    this.data = data;
    this.width = width;
    this.params = params;
  }

  static Training load(
      org.apache.spark.sql.Dataset<?> frame, String label, String features, LariatParams params) {
    String weight = params.isDefined(params.weightCol()) ? params.getWeightCol() : "";
    VectorRows.Columns columns = new VectorRows.Columns(label, features, weight);
    Column[] wanted = {
      frame.col(label).cast("double"),
      frame.col(features),
      weight.isEmpty() ? functions.lit(1.0) : frame.col(weight).cast("double")
    };
    JavaRDD<Row> rows = frame.select(wanted).javaRDD();
    SparkEngine engine = SparkEngine.on(rows.context());
    try (Spread<VectorRows> items =
        engine.spread("read rows", rows, (index, mine) -> VectorRows.of(mine, columns))) {
      SameRows same = SameRows.of(items);
      int width = width(same.first(), columns);
      Dataset data =
          Loader.load(engine, same, FeatureNames.NONE, "a data frame", params.getNumPartitions());
      return new Training(data, width, params);
    }
  }

  private static int width(List<VectorRows.Outline> outlines, VectorRows.Columns columns) {
    int[] widths =
        outlines.stream()
            .mapToInt(VectorRows.Outline::width)
            .filter(w -> w >= 0)
            .distinct()
            .toArray();
    if (widths.length == 0) {
      throw VectorRows.fault(columns.features(), "the data frame has no rows");
    }
    if (widths.length > 1) {
      throw columns.unevenWidths(widths[0], widths[1]);
    }
    return widths[0];
  }

  RowLabels labels() {
    return data.labels();
  }

  int width() {
    return width;
  }

  Fitted fit(Loss loss, Targets targets, MllibPenalty penalty) {
    if (penalty.lambda() == 0 || penalty.shape().l1Ratio() == 0) {
      data.requireAllInMemory("a fit without an L1 term");
    }
    Problem problem = new Problem(loss, targets, penalty.shape(), params.getFitIntercept());
    Trace trace = new Trace(new ArrayList<>());
    try (Fitter fitter =
        new Fitter(data.partitions(), problem, settings(), Methods.auto(), trace)) {
      Solution solution = fitter.solve(penalty.lambda());
      List<Coefficients> parts = new ArrayList<>();
      fitter.coefficients(parts::add);
      LariatSummary summary =
          new TrainingSummary(
              solution.objective(), solution.gap(), solution.converged(), trace.rounds());
      if (!summary.converged()) {
        LOG.warn("{} is {}", params.uid(), summary);
      }
      return new Fitted(width, Coefficients.join(parts), solution.intercept(), summary);
    }
  }

  @Override
  public void close() {
    data.close();
  }

  private Settings settings() {
    return Settings.DEFAULT
        .withTolerance(params.getTol())
        .withMaxRounds(params.getMaxIter())
        .withGatherLimit(params.getGatherLimit())
        .withSeed(params.getSeed());
  }

  private record Trace(List<Round> rounds) implements Monitor {
    @Override
    public void round(Progress line) {
      rounds.add(
          new TrainingSummary.Line(
              line.round(),
              line.phase(),
              line.seconds(),
              line.objective(),
              line.gap(),
              line.nonzeros()));
    }

    @Override
    public void note(String message) {
      LOG.warn(message);
    }
  }
}

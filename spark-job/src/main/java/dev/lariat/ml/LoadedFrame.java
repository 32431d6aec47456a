package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.Recording;
import dev.lariat.app.Source;
import dev.lariat.app.Training;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.app.model.Model;
import dev.lariat.base.Clock;
import dev.lariat.base.Flags;
import dev.lariat.base.files.JsonObject;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Layout;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.FeatureNames;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowKeys;
import dev.lariat.data.read.RowLabels;
import dev.lariat.engine.Spread;
import dev.lariat.objective.loss.Link;
import dev.lariat.solve.common.Settings;
import dev.lariat.spark.SparkEngine;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A data frame loaded as column partitions, for one fit of an estimator. */
final class LoadedFrame implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LoadedFrame.class);

  private final org.apache.spark.sql.Dataset<?> frame;
  private final VectorRows.Columns columns;
  private final LariatParams stage;
  private final Source source;
  private final int width;
  private boolean closed;
  private final int @Nullable [] foldKeys;

  /** Loads the frame by rows or by columns, as suits the job. */
  LoadedFrame(
      org.apache.spark.sql.Dataset<?> frame,
      VectorRows.Columns columns,
      LariatParams stage,
      Job job) {
    this.frame = frame;
    this.columns = columns;
    this.stage = stage;
    Clock clock = new Clock();
    JavaRDD<Row> rows = frame.select(columns.of(frame)).javaRDD();
    SparkEngine engine = SparkEngine.on(rows.context());
    try (Spread<VectorRows> items =
        engine.spread("read rows", rows, (index, mine) -> VectorRows.of(mine, columns))) {
      SameRows same = SameRows.of(items);
      this.width = width(same.first(), columns);
      this.foldKeys =
          columns.foldBy().isEmpty()
              ? null
              : RowKeys.number(
                  items.collect("read the folds' keys", (index, item) -> item.foldKeys()).stream()
                      .flatMapToDouble(Arrays::stream)
                      .toArray());
      Dataset data =
          Loader.load(
              engine,
              same,
              FeatureNames.NONE,
              "a data frame",
              stage.getNumPartitions(),
              job.with(StageJob.perFeature(stage, width)).layout());
      this.source =
          new Source(
              engine,
              data,
              "",
              InputOptions::builder,
              new JsonObject(),
              Settings.DEFAULT.threads(),
              clock);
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
    return source.data().labels();
  }

  int width() {
    return width;
  }

  /**
   * Runs the job.
   *
   * @param mllib the penalty of MLlib's like problem, unless the features have groups
   * @param classes where the outputs belong, if there is one per class
   */
  Fitted fit(Job given, MllibPenalty mllib, @Nullable Fitted initial, JsonObject classes) {
    MllibPenalty penalty = stage.getFeatureGroups().length > 0 ? MllibPenalty.plain(stage) : mllib;
    Job job =
        given
            .with(StageJob.perFeature(stage, width))
            .with(Options.L1_RATIO, penalty.l1Ratio())
            .with(
                Options.LAMBDA,
                given.has(Options.LAMBDA)
                    ? stage.getRegParam() * penalty.lambdaPerRegParam()
                    : null);
    require(
        initial == null || initial.width == width,
        "the initial model has another number of features");
    require(
        initial == null || job.command() == Job.Command.FIT,
        "an initial model does not go with numFolds");
    if (source.data().byRows() && job.layout() == Layout.COLUMNS) {
      // Only the labels showed that this is a multinomial, whose solver needs columns.
      close();
      try (LoadedFrame again = new LoadedFrame(frame, columns, stage, job)) {
        return again.fit(given, mllib, initial, classes);
      }
    }
    Model named =
        Training.readEarly(job, source.engine().storage(), InputOptions.DEFAULT).warmStart();
    Model start = initial != null ? initial.model : named == null ? null : named.shifted(-1);
    Recording run =
        new Recording(job, source, new Training.Extras(start, foldKeys, null), () -> false);
    run.warnings()
        .forEach(
            warning -> LOG.warn("{}: {}", stage.uid(), Flags.respell(warning, StageJob.NAMES)));
    Model model = run.model();
    JsonObject more =
        TrainingSummary.fields(run, penalty.lambdaPerRegParam())
            .putAll(model.outputs().size() > 1 ? classes : new JsonObject());
    if (model.loss().link() == Link.SOFTMAX) {
      return fitted(Intercepts.centred(model, stage, job, more), more);
    }
    double bound = Intercepts.violatedBound(model, stage);
    if (Double.isNaN(bound)) {
      return fitted(model, more);
    }
    require(
        job.command() == Job.Command.FIT,
        "the intercept's bound is reached, and numFolds cannot choose under it");
    // The objective is convex, so the best intercept within the bounds is the bound that it passed.
    try (LoadedFrame shifted = new LoadedFrame(frame, columns.plusOffset(bound), stage, job)) {
      Recording fixed =
          new Recording(
              job.with(Options.INTERCEPT, false),
              shifted.source,
              Training.Extras.NONE,
              () -> false);
      fixed
          .warnings()
          .forEach(
              warning -> LOG.warn("{}: {}", stage.uid(), Flags.respell(warning, StageJob.NAMES)));
      return fitted(
          Intercepts.fixed(fixed.model(), bound, model),
          TrainingSummary.fields(fixed, penalty.lambdaPerRegParam()));
    }
  }

  Fitted fitted(Model model, JsonObject more) {
    return Fitted.of(model, width, columns.features(), columns.label(), more);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      source.data().close();
    }
  }
}

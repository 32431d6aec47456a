package dev.lariat.ml;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.app.Recording;
import dev.lariat.app.Source;
import dev.lariat.app.Training;
import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.app.model.Model;
import dev.lariat.base.Clock;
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

  /** A fit, and its model in the terms of the stage. */
  private record Result(Recording run, Model model) {}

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
   * @param outputs the classes, if the model has an output for each
   */
  Fitted fit(Job given, MllibPenalty mllib, @Nullable Fitted initial, Classes outputs) {
    MllibPenalty penalty = stage.getFeatureGroups().length > 0 ? MllibPenalty.plain(stage) : mllib;
    Job job =
        given
            .with(
                StageJob.perFeature(stage, width)
                    .withBounds(StageJob.bounds(stage, width, outputs)))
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
        return again.fit(given, mllib, initial, outputs);
      }
    }
    Model named =
        Training.readEarly(job, source.engine().storage(), InputOptions.DEFAULT).warmStart();
    Model start = initial != null ? initial.model : named == null ? null : named.shifted(-1);
    Intercepts intercepts = Intercepts.of(stage, job, outputs);
    Recording run = record(job, new Training.Extras(start, foldKeys, null));
    Result free = new Result(run, run.model());
    Result result = intercepts.allow(free.model()) ? free : bounded(job, intercepts, free.model());
    for (String warning : result.run().warnings()) {
      LOG.warn("{}: {}", stage.uid(), StageJob.respell(warning));
    }
    Model model = result.model();
    return fitted(
        model.loss().link() == Link.SOFTMAX ? intercepts.centred(model, job) : model,
        TrainingSummary.fields(result.run(), penalty.lambdaPerRegParam()).putAll(outputs.fields()));
  }

  /** Loads the frame again, and fits under the bounds that the free model's intercepts break. */
  private Result bounded(Job job, Intercepts intercepts, Model free) {
    require(
        job.command() == Job.Command.FIT,
        "an intercept's bound is reached, and numFolds cannot choose under it");
    close();
    Job without = job.with(Options.INTERCEPT, false);
    if (free.outputs().size() > 1) {
      Job wider = without.with(intercepts.asFeature(job.perFeature(), width));
      try (LoadedFrame again = new LoadedFrame(frame, columns.with(0, true), stage, wider)) {
        Recording run = again.record(wider, Training.Extras.NONE);
        return new Result(run, Intercepts.fromFeature(run.model(), width, free));
      }
    }
    // The objective is convex, so the best intercept within the bounds is the bound that it passed.
    double bound = intercepts.passedBy(free);
    try (LoadedFrame again = new LoadedFrame(frame, columns.with(bound, false), stage, without)) {
      Recording run = again.record(without, Training.Extras.NONE);
      return new Result(run, Intercepts.fixed(run.model(), bound, free));
    }
  }

  private Recording record(Job job, Training.Extras extras) {
    return new Recording(job, source, extras, () -> false);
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

package dev.lariat.app;

import dev.lariat.app.files.Checkpoints;
import dev.lariat.base.BadInputException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.engine.Partitions;
import dev.lariat.objective.loss.Metrics;
import dev.lariat.objective.loss.Targets;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * K-fold cross-validation of a path. A fold is the one loaded matrix with the weight 0 on the rows
 * that it holds out, so means and deviations come from its training rows alone. No fold depends on
 * another, so they give the same bits in turn and side by side.
 */
final class CrossValidation {
  /** An open-ended grid is fitted in stretches of so many λ; each costs a fold one more start. */
  static final int STRETCH = 12;

  private final LoadedJob job;
  private final Tracker tracker;
  private final Curve empty;
  private final Folds folds;
  private final List<Fold> all = new ArrayList<>();

  /**
   * Deals the rows to the folds by the settings' seed, and fits nothing yet.
   *
   * @param empty a curve without points, which names the metric
   */
  CrossValidation(LoadedJob job, Folds folds, int count, Curve empty, Tracker tracker) {
    if (empty.byMetric() && empty.metric().equals(Metrics.AUC) && !folds.mixesLabels(count)) {
      throw new BadInputException(
          "no fold holds both classes, so none has an AUC; use fewer --folds, or another --choose-by");
    }
    this.job = job;
    this.tracker = tracker;
    this.empty = empty;
    this.folds = folds;
    for (int fold = 0; fold < count; fold++) {
      all.add(new Fold(fold, "fold " + (fold + 1) + "/" + count));
    }
  }

  /**
   * Fits the path on every fold.
   *
   * @param lanes partitions over the same columns, each of which serves one fold at a time
   * @param most see {@link Curve#endsAt}
   */
  Curve run(Paths.Grid grid, List<Partitions> lanes, double most) {
    int length = grid.lambdas().length;
    for (int from = 0; ; ) {
      int end = grid.openEnded() ? Math.min(length, from + STRETCH) : length;
      Lanes.run(lanes, all.size(), (lane, fold) -> all.get(fold).advance(lane, grid, end));
      Curve curve = curve(grid.lambdas());
      for (; grid.openEnded() && from < curve.points().size(); from++) {
        if (curve.endsAt(from, most)) {
          return curve.first(from + 1);
        }
      }
      if (end == length || curve.points().size() < end) {
        return curve;
      }
    }
  }

  private Curve curve(double[] lambdas) {
    double[] weights = all.stream().mapToDouble(fold -> fold.weight).toArray();
    List<Curve.Point> points = new ArrayList<>();
    int reached = all.stream().mapToInt(fold -> fold.values.size()).min().orElseThrow();
    for (int point = 0; point < reached; point++) {
      points.add(
          new Curve.Point(
              lambdas[point],
              Curve.Estimate.of(job.problem().family().meanLoss(), column(point, 0), weights),
              Curve.Estimate.of(empty.metric(), column(point, 1), weights),
              Arrays.stream(column(point, 2)).average().orElseThrow()));
    }
    return new Curve(
        points,
        empty.metric(),
        empty.byMetric(),
        all.stream().flatMap(fold -> fold.misses.stream()).toList());
  }

  private double[] column(int point, int series) {
    return all.stream().mapToDouble(fold -> fold.values.get(point)[series]).toArray();
  }

  private final class Fold {
    private final int number;
    private final Paths paths;

    /** By point: the held-out loss, the metric, and a model's mean number of non-zeros. */
    private final List<double[]> values = new ArrayList<>();

    private final List<Solution> misses = new ArrayList<>();
    private double weight;

    Fold(int number, String title) {
      this.number = number;
      this.paths = new Paths(tracker, title, Paths.coldStarts(job));
    }

    void advance(Partitions lane, Paths.Grid grid, int end) {
      int from = values.size();
      Targets targets = job.problem().targets();
      HeldOut heldOut = new HeldOut(job, empty.metric(), targets, folds.heldOut(number));
      weight = heldOut.weight(targets.largestWeight());
      // Only an open-ended grid needs the non-zeros, and the first release did not save them.
      int series = grid.openEnded() ? 3 : 2;
      String stage = "fold-" + (number + 1) + (from == 0 ? "" : "-from-" + (from + 1));
      Optional<Checkpoints.Saved> done = tracker.recall(stage);
      if (done.isPresent()) {
        tracker.note("Taking fold " + (number + 1) + " from the checkpoint");
        double[] saved = done.get().scalars();
        int count = saved.length / series;
        for (int k = 0; k < count; k++) {
          values.add(
              new double[] {saved[k], saved[count + k], series > 2 ? saved[2 * count + k] : 0});
        }
        paths.skipTo(values.size());
        return;
      }
      try (paths) {
        paths.advance(
            job.on(lane, folds.trainingWeights(number)),
            grid,
            end,
            solved -> heldOut.add(solved.model(), solved.point(), solved.scores().get()));
      }
      for (int point = from; point < paths.reached(); point++) {
        values.add(
            new double[] {
              heldOut.at(point).loss(), heldOut.at(point).metric(), paths.meanNonzeros(point)
            });
      }
      misses.clear();
      paths
          .points()
          .forEach(
              path ->
                  path.stream()
                      .map(Outcome.Point::solution)
                      .filter(it -> !it.converged())
                      .forEach(misses::add));
      // A fold with a fit that missed the tolerance is fitted again, perhaps with a higher limit.
      if (misses.isEmpty() && values.size() == end) {
        double[] scalars =
            IntStream.range(0, series)
                .boxed()
                .flatMapToDouble(
                    k -> values.subList(from, end).stream().mapToDouble(point -> point[k]))
                .toArray();
        tracker.remember(stage, new JsonObject(), scalars, nothing -> {});
      }
    }
  }
}

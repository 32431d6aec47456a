package dev.lariat.app;

import dev.lariat.app.model.Labelled;
import dev.lariat.app.model.Scorer;
import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.load.Dataset;
import dev.lariat.objective.loss.Metric;
import dev.lariat.objective.loss.Targets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Judges the one path on all training rows by other rows. A value is that of all these rows, and
 * its standard error comes from dealing them into {@link #PARTS} parts.
 */
final class Validation {
  private static final int PARTS = 10;

  private final LoadedJob job;
  private final Dataset rows;
  private final Curve empty;
  private final HeldOut whole;
  private final List<HeldOut> parts = new ArrayList<>();
  private final double unit;

  /** Gives a model's coefficients the ids that they have in these rows. */
  private final UnaryOperator<Coefficients> matcher;

  Validation(
      LoadedJob job,
      Dataset rows,
      Labelled labels,
      Curve empty,
      UnaryOperator<Coefficients> matcher) {
    this.job = job;
    this.rows = rows;
    this.empty = empty;
    this.matcher = matcher;
    Targets targets = labels.targets().withOffsets(rows.labels().offsets());
    int[] used = IntStream.range(0, rows.rows()).filter(row -> targets.weight(row) > 0).toArray();
    this.unit = targets.largestWeight();
    this.whole = new HeldOut(job, empty.metric(), targets, used.clone());
    Seeds.shuffle(used, used.length, Seeds.stream(job.settings().seed(), -PARTS, 0));
    for (long part = 0; part < PARTS; part++) {
      int[] own =
          Arrays.copyOfRange(
              used, (int) (used.length * part / PARTS), (int) (used.length * (part + 1) / PARTS));
      parts.add(new HeldOut(job, empty.metric(), targets, own));
    }
  }

  /** Fits the path, and hands every model on. For {@code most} see {@link Curve#endsAt}. */
  Curve run(Paths paths, Paths.Grid grid, double most, Consumer<Paths.Solved> visitor) {
    int length = grid.lambdas().length;
    int stretch = !grid.openEnded() ? length : job.models() == 1 ? 1 : CrossValidation.STRETCH;
    List<Curve.Point> points = new ArrayList<>();
    Curve curve = new Curve(points, empty.metric(), empty.byMetric(), List.of());
    for (boolean done = false; !done; ) {
      int end = Math.min(length, points.size() + stretch);
      paths.advance(job, grid, end, solved -> visitor.accept(measured(solved)));
      for (int point = points.size(); point < paths.reached(); point++) {
        points.add(
            new Curve.Point(
                grid.lambdas()[point],
                estimate(job.problem().family().meanLoss(), point, HeldOut.Values::loss),
                estimate(empty.metric(), point, HeldOut.Values::metric),
                paths.meanNonzeros(point)));
        done |= grid.openEnded() && curve.endsAt(point, most);
      }
      done |= end == length || points.size() < end;
    }
    return curve;
  }

  /** Returns the same model, without a second trip to the partitions for its coefficients. */
  private Paths.Solved measured(Paths.Solved solved) {
    List<Paths.Output> outputs = new ArrayList<>();
    double[][] scores = new double[solved.outputs().size()][];
    for (int k = 0; k < scores.length; k++) {
      Paths.Output output = solved.outputs().get(k);
      List<Coefficients> pieces = new ArrayList<>();
      output.coefficients().accept(pieces::add);
      scores[k] = new Scorer(matcher.apply(Coefficients.join(pieces))).ofColumns(rows.partitions());
      Vectors.shift(scores[k], output.intercept());
      outputs.add(new Paths.Output(output.intercept(), pieces::forEach));
    }
    whole.add(solved.model(), solved.point(), scores);
    parts.forEach(part -> part.add(solved.model(), solved.point(), scores));
    return new Paths.Solved(solved.model(), solved.point(), outputs, solved.scores());
  }

  private Curve.Estimate estimate(
      Metric metric, int point, ToDoubleFunction<HeldOut.Values> field) {
    double[] values = parts.stream().map(part -> part.at(point)).mapToDouble(field).toArray();
    double[] weights = parts.stream().mapToDouble(part -> part.weight(unit)).toArray();
    return new Curve.Estimate(
        field.applyAsDouble(whole.at(point)),
        Curve.Estimate.of(metric, values, weights).standardError());
  }
}

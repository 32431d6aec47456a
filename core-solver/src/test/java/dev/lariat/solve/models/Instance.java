package dev.lariat.solve.models;

import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Labels;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.Bounds;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** A small dense problem whose column j has the id j. */
record Instance(double[][] rows, Problem problem, double lambda) {
  static final Settings TIGHT = Settings.DEFAULT.withTolerance(1e-10).withThreads(1);

  /** A solution with its coefficients by output and column. */
  record Fitted(Solution solution, double[][] x) {}

  /** Correlated columns, and each option of the objective with some probability. */
  static Instance of(Family loss, long seed) {
    Random random = new Random(Seeds.mix(seed));
    return of(loss, random, 50 + random.nextInt(30), 3 + random.nextInt(6));
  }

  static Instance of(Family loss, Random random, int height, int width) {
    double[][] rows = new double[height][width];
    double level = random.nextInt(3) == 0 ? 5 : 0;
    for (double[] row : rows) {
      for (int j = 0; j < width; j++) {
        double own = random.nextInt(3) == 0 ? 0 : random.nextGaussian();
        row[j] = j % 3 == 1 ? row[j - 1] + 0.3 * own : own;
      }
      row[width - 1] += level;
    }
    boolean intercept = !loss.survival() && random.nextInt(3) > 0;
    Problem problem =
        new Problem(loss, targets(loss, rows, random), shape(width, random), intercept);
    return new Instance(rows, problem, Math.pow(10, random.nextDouble(-2.3, -0.9)));
  }

  private static Targets targets(Family loss, double[][] rows, Random random) {
    int height = rows.length;
    int classes = 2 + random.nextInt(3);
    double[] labels = new double[height];
    for (int i = 0; i < height; i++) {
      double signal = 0.3 + 0.6 * rows[i][0] - 0.4 * rows[i][1] + random.nextGaussian();
      labels[i] =
          switch (loss.labels()) {
            case CLASSES -> i < 2 * classes ? i / 2 : Math.floorMod(Math.round(signal), classes);
            case TWO_CLASSES -> Math.signum(signal);
            case POSITIVE -> Math.exp(signal);
            case NOT_NEGATIVE -> Math.max(0, signal);
            default -> loss.survival() ? Math.ceil(4 * Math.exp(signal)) : signal;
          };
    }
    double[] weights = random.ints(height, 0, 4).asDoubleStream().toArray();
    Arrays.fill(weights, 0, Math.min(8, height), 1);
    boolean offsets = loss.labels() != Labels.CLASSES && random.nextInt(3) == 0;
    Targets targets =
        new Targets(
            labels,
            random.nextBoolean() ? null : weights,
            offsets ? random.doubles(height, -0.5, 0.5).toArray() : null);
    return !loss.survival()
        ? targets
        : targets.withSurvival(
            random.ints(height, 0, 4).mapToDouble(draw -> Math.min(draw, 1)).toArray(),
            random.nextBoolean() ? null : random.ints(height, 0, 4).asDoubleStream().toArray());
  }

  private static PenaltyShape shape(int width, Random random) {
    long[] ids = LongStream.range(0, width).toArray();
    PenaltyShape shape =
        PenaltyShape.elasticNet(new double[] {1, 1, 0.5, 0}[random.nextInt(4)])
            .withStandardize(random.nextBoolean());
    if (random.nextInt(3) == 0) {
      double[] factors = random.doubles(width, 0.2, 3).toArray();
      factors[random.nextInt(width)] = 0;
      shape = shape.withFactors(new FeatureValues(1, new Coefficients(ids, factors)));
    }
    if (random.nextInt(3) == 0) {
      shape = shape.withBounds(List.of(bounds(width, random)));
    }
    return shape;
  }

  static Bounds bounds(int width, Random random) {
    long[] ids = LongStream.range(0, width).toArray();
    double[] lower = new double[width];
    double[] upper = new double[width];
    Arrays.setAll(lower, j -> new double[] {-1e30, -1e30, -0.2, 0, 0, 0.05}[random.nextInt(6)]);
    Arrays.setAll(upper, j -> new double[] {Double.POSITIVE_INFINITY, 0.3}[random.nextInt(2)]);
    return new Bounds(
        new FeatureValues(0, new Coefficients(ids, lower)),
        new FeatureValues(1, new Coefficients(ids, upper)));
  }

  PenaltyShape shape() {
    return problem.penalty();
  }

  int width() {
    return rows[0].length;
  }

  Instance with(PenaltyShape shape) {
    return with(problem.family(), problem.targets(), shape);
  }

  Instance with(Variant variant) {
    return with(shape().withVariant(variant));
  }

  Instance with(Family loss, Targets targets, PenaltyShape shape) {
    return new Instance(rows, new Problem(loss, targets, shape, problem.intercept()), lambda);
  }

  Instance at(double newLambda) {
    return new Instance(rows, problem, newLambda);
  }

  Instance unbounded() {
    return with(
        shape()
            .withBounds(
                FeatureValues.all(Double.NEGATIVE_INFINITY),
                FeatureValues.all(Double.POSITIVE_INFINITY)));
  }

  Run run(Settings settings, int partitions, Monitor monitor) {
    int[] starts = new int[width() + 1];
    int[] entryRows = new int[width() * rows.length];
    double[] values = new double[entryRows.length];
    for (int j = 0, at = 0; j < width(); starts[++j] = at) {
      for (int i = 0; i < rows.length; i++) {
        entryRows[at] = i;
        values[at] = rows[i][j];
        at += rows[i][j] != 0 ? 1 : 0;
      }
    }
    ColumnBlock columns = ColumnBlock.of(ids(), starts, entryRows, values);
    Workers workers = new Workers(settings.threads());
    return new Run(
        ThreadPartitions.split(columns, rows.length, partitions, workers),
        problem,
        settings,
        monitor);
  }

  Solver solver(Settings settings, int partitions, Monitor monitor) {
    return Methods.auto().solver(run(settings, partitions, monitor));
  }

  Fitted fit(Settings settings, int partitions) {
    try (Solver solver = solver(settings, partitions, Monitor.SILENT)) {
      return solve(solver);
    }
  }

  Fitted solve(Solver solver) {
    Solution solution = solver.solve(lambda);
    double[][] x = new double[solver.outputs()][];
    for (int k = 0; k < x.length; k++) {
      List<Coefficients> parts = new ArrayList<>();
      solver.coefficients(k, parts::add);
      x[k] = Coefficients.join(parts).at(ids());
    }
    return new Fitted(solution, x);
  }

  long[] ids() {
    return LongStream.range(0, width()).toArray();
  }
}

package dev.lariat.solve.workingset;

import dev.lariat.app.Fitter;
import dev.lariat.base.Seeds;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.HuberLoss;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.loss.SquaredHingeLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** A small dense problem whose column j has the id j. */
record RandomProblem(double[][] rows, Problem problem, double lambda) {
  static final List<Loss> LOSSES =
      List.of(
          new SquaredLoss(),
          new LogisticLoss(),
          new SquaredHingeLoss(),
          new HuberLoss(0.8),
          new PoissonLoss(),
          new SmoothedHingeLoss(0.5));

  record Result(Solution solution, double[] x) {}

  /** Correlated columns, and each option of the objective with some probability. */
  static RandomProblem of(long seed) {
    Random random = new Random(Seeds.mix(seed));
    Loss loss = LOSSES.get((int) (seed % LOSSES.size()));
    int width = 3 + random.nextInt(12);
    return of(random, matrix(random, 40 + random.nextInt(30), width), loss);
  }

  /** The same options, on enough rows for the squared loss's Hessian to come from a sample. */
  static RandomProblem tall(long seed) {
    Random random = new Random(Seeds.mix(seed));
    return of(random, matrix(random, 17_000, 12), new SquaredLoss());
  }

  private static RandomProblem of(Random random, double[][] rows, Loss loss) {
    int width = rows[0].length;
    double[] labels = labels(random, rows, loss);
    double[] weights =
        random.nextBoolean() ? null : random.ints(rows.length, 0, 4).asDoubleStream().toArray();
    double[] offsets =
        random.nextInt(3) > 0 ? null : random.doubles(rows.length, -0.5, 0.5).toArray();
    long[] ids = LongStream.range(0, width).toArray();
    PenaltyShape shape =
        PenaltyShape.elasticNet(new double[] {1, 1, 0.5, 0}[random.nextInt(4)])
            .withStandardize(random.nextBoolean());
    if (random.nextInt(3) == 0) {
      double[] factors = random.doubles(width, 0.2, 3).toArray();
      factors[random.nextInt(width)] = 0;
      factors[random.nextInt(width)] = 0;
      shape = shape.withFactors(new FeatureValues(1, new Coefficients(ids, factors)));
    }
    if (random.nextInt(3) == 0) {
      double[] lower = new double[width];
      double[] upper = new double[width];
      Arrays.setAll(
          lower,
          j -> new double[] {Double.NEGATIVE_INFINITY, -1e30, -0.2, 0, 0, 0.05}[random.nextInt(6)]);
      Arrays.setAll(
          upper, j -> new double[] {Double.POSITIVE_INFINITY, 0.3, 0.05}[random.nextInt(3)]);
      shape =
          shape.withBounds(
              new FeatureValues(0, new Coefficients(ids, lower)),
              new FeatureValues(1, new Coefficients(ids, upper)));
    }
    if (random.nextInt(3) == 0) {
      shape =
          shape.withGroups(
              new FeatureGroups(ids, random.ints(width, 0, 1 + width / 2).toArray()),
              random.nextBoolean() ? 1 : 0.4);
    }
    Problem problem =
        new Problem(loss, new Targets(labels, weights, offsets), shape, random.nextInt(3) > 0);
    return new RandomProblem(rows, problem, Math.pow(10, random.nextDouble(-2.5, -0.7)));
  }

  static double[][] matrix(Random random, int height, int width) {
    double[][] rows = new double[height][width];
    for (double[] row : rows) {
      for (int j = 0; j < width; j++) {
        double own = random.nextInt(3) == 0 ? 0 : random.nextGaussian();
        row[j] = j % 3 == 1 ? row[j - 1] + 0.3 * own : own;
      }
    }
    return rows;
  }

  static double[] labels(Random random, double[][] rows, Loss loss) {
    double[] labels = new double[rows.length];
    for (int i = 0; i < labels.length; i++) {
      double signal = 0.3 + 0.6 * rows[i][0] - 0.4 * rows[i][2] + random.nextGaussian();
      labels[i] =
          loss.classifies()
              ? Math.signum(signal)
              : loss instanceof PoissonLoss ? Math.floor(Math.exp(signal / 2)) : signal;
    }
    return labels;
  }

  static ColumnBlock columns(double[][] rows) {
    int width = rows[0].length;
    int[] starts = new int[width + 1];
    int[] entryRows = new int[width * rows.length];
    double[] values = new double[entryRows.length];
    for (int j = 0, at = 0; j < width; starts[++j] = at) {
      for (int i = 0; i < rows.length; i++) {
        entryRows[at] = i;
        values[at] = rows[i][j];
        at += rows[i][j] != 0 ? 1 : 0;
      }
    }
    return ColumnBlock.of(LongStream.range(0, width).toArray(), starts, entryRows, values);
  }

  Fitter fitter(Settings settings, int partitions, Monitor monitor) {
    return fitter(settings, partitions, monitor, new AutoMethod());
  }

  Fitter fitter(Settings settings, int partitions, Monitor monitor, Method method) {
    return new Fitter(
        ThreadPartitions.split(
            columns(rows), rows.length, partitions, new Workers(settings.threads())),
        problem,
        settings,
        method,
        monitor);
  }

  Result fit(Settings settings, int partitions) {
    try (Fitter fitter = fitter(settings, partitions, Monitor.SILENT)) {
      return solve(fitter, lambda);
    }
  }

  Result solve(Fitter fitter, double at) {
    Solution solution = fitter.solve(at);
    List<Coefficients> parts = new ArrayList<>();
    fitter.coefficients(parts::add);
    return new Result(
        solution, Coefficients.join(parts).at(LongStream.range(0, rows[0].length).toArray()));
  }

  RandomProblem with(double[][] newRows, Targets targets, PenaltyShape shape) {
    return new RandomProblem(
        newRows, new Problem(problem.loss(), targets, shape, problem.intercept()), lambda);
  }
}

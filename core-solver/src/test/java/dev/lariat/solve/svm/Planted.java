package dev.lariat.solve.svm;

import dev.lariat.app.Fitter;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.HingeLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SmoothedHingeLoss;
import dev.lariat.objective.loss.Targets;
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
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A small SVM built backwards from its optimality conditions: the dual variables are drawn, the
 * coefficients follow from them, and the offsets put every row where its variable says it lies.
 * Column j has the id 10j.
 */
record Planted(double[][] a, Problem problem, double lambda, double[] x, double intercept) {
  /** What a fit left. */
  record Result(Solution solution, double[] x, double[] scores) {}

  private static final int ROWS = 40;
  private static final int COLUMNS = 8;

  /** The seed's low bits switch on an intercept, smoothing, an L1 term, and all other options. */
  static Planted of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    boolean intercept = (seed & 1) != 0;
    double smoothing = (seed & 2) != 0 ? 0.5 : 0;
    boolean rich = (seed & 8) != 0;
    PenaltyShape shape = PenaltyShape.elasticNet((seed & 4) != 0 ? 0.4 : 0);
    if (rich) {
      shape =
          shape
              .withStandardize(true)
              .withFactors(listed(1, 10, 3))
              .withBounds(listed(-0.5, 20, 0.1), listed(Double.POSITIVE_INFINITY, 30, 0));
    }
    double[][] a = new double[ROWS][COLUMNS];
    double[] labels = new double[ROWS];
    double[] weights = new double[ROWS];
    double[] alpha = new double[ROWS];
    double[] mass = new double[2];
    for (int i = 0; i < ROWS; i++) {
      // Row 0 has no entries, and column 0 may have a mean far above its deviation.
      for (int j = 0; i > 0 && j < COLUMNS; j++) {
        a[i][j] = random.nextInt(3) == 0 ? 0 : random.nextGaussian() * (1 + j % 3);
      }
      a[i][0] += rich && intercept ? 1000 : 0;
      labels[i] = i < ROWS / 2 ? -1 : 1;
      weights[i] = rich ? i % 4 : 1;
      alpha[i] = i % 7 == 1 ? random.nextDouble() : random.nextInt(2);
      mass[i < ROWS / 2 ? 0 : 1] += weights[i] * alpha[i];
    }
    for (int i = 0; intercept && i < ROWS / 2; i++) {
      weights[i] *= mass[1] / mass[0];
    }
    double[] offsets = new double[ROWS];
    Loss loss = smoothing > 0 ? new SmoothedHingeLoss(smoothing) : new HingeLoss();
    Problem problem = new Problem(loss, new Targets(labels, weights, offsets), shape, intercept);
    Planted planted = new Planted(a, problem, 0.05, new double[COLUMNS], 0);
    Arrays.setAll(planted.x, j -> planted.coefficient(j, alpha));
    double b = intercept ? 0.3 - a[0][0] * planted.x[0] : 0;
    for (int i = 0; i < ROWS; i++) {
      double beyond = alpha[i] == 1 ? 1 : alpha[i] == 0 ? -1 : 0;
      double shortfall = smoothing * alpha[i] + beyond * random.nextDouble(0.05, 1);
      offsets[i] = labels[i] * (1 - shortfall) - planted.score(i, planted.x, b);
    }
    return new Planted(a, problem, planted.lambda, planted.x, b);
  }

  static ColumnBlock block(double[][] a) {
    int[] starts = new int[a[0].length + 1];
    int[] rows = new int[a.length * a[0].length];
    double[] values = new double[rows.length];
    int count = 0;
    for (int j = 0; j < a[0].length; j++) {
      for (int i = 0; i < a.length; i++) {
        if (a[i][j] != 0) {
          rows[count] = i;
          values[count++] = a[i][j];
        }
      }
      starts[j + 1] = count;
    }
    long[] ids = LongStream.range(0, a[0].length).map(j -> 10 * j).toArray();
    return ColumnBlock.of(ids, starts, rows, values);
  }

  double optimum() {
    return objective(x, intercept);
  }

  double objective(double[] coefficients, double b) {
    Targets targets = problem.targets();
    PenaltyShape shape = problem.penalty();
    double sum =
        mean(
            i ->
                problem
                    .loss()
                    .value(targets.labels()[i], score(i, coefficients, b) + targets.offset(i)));
    for (int j = 0; j < coefficients.length; j++) {
      double scaled = Math.abs(scale(j) * coefficients[j]);
      sum +=
          lambda
              * shape.factors().get(10L * j)
              * (shape.l1Ratio() * scaled + (1 - shape.l1Ratio()) * scaled * scaled / 2);
    }
    return sum;
  }

  double score(int row, double[] coefficients, double b) {
    return b
        + IntStream.range(0, a[row].length).mapToDouble(j -> a[row][j] * coefficients[j]).sum();
  }

  Fitter fitter(Method method, int partitions, Settings settings, Monitor monitor) {
    Workers workers = new Workers(settings.threads());
    ThreadPartitions split = ThreadPartitions.split(block(a), a.length, partitions, workers);
    return new Fitter(split, problem, settings, method, monitor);
  }

  Result fit(Method method, int partitions, Settings settings) {
    try (Fitter fitter = fitter(method, partitions, settings, Monitor.SILENT)) {
      return solve(fitter);
    }
  }

  Result solve(Fitter fitter) {
    Solution solution = fitter.solve(lambda);
    List<Coefficients> parts = new ArrayList<>();
    fitter.coefficients(parts::add);
    return new Result(solution, Coefficients.join(parts).at(block(a).ids()), fitter.scores());
  }

  private double coefficient(int j, double[] alpha) {
    PenaltyShape shape = problem.penalty();
    double pull = mean(i -> alpha[i] * problem.targets().labels()[i] * a[i][j]);
    double weight = lambda * shape.factors().get(10L * j) * scale(j);
    double excess = Math.max(0, Math.abs(pull) - weight * shape.l1Ratio());
    double free = Math.signum(pull) * excess / (weight * scale(j) * (1 - shape.l1Ratio()));
    return Math.max(shape.lower().get(10L * j), Math.min(shape.upper().get(10L * j), free));
  }

  private double scale(int j) {
    double centre = mean(i -> a[i][j]);
    return problem.penalty().standardize()
        ? Math.sqrt(mean(i -> (a[i][j] - centre) * (a[i][j] - centre)))
        : 1;
  }

  private double mean(IntToDoubleFunction value) {
    Targets targets = problem.targets();
    return IntStream.range(0, a.length)
            .mapToDouble(i -> targets.weight(i) * value.applyAsDouble(i))
            .sum()
        / IntStream.range(0, a.length).mapToDouble(targets::weight).sum();
  }

  private static FeatureValues listed(double others, long id, double value) {
    return new FeatureValues(others, new Coefficients(new long[] {id}, new double[] {value}));
  }
}

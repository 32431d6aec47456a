package dev.lariat.solve.reference;

import dev.lariat.app.Fitter;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.engine.ThreadPartitions;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A small problem, with its mathematics written out on dense arrays. Column j has the id j. */
record Dense(double[][] a, double[] y, Loss loss) {
  /** What a fit left. */
  record Result(Solution solution, double[] x, List<Progress> trace, List<String> notes) {
    double[] objectives(String phase) {
      return trace.stream()
          .filter(line -> line.phase().equals(phase))
          .mapToDouble(Progress::objective)
          .toArray();
    }
  }

  /** Columns of unequal lengths, with a third of the entries missing. */
  static Dense random(long seed, int rows, int columns, Loss loss) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] a = new double[rows][columns];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        a[i][j] = random.nextInt(3) == 0 ? 0 : (0.3 + random.nextGaussian()) * (1 + j % 3) / 2;
      }
      double score = a[i][0] - a[i][1] / 2 + random.nextGaussian();
      y[i] = loss.classifies() ? Math.signum(score) : Math.abs(score + 1);
    }
    return new Dense(a, y, loss);
  }

  int columns() {
    return a[0].length;
  }

  ColumnBlock block() {
    int[] starts = new int[columns() + 1];
    int[] rows = new int[a.length * columns()];
    double[] values = new double[rows.length];
    int count = 0;
    for (int j = 0; j < columns(); j++) {
      for (int i = 0; i < a.length; i++) {
        if (a[i][j] != 0) {
          rows[count] = i;
          values[count++] = a[i][j];
        }
      }
      starts[j + 1] = count;
    }
    return ColumnBlock.of(LongStream.range(0, columns()).toArray(), starts, rows, values);
  }

  Problem problem(PenaltyShape shape, boolean intercept) {
    return new Problem(loss, new Targets(y), shape, intercept);
  }

  LocalProblem alone(double lambda, double l1Ratio, double[] start) {
    return LocalProblem.alone(
        block(), problem(PenaltyShape.elasticNet(l1Ratio), false), lambda, start);
  }

  Result fit(Method method, Problem problem, double lambda, int partitions, Settings settings) {
    List<Progress> trace = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            trace.add(progress);
          }

          @Override
          public void note(String message) {
            notes.add(message);
          }
        };
    ColumnBlock block = block();
    Workers workers = new Workers(settings.threads());
    try (ThreadPartitions split = ThreadPartitions.split(block, a.length, partitions, workers);
        Fitter fitter = new Fitter(split, problem, settings, method, monitor)) {
      Solution solution = fitter.solve(lambda);
      List<Coefficients> parts = new ArrayList<>();
      fitter.coefficients(parts::add);
      return new Result(solution, Coefficients.join(parts).at(block.ids()), trace, notes);
    }
  }

  double objective(double[] x, double lambda, double l1Ratio) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += loss.value(y[i], score(i, x)) / a.length;
    }
    for (double value : x) {
      sum += lambda * (l1Ratio * Math.abs(value) + (1 - l1Ratio) * value * value / 2);
    }
    return sum;
  }

  double partial(double[] x, int j) {
    return IntStream.range(0, a.length)
            .mapToDouble(i -> a[i][j] * loss.derivative(y[i], score(i, x)))
            .sum()
        / a.length;
  }

  /** AᵀA/m times the loss's largest curvature. */
  RealMatrix hessian() {
    RealMatrix matrix = MatrixUtils.createRealMatrix(a);
    return matrix.transpose().multiply(matrix).scalarMultiply(loss.smoothness() / a.length);
  }

  double[] lipschitz() {
    RealMatrix hessian = hessian();
    return IntStream.range(0, columns()).mapToDouble(j -> hessian.getEntry(j, j)).toArray();
  }

  double gradientLipschitz() {
    return new EigenDecomposition(hessian()).getRealEigenvalue(0);
  }

  /** The loss's strong convexity in the norm with these weights. */
  double convexity(double[] weights) {
    RealMatrix scale =
        MatrixUtils.createRealDiagonalMatrix(
            Arrays.stream(weights).map(w -> 1 / Math.sqrt(w)).toArray());
    RealMatrix scaled = scale.multiply(hessian()).multiply(scale);
    return new EigenDecomposition(scaled.add(scaled.transpose()).scalarMultiply(0.5))
        .getRealEigenvalue(columns() - 1);
  }

  /** The elastic net's minimiser, by many plain proximal gradient steps. */
  double[] optimum(double lambda, double l1Ratio) {
    double step = 1 / gradientLipschitz();
    double[] x = new double[columns()];
    for (int k = 0; k < 1500; k++) {
      double[] at = x.clone();
      Arrays.setAll(
          x,
          j ->
              shrink(at[j] - step * partial(at, j), step * lambda * l1Ratio)
                  / (1 + step * lambda * (1 - l1Ratio)));
    }
    return x;
  }

  static double shrink(double value, double threshold) {
    return Math.signum(value) * Math.max(0, Math.abs(value) - threshold);
  }

  private double score(int row, double[] x) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += a[row][j] * x[j];
    }
    return sum;
  }
}

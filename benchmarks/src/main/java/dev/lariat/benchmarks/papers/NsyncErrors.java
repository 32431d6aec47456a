package dev.lariat.benchmarks.papers;

import dev.lariat.base.Seeds;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureValues;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.reference.LocalProblem;
import dev.lariat.solve.reference.Nsync;
import dev.lariat.solve.reference.sampling.Subsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Figure 1 of Richtárik and Takáč, "On optimal probabilities in stochastic coordinate descent
 * methods": φ − φ* over many runs, as a share of its start, for φ = ‖Ax − b‖²/2 + Σ vᵢxᵢ²/2. Every
 * column has Lᵢ = 1, every row ω entries, and v is 1 but for v₁. An epoch is n coordinate updates.
 */
public final class NsyncErrors {
  private final ColumnBlock columns;
  private final Problem problem;
  private final RealMatrix hessian;
  private final RealVector solution;

  private NsyncErrors(int m, int n, int degree, double firstRidge) {
    SplittableRandom random = new SplittableRandom(1);
    RealMatrix a = MatrixUtils.createRealMatrix(m, n);
    for (int e = 0; e < m * degree; e++) {
      a.setEntry(e / degree, e % n, random.nextGaussian());
    }
    int[] starts = new int[n + 1];
    int[] rows = new int[m * degree];
    double[] values = new double[rows.length];
    for (int j = 0, count = 0; j < n; starts[++j] = count) {
      a.setColumnVector(j, a.getColumnVector(j).unitVector());
      for (int i = 0; i < m; i++) {
        if (a.getEntry(i, j) != 0) {
          rows[count] = i;
          // Lariat's loss is a mean over the rows, and the paper's a sum.
          values[count++] = Math.sqrt(m) * a.getEntry(i, j);
        }
      }
    }
    double[] b = IntStream.range(0, m).mapToDouble(i -> random.nextGaussian()).toArray();
    double[] ridge = IntStream.range(0, n).mapToDouble(j -> j == 0 ? firstRidge : 1).toArray();
    columns = ColumnBlock.of(LongStream.range(0, n).toArray(), starts, rows, values);
    problem =
        new Problem(
            new SquaredLoss(),
            new Targets(Arrays.stream(b).map(value -> Math.sqrt(m) * value).toArray()),
            PenaltyShape.elasticNet(0)
                .withFactors(new FeatureValues(1, new Coefficients(columns.ids(), ridge))),
            false);
    hessian = a.transpose().multiply(a).add(MatrixUtils.createRealDiagonalMatrix(ridge));
    solution =
        new LUDecomposition(hessian)
            .getSolver()
            .solve(MatrixUtils.createRealVector(a.preMultiply(b)));
  }

  public static void main(String[] words) {
    Arguments arguments =
        new Arguments(
            words, "rows=2", "columns=30", "degrees=30", "ridge=0.05", "epochs=100", "runs=100");
    System.out.println("degree,method,epoch,mean,low,high");
    for (double degree : arguments.numbers("degrees")) {
      NsyncErrors instance =
          new NsyncErrors(
              arguments.count("rows"),
              arguments.count("columns"),
              (int) degree,
              arguments.number("ridge"));
      instance.print(degree + ",uniform", new Nsync(Subsets.nice(1), false), arguments);
      instance.print(degree + ",optimal", new Nsync(Subsets.nice(1), true), arguments);
      instance.print(degree + ",parallel", new Nsync(Subsets.nice(Subsets.ALL), false), arguments);
    }
  }

  /** The mean over the runs, and the range that holds 95% of them. */
  private void print(String label, Nsync method, Arguments arguments) {
    int n = columns.columns();
    LocalProblem[] runs = new LocalProblem[arguments.count("runs")];
    Arrays.setAll(runs, run -> LocalProblem.alone(columns, problem, 1, new double[n]));
    double first = error(new double[n]);
    for (int epoch = 0; epoch <= arguments.count("epochs"); epoch++) {
      DescriptiveStatistics errors = new DescriptiveStatistics();
      for (int run = 0; run < runs.length; run++) {
        errors.addValue(error(runs[run].x()) / first);
        method.run(runs[run], (long) epoch * n, n, Seeds.stream(run, epoch, 0));
      }
      System.out.printf(
          Locale.ROOT,
          "%s,%d,%.4e,%.4e,%.4e%n",
          label,
          epoch,
          errors.getMean(),
          errors.getPercentile(2.5),
          errors.getPercentile(97.5));
    }
  }

  private double error(double[] x) {
    RealVector miss = MatrixUtils.createRealVector(x).subtract(solution);
    return miss.dotProduct(hessian.operate(miss)) / 2;
  }
}

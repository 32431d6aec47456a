package dev.lariat.benchmarks;

import dev.lariat.app.Fitter;
import dev.lariat.base.Workers;
import dev.lariat.base.matrix.Vectors;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.InputOptions;
import dev.lariat.engine.Engine;
import dev.lariat.engine.Partition;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.MeanLoss;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.workingset.AutoMethod;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/**
 * Times the solver's own scan at the lasso's optimum for λmax/100, in turn with a loop that adds up
 * as many bytes of row numbers, values and column starts as the scan must read.
 */
public final class ScanBenchmark {
  private static final int REPEATS = 41;

  /** The share of λ from which a scan must report a column's product. */
  private static final double NEARLY = 0.8;

  private ScanBenchmark() {}

  public static void main(String[] files) {
    System.out.println(
        "| data | MB | scan, ms | plain loop, ms | scan, GB/s | share of the loop's |");
    System.out.println("|---|---|---|---|---|---|");
    for (String file : files) {
      try (Engine engine = new ThreadEngine(1);
          Dataset data = Loader.load(engine, file, InputOptions.DEFAULT, 1)) {
        measure(String.valueOf(Path.of(file).getFileName()), data);
      }
    }
  }

  private static void measure(String name, Dataset data) {
    double[] lastScan = new double[1];
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            lastScan[0] = progress.slowestSeconds();
          }
        };
    SquaredLoss loss = new SquaredLoss();
    Problem problem =
        new Problem(loss, data.labels().regression(loss), PenaltyShape.elasticNet(1), false);
    long bytes;
    double[] scans = new double[REPEATS];
    double[] loops = new double[REPEATS];
    try (Fitter fitter =
        new Fitter(
            data.partitions(),
            problem,
            Settings.DEFAULT.withThreads(1),
            new AutoMethod(),
            monitor)) {
      double lambda = fitter.lambdaMax() / 100;
      fitter.solve(lambda);
      double[] dual =
          new MeanLoss(loss, problem.targets(), Workers.SERIAL).gradient(fitter.scores());
      bytes = (long) data.partitions().read("size", 0, new Size(NEARLY * lambda, dual)).value();
      double[] numbers = new double[(int) (bytes / Double.BYTES)];
      Arrays.fill(numbers, 1);
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        fitter.solve(lambda);
        scans[repeat] = lastScan[0];
        long start = System.nanoTime();
        numbers[0] = sum(numbers) / numbers.length;
        loops[repeat] = (System.nanoTime() - start) / 1e9;
      }
    }
    double scan = median(scans);
    double loop = median(loops);
    System.out.printf(
        Locale.ROOT,
        "| `%s` | %.0f | %.1f | %.1f | %.1f | %.2f |%n",
        name,
        bytes / 1e6,
        1e3 * scan,
        1e3 * loop,
        bytes / scan / 1e9,
        loop / scan);
  }

  private static double sum(double[] numbers) {
    double sum = 0;
    for (double number : numbers) {
      sum += number;
    }
    return sum;
  }

  private static double median(double[] times) {
    Arrays.sort(times);
    return times[times.length / 2];
  }

  /** The bytes that a scan reads. */
  private record Size(double floor, double[] dual) implements Step<Reply.Scalar> {
    @Override
    public Outcome<Reply.Scalar> apply(Partition partition, PartitionState state) {
      double[] bytes = new double[1];
      partition
          .columns()
          .forEach(
              block ->
                  bytes[0] += (double) block.bytesScanned(floor, dual, Vectors.largestSize(dual)));
      return new Outcome<>(state, new Reply.Scalar(bytes[0]));
    }
  }
}

package dev.lariat.benchmarks.scale;

import dev.lariat.app.Fitter;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.InputOptions;
import dev.lariat.objective.loss.SquaredLoss;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.workingset.AutoMethod;
import dev.lariat.spark.SparkEngine;
import java.lang.management.ManagementFactory;

/**
 * Solves a lasso on local[2] and prints the most bytes that were live between two rounds. No task
 * runs then, so this is the driver's heap, with Spark's own and the partitions' states: an upper
 * bound on what the driver keeps. Arguments: the input, and λ.
 */
public final class DriverProbe implements Monitor {
  private long peak;

  private DriverProbe() {}

  public static void main(String[] arguments) {
    DriverProbe probe = new DriverProbe();
    try (SparkEngine engine = SparkEngine.start(ScaleBenchmark.MASTER, "Lariat's heap", false);
        Dataset data = Loader.load(engine, arguments[0], InputOptions.DEFAULT, 0);
        Fitter fitter = lasso(data, Settings.DEFAULT, probe)) {
      if (!fitter.solve(Double.parseDouble(arguments[1])).converged()) {
        throw new IllegalStateException("the fit did not converge");
      }
    }
    System.out.println(probe.peak);
  }

  static Fitter lasso(Dataset data, Settings settings, Monitor monitor) {
    SquaredLoss loss = new SquaredLoss();
    Problem problem =
        new Problem(loss, data.labels().regression(loss), PenaltyShape.elasticNet(1), false);
    return new Fitter(data.partitions(), problem, settings, new AutoMethod(), monitor);
  }

  @Override
  public void round(Progress progress) {
    System.gc();
    peak = Math.max(peak, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
  }
}

package dev.lariat.benchmarks.scale;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.benchmarks.scale.CostModel.Measured;
import dev.lariat.benchmarks.scale.CostModel.Shape;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.synthetic.LassoRecipe;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Progress;
import dev.lariat.solve.common.Settings;
import dev.lariat.spark.SparkEngine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * Fits the cost model's constants to some runs on a cluster, predicts other runs with them, and
 * projects them to 100 machines. Each of the local cluster's two executors gets one core.
 */
final class CostCheck {
  private static final int COLUMN_ENTRIES = 10;
  private static final int ROUNDS = 14;
  private static final int PROJECTED_CORES = 100 * 16;

  /** Rows, columns, support and partitions. Each run but the first is large in one of them. */
  private static final double[][] CALIBRATION = {
    {1e5, 1e5, 1e3, 2},
    {2e6, 1e5, 1e3, 2},
    {4e5, 1e7, 1e3, 2},
    {4e5, 1e6, 1e5, 2},
    {1e5, 1e5, 1e3, 24},
    {1e6, 1e5, 1e3, 16}
  };

  private static final double[][] HELD_OUT = {
    {5e5, 3e6, 1e4, 4}, {1e6, 2e7, 2e4, 8}, {3e6, 2e6, 5e4, 4}, {2e5, 5e6, 5e3, 32}
  };

  private CostCheck() {}

  static void run(double share) {
    String master = System.getenv("LARIAT_MASTER");
    String jar = System.getenv("LARIAT_JAR");
    if (master == null || jar == null) {
      System.err.println("first run: eval \"$(deploy/local-cluster start)\"");
      System.exit(2);
      return;
    }
    System.setProperty("spark.jars", jar);
    System.setProperty("spark.executor.cores", "1");
    System.setProperty("spark.cores.max", "2");
    System.setProperty("spark.executor.memory", "2g");
    List<Measured> calibration = new ArrayList<>();
    List<Measured> heldOut = new ArrayList<>();
    try (SparkEngine engine = SparkEngine.start(master, "Lariat's cost model", false)) {
      // These runs only warm the compilers.
      measure(engine, HELD_OUT[0], share);
      measure(engine, CALIBRATION[4], share);
      for (double[] sizes : CALIBRATION) {
        calibration.add(measure(engine, sizes, share));
      }
      for (double[] sizes : HELD_OUT) {
        heldOut.add(measure(engine, sizes, share));
      }
    }
    CostModel model = CostModel.fit(calibration);
    printConstants(model);
    System.out.println(
        "\n| run | rows | entries | working entries | partitions | scan, s: model | measured"
            + " | descent, s: model | measured | descent, MB: model | measured |\n"
            + "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    calibration.forEach(run -> print("fitted", model, run));
    heldOut.forEach(run -> print("held out", model, run));
    printProjection(model);
  }

  private static Measured measure(SparkEngine engine, double[] sizes, double share) {
    LassoRecipe recipe =
        new LassoRecipe(
            (int) (sizes[0] * share),
            (long) (sizes[1] * share),
            COLUMN_ENTRIES,
            (long) (sizes[2] * share),
            1);
    List<Progress> rounds = new ArrayList<>();
    Monitor monitor =
        new Monitor() {
          @Override
          public void round(Progress progress) {
            rounds.add(progress);
          }
        };
    Settings settings =
        Settings.DEFAULT.withTolerance(1e-12).withGatherLimit(0).withMaxRounds(ROUNDS);
    try (Dataset data = Loader.load(engine, recipe, InputOptions.DEFAULT, (int) sizes[3]);
        Fitter fitter = DriverProbe.lasso(data, settings, monitor)) {
      // From half the solution, the first rounds have a working set of the final size.
      Coefficients solution = recipe.solution();
      double[] half = Arrays.stream(solution.values()).map(x -> x / 2).toArray();
      fitter.warmStart(new Coefficients(solution.ids(), half), 0);
      fitter.solve(recipe.lambda());
    }
    ToDoubleFunction<Progress> seconds =
        round -> {
          int at = rounds.indexOf(round);
          return round.seconds() - (at == 0 ? 0 : rounds.get(at - 1).seconds());
        };
    double working = COLUMN_ENTRIES * median(rounds, "descend", Progress::workingSet);
    System.err.println("Measured " + recipe);
    return new Measured(
        new Shape(
            recipe.rows(), (double) recipe.entries(), working, (int) sizes[3], engine.cores()),
        median(rounds, "scan", seconds),
        median(rounds, "descend", seconds),
        median(rounds, "descend", round -> (double) (round.bytesSent() + round.bytesReceived())));
  }

  private static double median(List<Progress> rounds, String phase, ToDoubleFunction<Progress> of) {
    double[] values =
        rounds.stream()
            .filter(round -> round.phase().equals(phase))
            .mapToDouble(of)
            .sorted()
            .toArray();
    return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
  }

  private static void printConstants(CostModel model) {
    double[] scan = model.scan();
    double[] descent = model.descent();
    System.out.printf(
        Locale.ROOT,
        "| round | a, ms | b, ms a wave | c, ns a row | d, ns a row and wave | e, ns an entry |%n"
            + "|---|--:|--:|--:|--:|--:|%n"
            + "| scan | %.0f | %.1f | %.0f | | %.1f |%n| descent | %.0f | %.1f | %.0f | %.1f | %.0f |%n",
        scan[0] * 1e3,
        scan[1] * 1e3,
        scan[2] * 1e9,
        scan[3] * 1e9,
        descent[0] * 1e3,
        descent[1] * 1e3,
        descent[2] * 1e9,
        descent[3] * 1e9,
        descent[4] * 1e9);
  }

  private static void print(String role, CostModel model, Measured run) {
    Shape shape = run.shape();
    System.out.printf(
        Locale.ROOT,
        "| %s | %,.0f | %,.0f | %,.0f | %d | %.2f | %.2f | %.2f | %.2f | %.1f | %.1f |%n",
        role,
        shape.rows(),
        shape.entries(),
        shape.workingEntries(),
        shape.partitions(),
        model.scanSeconds(shape),
        run.scanSeconds(),
        model.descentSeconds(shape),
        run.descentSeconds(),
        shape.descentBytes() / 0x1p20,
        run.descentBytes() / 0x1p20);
  }

  private static void printProjection(CostModel model) {
    System.out.println(
        "\nProjected, not measured: 100 machines of 16 cores, a partition a core, and a working set"
            + " with a thousandth of the entries.\n\n"
            + "| rows | entries | scan, s | the driver's share | descent, s | rows at which the"
            + " driver takes half a scan |\n|--:|--:|--:|--:|--:|--:|");
    for (double[] sizes : new double[][] {{1e6, 2e10}, {1e7, 2e10}, {1e7, 1e12}, {1e8, 1e12}}) {
      Shape shape =
          new Shape(sizes[0], sizes[1], sizes[1] / 1000, PROJECTED_CORES, PROJECTED_CORES);
      double perRow = model.scan()[2];
      System.out.printf(
          Locale.ROOT,
          "| %.0e | %.0e | %.1f | %.0f%% | %.1f | %.0e |%n",
          shape.rows(),
          shape.entries(),
          model.scanSeconds(shape),
          100 * perRow * shape.rows() / model.scanSeconds(shape),
          model.descentSeconds(shape),
          (model.scanSeconds(shape) - perRow * shape.rows()) / perRow);
    }
  }
}

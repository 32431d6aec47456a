package dev.lariat.benchmarks;

import dev.lariat.app.Fitter;
import dev.lariat.base.matrix.Coefficients;
import dev.lariat.data.load.Dataset;
import dev.lariat.data.load.Loader;
import dev.lariat.data.read.InputOptions;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Losses;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.FeatureGroups;
import dev.lariat.objective.penalty.PenaltyShape;
import dev.lariat.solve.Methods;
import dev.lariat.solve.common.Monitor;
import dev.lariat.solve.common.Problem;
import dev.lariat.solve.common.Settings;
import dev.lariat.solve.common.Solution;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Lariat's warm entry in {@code benchmarks/peers}: fits from 0, again and again in one JVM. The
 * arguments are FILE LOSS L1_RATIO GROUP_SIZE COLUMNS INTERCEPT TOLERANCE THREADS,... REPEATS
 * OUTPUT LAMBDA... The output holds doubles: the median seconds for each number of threads, then
 * (point, column, value) for every non-zero, with the column −1 for the intercept.
 */
public final class WarmFits {
  private static final int PARTITIONS = 8;

  /** On two cores, a small path keeps getting faster for about as long, while the JVM compiles. */
  private static final double WARM_UP_SECONDS = 10;

  private record Model(double intercept, List<Coefficients> parts) {}

  private final String[] words;
  private final double[] lambdas;
  private final List<Model> models = new ArrayList<>();

  private WarmFits(String[] words) {
    this.words = words;
    this.lambdas = Arrays.stream(words, 10, words.length).mapToDouble(Double::valueOf).toArray();
  }

  public static void main(String[] words) throws IOException {
    WarmFits fits = new WarmFits(words);
    String[] threads = words[7].split(",", -1);
    double[] seconds = new double[threads.length];
    // The default number of threads comes last in the list, and is measured first.
    for (int k = threads.length - 1; k >= 0; k--) {
      seconds[k] = fits.median(Integer.parseInt(threads[k]), k == threads.length - 1);
    }
    try (var out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(Path.of(words[9]))))) {
      write(out, seconds);
      for (int point = 0; point < fits.models.size(); point++) {
        write(out, point, -1, fits.models.get(point).intercept());
        for (Coefficients part : fits.models.get(point).parts()) {
          for (int k = 0; k < part.size(); k++) {
            write(out, point, (double) part.ids()[k] - 1, part.values()[k]);
          }
        }
      }
    }
  }

  private double median(int threads, boolean warmUp) {
    Settings settings =
        Settings.DEFAULT.withThreads(threads).withTolerance(Double.parseDouble(words[6]));
    double[] seconds = new double[Integer.parseInt(words[8])];
    try (ThreadEngine engine = new ThreadEngine(threads);
        Dataset data = Loader.load(engine, words[0], InputOptions.DEFAULT, PARTITIONS)) {
      Problem problem = problem(data);
      if (seconds.length == 0) {
        return fit(data, problem, settings);
      }
      for (double spent = 0; warmUp && spent < WARM_UP_SECONDS; ) {
        spent += fit(data, problem, settings);
      }
      Arrays.setAll(seconds, repeat -> fit(data, problem, settings));
    }
    Arrays.sort(seconds);
    return seconds[seconds.length / 2];
  }

  private Problem problem(Dataset data) {
    Family loss = Losses.named(words[1], Map.of());
    Targets targets =
        loss.classifies()
            ? data.labels().twoClasses(null).targets()
            : data.labels().regression(loss);
    PenaltyShape shape = PenaltyShape.elasticNet(Double.parseDouble(words[2]));
    int size = Integer.parseInt(words[3]);
    int columns = Integer.parseInt(words[4]);
    if (size > 0) {
      int[] groups = IntStream.range(0, columns).map(j -> j / size).toArray();
      shape =
          shape.withGroups(
              new FeatureGroups(LongStream.rangeClosed(1, columns).toArray(), groups), 1);
    }
    return new Problem(loss, targets, shape, Boolean.parseBoolean(words[5]));
  }

  /** The seconds from loaded columns to every certified model's coefficients. */
  private double fit(Dataset data, Problem problem, Settings settings) {
    models.clear();
    long began = System.nanoTime();
    try (Fitter fitter =
        new Fitter(data.partitions(), problem, settings, Methods.auto(), Monitor.SILENT)) {
      for (double lambda : lambdas) {
        Solution solution = fitter.solve(lambda);
        if (!solution.converged()) {
          throw new IllegalStateException("not certified: " + solution);
        }
        List<Coefficients> parts = new ArrayList<>();
        fitter.coefficients(parts::add);
        models.add(new Model(solution.intercept(), parts));
      }
    }
    return (System.nanoTime() - began) / 1e9;
  }

  private static void write(DataOutputStream out, double... numbers) throws IOException {
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }
}

package dev.lariat.benchmarks.tall;

import dev.lariat.app.files.SavedModel;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.solve.common.Progress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One certified fit of the log, in a cold process. */
record TallRun(String title, JsonObject model, List<Progress> trace) {
  static final String HEADER =
      "| run | read, s | within 1e-3, s | within 1e-4, s | within 1e-6, s | certified, s | rounds | non-zeros"
          + " | GB to and from the driver | working set | a step, ms | on the driver, ms | a scan, s |\n|---"
          + "|--:".repeat(12)
          + "|";

  /** The command is the launcher, with all words but the output's. */
  static TallRun of(String title, List<String> command, String heap, Path work)
      throws IOException, InterruptedException {
    secondsOf(command, heap, work);
    SavedModel saved = SavedModel.open(new LocalStorage(), work.resolve("model").toString());
    List<Progress> trace = new ArrayList<>();
    saved.trace(trace::add);
    return new TallRun(title, saved.fields(), trace);
  }

  /** Runs a command in the work folder, and fails unless all its fits are certified. */
  static double secondsOf(List<String> command, String heap, Path work)
      throws IOException, InterruptedException {
    Path log = work.resolve("lariat.log");
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("--output", "file:" + work.resolve("model"), "--overwrite"));
    ProcessBuilder process =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(log.toFile());
    process.directory(work.toFile()).environment().put("LARIAT_HEAP", heap);
    long began = System.nanoTime();
    if (process.start().waitFor() != 0) {
      throw new IllegalStateException(command + " was not certified: see " + log);
    }
    return (System.nanoTime() - began) / 1e9;
  }

  /** The optimum is no lower than this. */
  double lowerBound() {
    return model.number("objective") - model.number("gap");
  }

  String line(double optimum) {
    JsonObject seconds = model.object("seconds");
    return String.format(
        Locale.ROOT,
        "| %s | %.0f | %s | %s | %s | %.1f | %d | %,d | %.1f | %,d | %.0f | %.0f | %.2f |",
        title,
        seconds.number("read"),
        cell(secondsTo(optimum * (1 + 1e-3))),
        cell(secondsTo(optimum * (1 + 1e-4))),
        cell(secondsTo(optimum * (1 + 1e-6))),
        seconds.number("solve"),
        model.count("rounds"),
        model.count("nonzeros"),
        trace.stream()
                .mapToDouble(round -> (double) (round.bytesSent() + round.bytesReceived()))
                .sum()
            / 1e9,
        trace.get(trace.size() - 1).workingSet(),
        1e3 * median("rows", this::duration),
        1e3 * median("rows", k -> trace.get(k).driverSeconds()),
        median("scan", this::duration));
  }

  private static String cell(double seconds) {
    return Double.isNaN(seconds) ? "" : String.format(Locale.ROOT, "%.1f", seconds);
  }

  /** NaN if the objective never fell so far. */
  double secondsTo(double objective) {
    return trace.stream()
        .filter(round -> round.objective() <= objective)
        .mapToDouble(Progress::seconds)
        .findFirst()
        .orElse(Double.NaN);
  }

  private double duration(int round) {
    return trace.get(round).seconds() - trace.get(round - 1).seconds();
  }

  private double median(String phase, IntToDoubleFunction measure) {
    double[] sorted =
        IntStream.range(1, trace.size())
            .filter(k -> trace.get(k).phase().equals(phase))
            .mapToDouble(measure)
            .sorted()
            .toArray();
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
  }
}

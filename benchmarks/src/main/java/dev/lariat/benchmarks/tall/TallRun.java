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

/** One certified fit of the log, in a cold process. */
record TallRun(String title, JsonObject model, List<Progress> trace) {
  static final String HEADER =
      "| run | read, s | within 1e-3, s | within 1e-4, s | within 1e-6, s | certified, s | rounds | non-zeros"
          + " | GB to and from the driver |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|";

  /** The command is the launcher, with all words but the output's. */
  static TallRun of(String title, List<String> command, String heap, Path work)
      throws IOException, InterruptedException {
    Path output = work.resolve("model");
    Path log = work.resolve("lariat.log");
    List<String> words = new ArrayList<>(command);
    words.addAll(List.of("--output", output.toString(), "--overwrite"));
    ProcessBuilder process =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(log.toFile());
    process.environment().put("LARIAT_HEAP", heap);
    if (process.start().waitFor() != 0) {
      throw new IllegalStateException(title + " was not certified: see " + log);
    }
    SavedModel saved = SavedModel.open(new LocalStorage(), output.toString());
    List<Progress> trace = new ArrayList<>();
    saved.trace(trace::add);
    return new TallRun(title, saved.fields(), trace);
  }

  /** The optimum is no lower than this. */
  double lowerBound() {
    return model.number("objective") - model.number("gap");
  }

  String line(double optimum) {
    JsonObject seconds = model.object("seconds");
    return String.format(
        Locale.ROOT,
        "| %s | %.0f | %s | %s | %s | %.1f | %d | %,d | %.1f |",
        title,
        seconds.number("read"),
        within(optimum * (1 + 1e-3)),
        within(optimum * (1 + 1e-4)),
        within(optimum * (1 + 1e-6)),
        seconds.number("solve"),
        model.count("rounds"),
        model.count("nonzeros"),
        trace.stream()
                .mapToDouble(round -> (double) (round.bytesSent() + round.bytesReceived()))
                .sum()
            / 1e9);
  }

  private String within(double objective) {
    return trace.stream()
        .filter(round -> round.objective() <= objective)
        .map(round -> String.format(Locale.ROOT, "%.1f", round.seconds()))
        .findFirst()
        .orElse("");
  }
}

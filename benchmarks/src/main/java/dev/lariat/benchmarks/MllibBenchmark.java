package dev.lariat.benchmarks;

import dev.lariat.base.files.Json;
import dev.lariat.base.files.JsonObject;
import dev.lariat.base.storage.LocalStorage;
import dev.lariat.objective.loss.LogisticLoss;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.SquaredLoss;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Lariat's {@code seconds.solve} on local[2], as a cold process that certifies a gap of 1e-6,
 * beside MLlib's time on cached data to come within 1e-6 of the optimum.
 */
public final class MllibBenchmark {
  private static final Path ROOT = Path.of(System.getProperty("lariat.root", "."));
  private static final Path WORK = ROOT.resolve("benchmarks/target/mllib");

  private record Result(Loss loss, double lambda, double optimum, double seconds, long rounds) {}

  private MllibBenchmark() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path data =
        arguments.length > 0
            ? Path.of(arguments[0])
            : ROOT.resolve("benchmarks/target/data/glosses.svm");
    int repeats = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 3;
    double patience = arguments.length > 2 ? Double.parseDouble(arguments[2]) : 20;
    if (!Files.exists(data)) {
      System.err.println(data + " is missing: benchmarks/make-data makes it");
      System.exit(2);
    }
    List<Result> results = new ArrayList<>();
    for (Loss loss : List.of(new SquaredLoss(), new LogisticLoss())) {
      results.add(lariat(data, loss, repeats));
    }
    System.out.println(
        "| loss | Lariat, s | rounds | MLlib, s | iterations | MLlib above the optimum"
            + " | MLlib's time ÷ Lariat's |\n|---|--:|--:|--:|--:|--:|--:|");
    try (MllibPeer peer = new MllibPeer(data)) {
      for (Result ours : results) {
        MllibPeer.Attempt theirs =
            peer.race(ours.loss(), ours.lambda(), ours.optimum(), patience * ours.seconds());
        double excess = theirs.objective() / ours.optimum() - 1;
        System.out.printf(
            Locale.ROOT,
            "| %s | %.2f | %d | %.1f%s | %d | %.1e | %s%.0f |%n",
            ours.loss().name(),
            ours.seconds(),
            ours.rounds(),
            theirs.seconds(),
            excess <= MllibPeer.ACCURACY ? "" : ", not arrived",
            theirs.history().length - 1,
            excess,
            excess <= MllibPeer.ACCURACY ? "" : "over ",
            Math.floor(theirs.seconds() / ours.seconds()));
      }
    }
  }

  private static Result lariat(Path data, Loss loss, int repeats)
      throws IOException, InterruptedException {
    JsonObject exact = fit(data, loss, "--tolerance", "1e-9");
    double[] seconds = new double[repeats];
    long rounds = 0;
    for (int run = 0; run < repeats; run++) {
      JsonObject model = fit(data, loss, "--master", "local[2]");
      seconds[run] = model.object("seconds").number("solve");
      rounds = model.count("rounds");
    }
    Arrays.sort(seconds);
    return new Result(
        loss, exact.number("lambda"), exact.number("objective"), seconds[repeats / 2], rounds);
  }

  private static JsonObject fit(Path data, Loss loss, String option, String value)
      throws IOException, InterruptedException {
    Path model = Files.createDirectories(WORK).resolve("model");
    Path log = WORK.resolve("lariat.log");
    List<String> command =
        new ArrayList<>(List.of(ROOT.resolve("lariat").toString(), "fit", data.toString()));
    command.addAll(List.of("--loss", loss.name(), "--lambda-ratio", "0.01", "--no-intercept"));
    command.addAll(List.of("--output", model.toString(), "--overwrite", option, value));
    ProcessBuilder process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    process.environment().put("LARIAT_HEAP", "2g");
    if (process.start().waitFor() != 0) {
      throw new IllegalStateException("Lariat did not converge: see " + log);
    }
    return Json.read(new LocalStorage(), model.resolve("model.json").toString());
  }
}

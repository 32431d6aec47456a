package dev.lariat.benchmarks.tall;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.benchmarks.MllibPeer;
import dev.lariat.objective.loss.LogisticLoss;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fits {@link AdsLog} with the logistic loss at λ = 2/rows, and prints a Markdown table. */
public final class TallBenchmark {
  private static final Path ROOT = Path.of(System.getProperty("lariat.root", ".")).toAbsolutePath();
  private static final Path WORK = ROOT.resolve("benchmarks/target/tall");
  private static final List<String> PARTS =
      List.of("mllib", "partitions", "growth", "variants", "liblinear");
  private static final long ROWS = 4_000_000;

  /** MLlib's first run has so many iterations, and each later one twice as many. */
  private static final int MLLIB_ITERATIONS = 44;

  private static final Pattern LIBLINEAR_OBJECTIVE = Pattern.compile("Objective value = (\\S+)");

  private TallBenchmark() {}

  public static void main(String[] parts) throws IOException, InterruptedException {
    if (parts.length == 0 || !PARTS.containsAll(List.of(parts))) {
      System.err.println("usage: benchmarks/tall PART..., of " + PARTS);
      System.exit(2);
    }
    Files.createDirectories(WORK);
    System.out.println(TallRun.HEADER);
    for (String part : parts) {
      switch (part) {
        case "mllib" -> mllib();
        case "partitions" -> partitions();
        case "growth" -> growth();
        case "variants" -> variants();
        default -> liblinear();
      }
    }
  }

  private static void mllib() throws IOException, InterruptedException {
    double optimum = show(ROWS, "3g", "--master", "local[2]");
    show(ROWS, "3g", "--threads", "2");
    System.out.println(
        fit(ROWS, "3g", "--master", "local[2]", "--tolerance", "1e-3").line(optimum));
    try (MllibPeer peer = new MllibPeer(data(ROWS))) {
      for (int iterations = MLLIB_ITERATIONS; ; iterations *= 2) {
        MllibPeer.Attempt attempt = peer.fit(new LogisticLoss(), 2.0 / ROWS, iterations);
        int needed = attempt.iterationsTo(optimum * (1 + 1e-3));
        int done = attempt.history().length - 1;
        if (needed <= done || done < iterations) {
          System.out.printf(
              Locale.ROOT,
              "| MLlib, `local[2]` | | %s | | | | %d | | |%n",
              needed > done ? "never" : Math.round(attempt.seconds() * needed / done),
              Math.min(needed, done));
          return;
        }
      }
    }
  }

  private static void partitions() throws IOException, InterruptedException {
    for (String count : List.of("8", "64")) {
      show(ROWS, "6g", "--partitions", count, "--gather-limit", "0");
    }
  }

  private static void growth() throws IOException, InterruptedException {
    for (long rows : new long[] {ROWS / 10, ROWS, 10 * ROWS}) {
      show(rows, "16g");
    }
  }

  private static void variants() throws IOException, InterruptedException {
    for (String options :
        List.of(
            "--loss logistic",
            "--loss logistic --l1-ratio 0.5",
            "--loss squared",
            "--loss poisson")) {
      TallRun run = run(ROWS / 4, "3g", "with an intercept, ", List.of(), options.split(" ", -1));
      System.out.println(run.line(run.lowerBound()));
    }
  }

  /** LIBLINEAR's times include its reading, which the first run, of no iteration, shows. */
  private static void liblinear() throws IOException, InterruptedException {
    long rows = ROWS / 4;
    double optimum = show(rows, "3g");
    double excess = 1;
    for (double tolerance = 1e3;
        excess > 1e-6 && tolerance > 1e-9;
        tolerance = Math.min(tolerance / 10, 1e-3)) {
      long began = System.nanoTime();
      Process process =
          new ProcessBuilder(
                  "liblinear-train",
                  "-s",
                  "6",
                  "-c",
                  "0.5",
                  "-e",
                  Double.toString(tolerance),
                  data(rows).toString(),
                  WORK.resolve("liblinear.model").toString())
              .redirectErrorStream(true)
              .start();
      Matcher found =
          LIBLINEAR_OBJECTIVE.matcher(new String(process.getInputStream().readAllBytes(), UTF_8));
      if (process.waitFor() != 0 || !found.find()) {
        throw new IllegalStateException("liblinear-train failed");
      }
      excess = Double.parseDouble(found.group(1)) * 2 / rows / optimum - 1;
      System.out.printf(
          Locale.ROOT,
          "LIBLINEAR -e %.0e: %.1e above the optimum after %.0f s%n",
          tolerance,
          excess,
          (System.nanoTime() - began) / 1e9);
    }
  }

  /** Prints a fit's line, and returns the lower bound that it proved. */
  private static double show(long rows, String heap, String... options)
      throws IOException, InterruptedException {
    TallRun run = fit(rows, heap, options);
    System.out.println(run.line(run.lowerBound()));
    return run.lowerBound();
  }

  private static TallRun fit(long rows, String heap, String... options)
      throws IOException, InterruptedException {
    return run(rows, heap, "", List.of("--loss", "logistic", "--no-intercept"), options);
  }

  private static TallRun run(
      long rows, String heap, String remark, List<String> problem, String... options)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                ROOT.resolve("lariat").toString(),
                "fit",
                data(rows).toString(),
                "--lambda",
                Double.toString(2.0 / rows)));
    command.addAll(problem);
    command.addAll(List.of(options));
    String words = options.length == 0 ? "defaults" : "`" + String.join(" ", options) + "`";
    return TallRun.of(
        String.format(Locale.ROOT, "%,d rows, %s%s", rows, remark, words), command, heap, WORK);
  }

  private static Path data(long rows) throws IOException {
    Path file = WORK.resolve("ads-" + rows + ".svm");
    if (!Files.exists(file)) {
      AdsLog.write(rows, 1, 24, file);
    }
    return file;
  }
}

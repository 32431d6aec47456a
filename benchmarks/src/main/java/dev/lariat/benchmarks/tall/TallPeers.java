package dev.lariat.benchmarks.tall;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.benchmarks.MllibPeer;
import dev.lariat.objective.loss.LogisticLoss;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times other programs on a log, with the logistic loss at λ = 2/rows and no intercept. */
record TallPeers(Path file, long rows, double optimum) {
  /** MLlib's first run has so many iterations, and each later one twice as many. */
  private static final int MLLIB_ITERATIONS = 44;

  private static final Pattern LIBLINEAR_OBJECTIVE = Pattern.compile("Objective value = (\\S+)");

  /** Prints the time to come within 1e-3: that share of a run which goes a little further. */
  void mllib() {
    try (MllibPeer peer = new MllibPeer(file)) {
      for (int iterations = MLLIB_ITERATIONS; ; iterations *= 2) {
        MllibPeer.Attempt attempt = peer.fit(new LogisticLoss(), 2.0 / rows, iterations);
        int needed = attempt.iterationsTo(optimum * (1 + 1e-3));
        int done = attempt.history().length - 1;
        System.out.printf(
            Locale.ROOT,
            "MLlib on local[2]: %.1e above the optimum after %d iterations and %.0f s%n",
            attempt.objective() / optimum - 1,
            done,
            attempt.seconds());
        if (needed <= done) {
          System.out.printf(
              Locale.ROOT,
              "MLlib on local[2]: within 1e-3 after %d iterations and %.0f s%n",
              needed,
              attempt.seconds() * needed / done);
        }
        if (needed <= done || done < iterations) {
          return;
        }
      }
    }
  }

  /**
   * Tightens LIBLINEAR's tolerance until it is within 1e-6, or a run has outlasted the deadline.
   * Its times include its reading, which the first run, of no iteration, shows.
   */
  void liblinear(double deadline) throws IOException, InterruptedException {
    double excess = 1;
    double seconds = 0;
    for (double tolerance = 1e3;
        excess > 1e-6 && seconds < deadline && tolerance > 1e-9;
        tolerance = Math.min(tolerance / Math.sqrt(10), 1e-3)) {
      long began = System.nanoTime();
      excess = liblinearObjective(tolerance) / optimum - 1;
      seconds = (System.nanoTime() - began) / 1e9;
      System.out.printf(
          Locale.ROOT,
          "LIBLINEAR -e %.0e: %.1e above the optimum after %.1f s%n",
          tolerance,
          excess,
          seconds);
    }
  }

  private double liblinearObjective(double tolerance) throws IOException, InterruptedException {
    List<String> command =
        List.of(
            "liblinear-train",
            "-s",
            "6",
            "-c",
            "0.5",
            "-e",
            Double.toString(tolerance),
            file.toString(),
            file.resolveSibling("liblinear.model").toString());
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    Matcher found =
        LIBLINEAR_OBJECTIVE.matcher(new String(process.getInputStream().readAllBytes(), UTF_8));
    if (process.waitFor() != 0 || !found.find()) {
      throw new IllegalStateException("liblinear-train failed");
    }
    return Double.parseDouble(found.group(1)) * 2 / (double) rows;
  }
}

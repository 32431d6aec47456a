package dev.lariat.benchmarks.tall;

import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Fits {@link AdsLog} at λ = 2/rows, and prints a Markdown table. */
public final class TallBenchmark {
  private static final Path ROOT = Path.of(System.getProperty("lariat.root", ".")).toAbsolutePath();
  private static final Path WORK = ROOT.resolve("benchmarks/target/tall");
  private static final List<String> LAUNCHER = List.of(ROOT.resolve("lariat").toString());
  private static final List<String> PARTS =
      List.of("mllib", "partitions", "growth", "cluster", "variants", "liblinear");
  private static final long ROWS = 4_000_000;
  private static final String LOGISTIC = "--loss logistic --no-intercept";

  /** LIBLINEAR is given up after a run of so many times Lariat's time to come within 1e-6. */
  private static final double LIBLINEAR_PATIENCE = 12;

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
        case "cluster" -> cluster();
        case "variants" -> variants();
        default -> liblinear();
      }
    }
  }

  private static void mllib() throws IOException, InterruptedException {
    double optimum = show(ROWS, "3g", LOGISTIC + " --master local[2]").lowerBound();
    show(ROWS, "3g", LOGISTIC + " --threads 2");
    String loose = LOGISTIC + " --master local[2] --tolerance 1e-3";
    System.out.println(fit(LAUNCHER, data(ROWS), ROWS, "3g", loose).line(optimum));
    new TallPeers(data(ROWS), ROWS, optimum).mllib();
  }

  private static void partitions() throws IOException, InterruptedException {
    for (int count : new int[] {8, 64}) {
      show(ROWS, "6g", LOGISTIC + " --gather-limit 0 --partitions " + count);
    }
  }

  private static void growth() throws IOException, InterruptedException {
    for (long rows : new long[] {ROWS / 10, ROWS, 10 * ROWS}) {
      show(rows, "16g", LOGISTIC);
    }
  }

  private static void cluster() throws IOException, InterruptedException {
    if (System.getenv("LARIAT_MASTER") == null) {
      throw new IllegalStateException("start a cluster first: see benchmarks/tall");
    }
    List<String> submit = new ArrayList<>(List.of(ROOT.resolve("deploy/submit").toString()));
    submit.addAll(words("--rows 2e7 --entries 4.8e8 --executors 2 --executor-cores 1"));
    submit.addAll(words("--driver-memory 1g --executor-memory 7g --"));
    show(fit(submit, data(5 * ROWS), 5 * ROWS, "1g", LOGISTIC));
  }

  private static void variants() throws IOException, InterruptedException {
    long rows = ROWS / 4;
    for (String loss : List.of("logistic", "logistic --l1-ratio 0.5", "squared", "poisson")) {
      show(rows, "3g", "--loss " + loss);
    }
    Files.write(
        WORK.resolve("weights.txt"),
        new SplittableRandom(1).ints(rows, 5, 16).mapToObj(tenths -> tenths + "e-1").toList());
    show(rows, "3g", "--loss logistic --weights weights.txt");
    show(fit(LAUNCHER, withValues(data(rows)), rows, "3g", "--loss logistic"));
    String grid =
        IntStream.range(0, 10)
            .mapToObj(k -> Double.toString((2.0 / rows) * (1 << k)))
            .collect(joining(","));
    for (String verb : List.of("path", "cv --folds 3")) {
      List<String> command = new ArrayList<>(LAUNCHER);
      command.addAll(words(verb + " --loss logistic --lambda-list " + grid));
      command.add(data(rows).toString());
      System.out.printf(
          Locale.ROOT,
          "`%s` over 10 λ, halved down to 2/rows: %.0f s with the reading%n",
          verb,
          TallRun.secondsOf(command, "3g", WORK));
    }
  }

  private static void liblinear() throws IOException, InterruptedException {
    TallRun run = show(ROWS / 4, "3g", LOGISTIC);
    new TallPeers(data(ROWS / 4), ROWS / 4, run.lowerBound())
        .liblinear(LIBLINEAR_PATIENCE * run.secondsTo(run.lowerBound() * (1 + 1e-6)));
  }

  private static TallRun show(long rows, String heap, String options)
      throws IOException, InterruptedException {
    return show(fit(LAUNCHER, data(rows), rows, heap, options));
  }

  private static TallRun show(TallRun run) {
    System.out.println(run.line(run.lowerBound()));
    return run;
  }

  private static TallRun fit(
      List<String> launcher, Path file, long rows, String heap, String options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(launcher);
    command.addAll(List.of("fit", "file:" + file, "--lambda", Double.toString(2.0 / rows)));
    command.addAll(words(options));
    return TallRun.of(file.getFileName() + " `" + options + "`", command, heap, WORK);
  }

  private static List<String> words(String line) {
    return List.of(line.split(" ", -1));
  }

  private static Path data(long rows) throws IOException {
    Path file = WORK.resolve("ads-" + rows + ".svm");
    if (!Files.exists(file)) {
      AdsLog.write(rows, 1, 24, file);
    }
    return file;
  }

  /** A copy of the log with each entry drawn from 0.5 to 1.5. */
  private static Path withValues(Path log) throws IOException {
    Path file = log.resolveSibling("real-" + log.getFileName());
    SplittableRandom random = new SplittableRandom(1);
    Pattern one = Pattern.compile(":1");
    try (BufferedReader lines = Files.newBufferedReader(log);
        Writer out = Files.newBufferedWriter(file)) {
      for (String line; (line = lines.readLine()) != null; ) {
        out.write(one.matcher(line).replaceAll(found -> ":" + random.nextInt(500, 1500) / 1e3));
        out.write('\n');
      }
    }
    return file;
  }
}

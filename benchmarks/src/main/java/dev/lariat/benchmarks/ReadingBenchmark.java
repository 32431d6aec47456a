package dev.lariat.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lariat.data.read.Input;
import dev.lariat.data.read.InputOptions;
import dev.lariat.data.read.RowSource;
import dev.lariat.engine.ThreadEngine;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Times opening and parsing each text format at two sizes, on one thread of a warm JVM. */
public final class ReadingBenchmark {
  private static final int VALUES = 50;
  private static final int RUNS = 3;

  private enum Kind {
    LIBSVM("LIBSVM"),
    GZIP("LIBSVM, gzip"),
    CSV("CSV"),
    QUOTED("CSV with a category that has quoted line breaks"),
    MARKET("Matrix Market");

    final String title;

    Kind(String title) {
      this.title = title;
    }
  }

  private record Timing(double megabytes, double seconds) {}

  private ReadingBenchmark() {}

  public static void main(String[] arguments) throws IOException {
    int rows = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 30_000;
    Path folder =
        Path.of(System.getProperty("lariat.root", "."), "benchmarks", "target", "reading");
    Files.createDirectories(folder);
    System.out.println(
        "| format | MB | seconds | 10 × the rows: MB | seconds | ratio of times | MB/s |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Kind kind : Kind.values()) {
      // The larger size goes first, so that the smaller is not charged for the JIT.
      Timing large = measure(folder, kind, 10 * rows);
      Timing small = measure(folder, kind, rows);
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f | %.3f | %.0f | %.3f | %.1f | %.0f |%n",
          kind.title,
          small.megabytes,
          small.seconds,
          large.megabytes,
          large.seconds,
          large.seconds / small.seconds,
          large.megabytes / large.seconds);
    }
  }

  private static Timing measure(Path folder, Kind kind, int rows) throws IOException {
    Path file = folder.resolve("data");
    Path labels = Files.writeString(folder.resolve("labels"), "1\n".repeat(rows));
    write(file, kind, rows);
    InputOptions options =
        InputOptions.builder()
            .label(kind == Kind.MARKET ? labels.toString() : null)
            .categorical(kind == Kind.QUOTED ? List.of("note") : List.of())
            .build();
    double[] seconds = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      long entries = read(file, options);
      seconds[run] = (System.nanoTime() - start) / 1e9;
      if (entries != (long) rows * (kind == Kind.QUOTED ? VALUES + 1 : VALUES)) {
        throw new IllegalStateException(kind + " gave " + entries + " entries");
      }
    }
    Arrays.sort(seconds);
    Timing timing = new Timing(Files.size(file) / 1e6, seconds[RUNS / 2]);
    Files.delete(file);
    Files.delete(labels);
    return timing;
  }

  private static long read(Path file, InputOptions options) {
    long[] entries = new long[1];
    try (ThreadEngine engine = new ThreadEngine(1)) {
      RowSource source = Input.open(engine, file.toString(), options);
      for (int split = 0; split < source.splits(); split++) {
        source.read(split, block -> entries[0] += block.entries());
      }
    }
    return entries[0];
  }

  private static void write(Path file, Kind kind, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    OutputStream bytes = Files.newOutputStream(file);
    try (Writer out =
        new BufferedWriter(
            new OutputStreamWriter(kind == Kind.GZIP ? new QuickGzip(bytes) : bytes, UTF_8))) {
      if (kind == Kind.MARKET) {
        out.write("%%MatrixMarket matrix coordinate real general\n");
        out.write(rows + " " + VALUES + " " + (long) rows * VALUES + "\n");
        for (int column = 1; column <= VALUES; column++) {
          for (int row = 1; row <= rows; row++) {
            out.write(row + " " + column + " " + value(random) + "\n");
          }
        }
      } else {
        writeRows(out, kind, rows, random);
      }
    }
  }

  private static void writeRows(Writer out, Kind kind, int rows, SplittableRandom random)
      throws IOException {
    boolean table = kind == Kind.CSV || kind == Kind.QUOTED;
    if (table) {
      out.write("label");
      for (int column = 1; column <= VALUES; column++) {
        out.write(",x" + column);
      }
      out.write(kind == Kind.QUOTED ? ",note\n" : "\n");
    }
    for (int row = 0; row < rows; row++) {
      out.write(random.nextBoolean() ? "1" : "-1");
      int id = 0;
      for (int k = 0; k < VALUES; k++) {
        id += 1 + random.nextInt(20_000);
        out.write((table ? "," : " " + id + ":") + value(random));
      }
      out.write(kind == Kind.QUOTED ? ",\"level,\n" + random.nextInt(100) + "\"\n" : "\n");
    }
  }

  private static String value(SplittableRandom random) {
    return random.nextInt(10) + "." + random.nextInt(10_000, 100_000);
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}

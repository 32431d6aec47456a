package dev.lariat.cli;

import static dev.lariat.base.WrongCallException.require;

import dev.lariat.base.storage.LocalStorage;
import dev.lariat.data.read.Format;
import dev.lariat.data.read.Input;
import dev.lariat.data.read.text.TableLayout;
import dev.lariat.engine.Engine;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.spark.SparkEngine;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command runs: on threads, unless something needs Spark. */
final class EngineOptions {
  private static volatile boolean hosted;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "Run on Spark, such as 'local[4]' or spark://host:7077. Without it, local files are"
              + " solved by threads; spark-submit, Parquet and other file systems use Spark.")
  @Nullable String master;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads of this process (default: one a core). The result is the same.")
  @Nullable Integer threads;

  @Option(
      names = "--partitions",
      paramLabel = "K",
      description =
          "Column partitions (default: from the cores and the data's size). They are made on"
              + " loading, so pack and generate have none.")
  @Nullable Integer partitions;

  /**
   * Whether another program has called this one, and has started Spark. Commands then run there.
   */
  static boolean findRunningSpark() {
    StackTraceElement[] callers = new Throwable().getStackTrace();
    String first = callers[callers.length - 1].getClassName();
    boolean called = !first.equals(Main.class.getName()) && !first.startsWith("dev.lariat.launch.");
    hosted =
        called
            && EngineOptions.class.getResource("/org/apache/spark/SparkContext.class") != null
            && OnSpark.running();
    return hosted;
  }

  /** Whether spark-submit started this process. */
  static boolean submitted() {
    return System.getProperty("SPARK_SUBMIT") != null
        || System.getProperty("spark.submit.deployMode") != null;
  }

  /** Spark's master, or null on threads. */
  static @Nullable String masterOf(Engine engine) {
    return engine instanceof ThreadEngine ? null : OnSpark.master(engine);
  }

  int threads() {
    require(threads == null || threads >= 1, "--threads must be at least 1");
    return threads == null ? Runtime.getRuntime().availableProcessors() : threads;
  }

  /** The number of partitions that was asked for, or 0 to leave it to the loader. */
  int partitions() {
    require(partitions == null || partitions >= 1, "--partitions must be at least 1");
    return partitions == null ? 0 : partitions;
  }

  /** For a command that only writes data. */
  void warnIdleInWriting(Console console, Engine engine) {
    console.warnIdle(
        "--partitions",
        partitions,
        "what is written serves any number of partitions; give it to fit, path or cv");
    warnIdleThreads(console, engine);
  }

  /** For a command that solves nothing on the driver. */
  void warnIdleThreads(Console console, Engine engine) {
    if (!(engine instanceof ThreadEngine)) {
      console.warnIdle("--threads", threads, "this runs on Spark, whose master sets the cores");
    }
  }

  /** An engine whose storage reaches all the paths. Null stands for a path that was not given. */
  Engine open(Console console, @Nullable String... paths) {
    return needsSpark(paths) ? spark(console) : new ThreadEngine(threads());
  }

  /** An engine that can read the input, too. */
  Engine openFor(Console console, InputFlags input, @Nullable String... paths) {
    return openFor(console, input, Optional.empty(), paths);
  }

  /** The same, with a second input of held-out rows. */
  Engine openFor(
      Console console, InputFlags input, Optional<String> heldOut, @Nullable String... paths) {
    input.options();
    require(
        !input.tables.given() || input.format == null,
        "--format is for files that Lariat reads itself, not for --table, --sql or --source");
    boolean spark =
        needsSpark(paths)
            || needsSpark(input.paths())
            || input.tables.given()
            || TableLayout.DELTA.isAt(new LocalStorage(), input.path())
            || heldOut.filter(path -> TableLayout.DELTA.isAt(new LocalStorage(), path)).isPresent()
            || Input.format(new LocalStorage(), input.path(), input.options()) == Format.PARQUET;
    if (!spark) {
      return new ThreadEngine(threads());
    }
    Engine engine = spark(console);
    try {
      input.tables.mount(engine, input.path);
      heldOut.ifPresent(path -> input.tables.mountHeldOut(engine, path));
      return engine;
    } catch (RuntimeException | Error failure) {
      engine.close();
      throw failure;
    }
  }

  private boolean needsSpark(@Nullable String[] paths) {
    partitions();
    threads();
    boolean remote = false;
    for (String path : paths) {
      remote |= path != null && isRemote(path);
    }
    return remote || master != null || submitted() || hosted;
  }

  private Engine spark(Console console) {
    console.status("Starting Spark");
    SparkJars.addToClassPath();
    return OnSpark.start(master, console.verbose());
  }

  /** A class of its own, so that a run on threads loads nothing of Spark's. */
  private static final class OnSpark {
    static Engine start(@Nullable String master, boolean verbose) {
      return SparkEngine.start(master, "Lariat", verbose);
    }

    static boolean running() {
      return SparkEngine.running().isPresent();
    }

    static String master(Engine engine) {
      return ((SparkEngine) engine).context().master();
    }
  }

  /** Whether the path begins with a scheme other than {@code file:}. */
  private static boolean isRemote(String path) {
    return path.contains(":/")
        && !path.startsWith("file:")
        && path.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*");
  }
}

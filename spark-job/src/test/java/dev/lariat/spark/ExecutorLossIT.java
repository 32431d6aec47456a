package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.matrix.ColumnBlock;
import dev.lariat.base.matrix.ColumnSource;
import dev.lariat.base.matrix.RowVector;
import dev.lariat.engine.Engine;
import dev.lariat.engine.PartitionState;
import dev.lariat.engine.Partitions;
import dev.lariat.engine.Reply;
import dev.lariat.engine.Shared;
import dev.lariat.engine.Spread;
import dev.lariat.engine.Step;
import dev.lariat.engine.ThreadEngine;
import dev.lariat.solve.common.Progress;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkEnv;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Rounds on two executor processes, of which one dies. A whole fit would start again if its states
 * were lost, and still end on the same bytes; bare rounds show that the second copies exist. Then
 * the other dies during a fit by rows, which has no state to lose.
 */
@Tag("cluster")
class ExecutorLossIT {
  private static final int ROWS = 50;
  private static final int COUNT = 4;

  @Test
  void roundsGoOnToTheSameBitsWhenAnExecutorDies(@TempDir Path home) throws Exception {
    Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Driver.class.getName()));
    command.add(home.resolve("result").toString());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("SPARK_HOME", home.toString());
    builder.environment().put("SPARK_SCALA_VERSION", "2.13");
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    Process driver = builder.redirectOutput(home.resolve("log").toFile()).start();
    try {
      assertThat(driver.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      driver.descendants().forEach(ProcessHandle::destroyForcibly);
      driver.destroyForcibly();
    }
    assertThat(driver.exitValue()).as(Files.readString(home.resolve("log"))).isZero();
    assertThat(home.resolve("result"))
        .hasContent(
            rounds(new ThreadEngine(1), false) + RowFit.on(new ThreadEngine(1), line -> {}));
    assertThat(home.resolve("result.death.rows")).exists();
    assertThat(home.resolve("result.death")).exists();
  }

  /** A cluster's workers find Spark through the environment, so its driver is a process too. */
  static final class Driver {
    private Driver() {}

    public static void main(String[] arguments) throws IOException {
      try (SparkEngine spark =
          LocalSpark.start(
              "local-cluster[2,1,1024]",
              "spark.driver.host",
              "127.0.0.1",
              "spark.ui.enabled",
              "false",
              "spark.master.rest.enabled",
              "false",
              "spark.cores.max",
              "2",
              "spark.executor.memory",
              "600m",
              "spark.executor.extraJavaOptions",
              "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Ddeath=" + arguments[0] + ".death",
              "spark.executor.extraClassPath",
              System.getProperty("java.class.path"))) {
        Files.writeString(
            Path.of(arguments[0]),
            rounds(spark, true) + RowFit.on(spark, line -> killAfterGram(spark, line)));
      }
    }
  }

  /** The executor takes its shards, their tiles and its files of the shuffle with it. */
  private static void killAfterGram(Engine engine, Progress line) {
    if (line.phase().equals("gram")) {
      engine.map(
          "kill",
          2 * COUNT,
          task -> {
            if (SparkEnv.get().executorId().equals("1")) {
              die(".rows");
            }
            return true;
          });
    }
  }

  private static String rounds(Engine engine, boolean kill) {
    double[] vector = new double[ROWS];
    Arrays.fill(vector, 1);
    try (Partitions partitions = shuffledColumns(engine)) {
      for (int round = 0; round < 6; round++) {
        try (Shared<double[]> shared = partitions.share(vector)) {
          vector = partitions.run("round", step(shared, kill && round == 3)).sums().get(0);
        }
      }
    }
    return Arrays.toString(vector);
  }

  private static Partitions shuffledColumns(Engine engine) {
    Spread<ColumnSource> columns = engine.spread("columns", COUNT, new RandomColumns(ROWS, 1, 1));
    try (Partitions first = engine.partitions(columns, ROWS)) {
      return first.redistribute(
          "rotate",
          ROWS,
          (index, source) ->
              List.of(new Spread.Piece((index + 1) % COUNT, source.whole())).iterator());
    }
  }

  private static Step<Reply.None> step(Shared<double[]> vector, boolean fatal) {
    return (partition, state) -> {
      if (fatal && SparkEnv.get().executorId().equals("0")) {
        die("");
      }
      ColumnBlock block = partition.columns().whole();
      double[] x = Arrays.copyOf(state.x(), 1);
      x[0] += Math.sin(block.dot(0, vector.get()));
      double[] product = new double[ROWS];
      block.addProduct(x, product);
      return new Step.Outcome<>(
          new PartitionState(block.ids(), x), Reply.NONE, RowVector.of(product));
    };
  }

  private static void die(String mark) {
    try {
      Files.createFile(Path.of(System.getProperty("death") + mark));
    } catch (IOException failure) {
      throw new IllegalStateException(failure);
    }
    Runtime.getRuntime().halt(137);
  }
}

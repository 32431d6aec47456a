package dev.lariat.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** A cluster that {@code deploy/local-cluster} started. */
final class Cluster implements AutoCloseable {
  /** These JVMs live for seconds, too short for the optimising compiler to pay. */
  static final String BRIEF_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  static final List<String> WORKERS = List.of("worker-1", "worker-2");

  private final Path folder;
  private final Map<String, String> exports = new HashMap<>();

  /** Gives all tests one cluster on Spark 4, and stops it after the last. */
  static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Cluster.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Cluster.class, key -> new Cluster("4"));
    }
  }

  Cluster(String sparkVersion) {
    folder = Command.TARGET.resolve("cluster-" + sparkVersion);
    try {
      script("stop").succeed();
      String lines = script("start", "--spark", sparkVersion).succeed().out();
      for (String name : List.of("SPARK_HOME", "LARIAT_JAR", "LARIAT_MASTER", "LARIAT_HDFS")) {
        exports.put(
            name, Command.of("bash", "-c", lines + "printf %s \"$" + name + "\"").succeed().out());
      }
      writeInParts(sample(), Files.readAllLines(Sample.DATA));
    } catch (Exception failure) {
      throw new IllegalStateException("the cluster did not start", failure);
    }
  }

  Command script(Object... words) {
    return Command.of(Command.ROOT.resolve("deploy/local-cluster"))
        .with(words)
        .env("LARIAT_CLUSTER_DIR", folder);
  }

  Map<String, String> exports() {
    return exports;
  }

  Path folder() {
    return folder;
  }

  /** The sample, as a folder on HDFS. */
  String sample() {
    return exports.get("LARIAT_HDFS") + "/sample";
  }

  String newFolder() {
    return exports.get("LARIAT_HDFS") + "/" + UUID.randomUUID();
  }

  /** The options of spark-submit that every test uses. */
  static List<String> briefJvms() {
    return settings(
        "spark.driver.extraJavaOptions=" + BRIEF_JVM,
        "spark.executor.extraJavaOptions=" + BRIEF_JVM,
        "spark.ui.enabled=false");
  }

  static List<String> settings(String... settings) {
    List<String> words = new ArrayList<>();
    for (String setting : settings) {
      words.addAll(List.of("--conf", setting));
    }
    return words;
  }

  /** Plain spark-submit with two executors, up to the jar. */
  Command submit(Object... options) {
    return Command.of(
            exports.get("SPARK_HOME") + "/bin/spark-submit",
            "--master",
            exports.get("LARIAT_MASTER"))
        .with(briefJvms(), settings("spark.executor.cores=1", "spark.cores.max=2"))
        .with(options)
        .with(exports.get("LARIAT_JAR"));
  }

  /** The standard error of a driver that failed in cluster mode. */
  String failedDriversLog(Command.Result submitted) throws IOException {
    Matcher failed = Pattern.compile("State of driver (\\S+) is FAILED").matcher(submitted.err());
    assertThat(failed.find()).as(submitted.err()).isTrue();
    return Files.readString(
        WORKERS.stream()
            .map(worker -> folder.resolve(worker + "/" + failed.group(1) + "/stderr"))
            .filter(Files::exists)
            .findAny()
            .orElseThrow());
  }

  /** The executors and drivers that a worker is running. */
  List<ProcessHandle> children(String worker) throws IOException {
    String pid = Files.readString(folder.resolve(worker + ".pid")).strip().split(" ", 2)[0];
    // The launcher that built the worker's command has ended, but is never reaped.
    return ProcessHandle.of(Long.parseLong(pid))
        .orElseThrow()
        .children()
        .filter(child -> child.info().command().isPresent())
        .toList();
  }

  /** Fails unless all executors and drivers end by themselves. */
  void awaitIdle() throws Exception {
    for (String worker : WORKERS) {
      for (ProcessHandle child : children(worker)) {
        child.onExit().get(5, TimeUnit.MINUTES);
      }
    }
  }

  DistributedFileSystem hdfs() throws IOException {
    return (DistributedFileSystem)
        FileSystem.get(URI.create(exports.get("LARIAT_HDFS")), new Configuration());
  }

  static org.apache.hadoop.fs.Path path(String path) {
    return new org.apache.hadoop.fs.Path(path);
  }

  void write(String file, List<String> lines) throws IOException {
    try (OutputStream out = hdfs().create(path(file), (short) 1)) {
      for (String line : lines) {
        out.write((line + "\n").getBytes(UTF_8));
      }
    }
  }

  /** Writes a folder as a Spark job leaves it, with files that are no data. */
  void writeInParts(String folder, List<String> lines) throws IOException {
    write(folder + "/part-0", lines.subList(0, lines.size() / 2));
    write(folder + "/part-1", lines.subList(lines.size() / 2, lines.size()));
    write(folder + "/.notes", List.of("not data"));
    write(folder + "/_SUCCESS", List.of("not data either"));
  }

  List<String> names(String folder) throws IOException {
    return Arrays.stream(hdfs().listStatus(path(folder)))
        .map(file -> file.getPath().getName())
        .toList();
  }

  @Override
  public void close() throws IOException {
    try {
      script("stop").succeed();
    } catch (Exception failure) {
      throw new IOException("the cluster did not stop", failure);
    }
  }
}

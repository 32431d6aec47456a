package dev.lariat.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Running;
import dev.lariat.deploy.Sample.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@OnCluster
class NightlyFaultsIT {
  private static final String DAY = "2025-03-01";
  private static final String STOPPING = "Stopping after this round";

  @TempDir Path temp;

  @ParameterizedTest
  @ValueSource(strings = {"client", "cluster"})
  void sigtermToTheWholeGroupHoweverOftenLeavesACheckpointAndNoApplication(
      String mode, Cluster cluster) throws Exception {
    String folder = cluster.newFolder();
    cluster.writeInParts(folder + "/data/" + DAY, Files.readAllLines(Sample.DATA));
    Gate gate = Gate.at(temp, 25);
    Command nightly =
        nightly(cluster, Command.of("setsid"), folder + "/data", folder + "/models")
            .with("--ready-file", "", "--deploy-mode", mode, "--executors", "1")
            .with(FaultPlugin.options(temp), "--", Sample.FIT, "--checkpoint-seconds", "3600");

    try (Running job = nightly.start()) {
      gate.await(job, 1);
      Command signal = Command.of("kill", "-TERM", "--", "-" + job.process().pid());
      signal.succeed();
      job.await(STOPPING, () -> (job.read("err") + driverLogs(cluster)).contains(STOPPING));
      signal.succeed();
      gate.open();
      job.finish().expect(143);
    }

    assertThat(cluster.names(folder + "/models/_checkpoints/" + DAY))
        .anyMatch(name -> !name.startsWith("."));
    assertThat(cluster.names(folder + "/models")).doesNotContain(DAY);
    assertThat(cluster.names(folder + "/models/_staging")).isEmpty();
    cluster.awaitIdle();
  }

  @Test
  void lateDataInABucketIsReadWithSparksHadoopSettingsAndNothingIsWrittenThere(Cluster cluster)
      throws Exception {
    List<String> lines = Files.readAllLines(Sample.DATA);
    String jars = cluster.script("jars", "s3a").succeed().out().strip();
    try (MockBucket bucket = new MockBucket()) {
      bucket.put("data/" + DAY + "/part-0", lines.subList(0, 100));
      bucket.put("data/" + DAY + "/part-1", lines.subList(100, lines.size()));
      Command nightly =
          nightly(cluster, Command.of(), "s3a://bucket/data", temp.toString())
              .with("--wait", "1h", "--master", "local[2]", "--driver-class-path", jars)
              .with(bucket.options(), "--", Sample.FIT)
              .env("AWS_EC2_METADATA_DISABLED", true);

      try (Running job = nightly.start()) {
        job.await("the wait", () -> job.read("err").contains("waiting up to 1h"));
        bucket.put("data/" + DAY + "/_SUCCESS", List.of());
        job.finish().expect(0);
      }

      Model.read(temp.resolve(DAY)).assertSameBytesAs(Sample.expected());
      assertThat(bucket.methods()).containsOnly("GET", "HEAD");
    }
  }

  private static Command nightly(Cluster cluster, Command start, String input, String models) {
    return start
        .with(Command.ROOT.resolve("deploy/nightly"), "--date", DAY)
        .with("--input", input, "--models", models, "--rows", "8000", "--entries", "1e5")
        .with("--executor-cores", "1", Cluster.briefJvms())
        .env(cluster.exports())
        .env("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
  }

  /** The standard error of the drivers that the workers have started. */
  private static String driverLogs(Cluster cluster) throws IOException {
    StringBuilder logs = new StringBuilder();
    for (String worker : Cluster.WORKERS) {
      try (Stream<Path> folders = Files.list(cluster.folder().resolve(worker))) {
        for (Path folder : folders.toList()) {
          Path log = folder.resolve("stderr");
          if (folder.getFileName().toString().startsWith("driver-") && Files.exists(log)) {
            logs.append(new String(Files.readAllBytes(log), UTF_8));
          }
        }
      }
    }
    return logs.toString();
  }
}

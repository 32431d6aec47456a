package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Result;
import dev.lariat.deploy.Command.Running;
import dev.lariat.deploy.Sample.Model;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same jar on Spark 3.5 and Scala 2.12. */
@Tag("cluster")
class Spark35IT {
  @Test
  void theJarGivesTheBytesOfThreadsInBothModesAndTheClusterStopsWhole(@TempDir Path temp)
      throws Exception {
    List<ProcessHandle> daemons = new ArrayList<>();
    try (Cluster cluster = new Cluster("3.5")) {
      for (String line : cluster.script("status").succeed().out().lines().toList()) {
        daemons.add(
            ProcessHandle.of(Long.parseLong(line.replaceAll(".*: process (\\d+),.*", "$1")))
                .orElseThrow());
      }
      Events events = new Events(temp);
      Gate gate = Gate.at(temp, 20);
      String client = cluster.newFolder();
      try (Running fit =
          cluster
              .submit(events.options(), FaultPlugin.options(temp))
              .with("fit", cluster.sample(), Sample.FIT, "--output", client)
              .start()) {
        gate.kill(fit, 1);
        fit.finish().expect(0);
      }
      assertThat(events.values("LogStart", "/Spark Version"))
          .singleElement()
          .asString()
          .startsWith("3.5.");
      Model.read(client).assertSameBytesAs(Sample.expected());

      // The one-node finish calls the older netlib of this Spark.
      List<String> gathered = List.of("--lambda-ratio", "0.01", "--partitions", "4");
      String remote = cluster.newFolder();
      Result refused =
          cluster
              .submit("--deploy-mode", "cluster")
              .with("fit", cluster.sample(), gathered, "--output", remote)
              .run();
      // This Spark cannot start in a driver without --add-opens, and the message names them.
      String log = cluster.failedDriversLog(refused);
      Matcher advice = Pattern.compile("--driver-java-options '([^']+)'").matcher(log);
      assertThat(advice.find()).as(log).isTrue();
      Result result =
          cluster
              .submit("--deploy-mode", "cluster", "--driver-java-options", advice.group(1))
              .with("fit", cluster.sample(), gathered, "--output", remote)
              .succeed();
      assertThat(result.err()).containsPattern("State of driver \\S+ is FINISHED");
      Model.read(remote).assertSameOptimumAs(Sample.expected(gathered));

      TableChecks.runNotebookAndReadDelta(cluster);
    }
    assertThat(daemons).hasSize(5);
    for (ProcessHandle daemon : daemons) {
      // A process that has ended has no command, even before its parent has reaped it.
      assertThat(daemon.info().command()).isEmpty();
    }
  }
}

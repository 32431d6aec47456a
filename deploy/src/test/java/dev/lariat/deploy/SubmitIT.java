package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Result;
import dev.lariat.deploy.Sample.Model;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The application jar under spark-submit, on Spark 4. */
@OnCluster
class SubmitIT {
  @TempDir Path temp;

  @Test
  void clientModeGivesTheBytesOfThreadsAndKeepsTheUsersSettings(Cluster cluster) throws Exception {
    String output = cluster.newFolder();
    String names = cluster.newFolder() + "/words.csv";
    Path localNames = Sample.DATA.resolveSibling("words.csv");
    cluster.script("dfs", "-mkdir", Cluster.path(names).getParent()).succeed();
    cluster.script("dfs", "-put", localNames, names).succeed();
    Events events = new Events(temp);
    String serializer = "org.apache.spark.serializer.JavaSerializer";

    cluster
        .submit(events.options(), "--name", "mine", "--conf", "spark.serializer=" + serializer)
        .with("fit", cluster.sample(), Sample.FIT, "--feature-names", names, "--output", output)
        .succeed();

    List<String> named = new ArrayList<>(Sample.FIT);
    named.addAll(List.of("--feature-names", localNames.toString()));
    Model.read(output).assertSameBytesAs(Sample.expected(named));
    assertThat(events.values("ApplicationStart", "/App Name")).containsExactly("mine");
    assertThat(events.values("EnvironmentUpdate", "/Spark Properties/spark.serializer"))
        .containsOnly(serializer);
    assertThat(events.values("JobStart", "/Properties/spark.job.description"))
        .isNotEmpty()
        .allSatisfy(
            name -> assertThat(name).containsPattern("[a-z]{3}").doesNotContain(".java", "$"));
    assertThat(events.values("TaskEnd", "/Task Info/Executor ID")).contains("0", "1");
    List<String> trace = Sample.text(output + "/trace.csv").lines().toList();
    List<String> header = List.of(trace.get(0).split(",", -1));
    for (String column : List.of("bytesSent", "bytesReceived", "slowestSeconds", "driverSeconds")) {
      assertThat(trace.stream().skip(1).map(line -> line.split(",", -1)[header.indexOf(column)]))
          .as(column)
          .anyMatch(cell -> Double.parseDouble(cell) > 0);
    }
  }

  @Test
  void theLauncherPredictsOnTheExecutorsAsOnThreads(Cluster cluster) throws Exception {
    String model = cluster.newFolder();
    String output = cluster.newFolder() + "/predictions.csv";
    cluster.hdfs().copyFromLocalFile(Cluster.path(Sample.expected().folder()), Cluster.path(model));
    Path expected = temp.resolve("expected.csv");
    Command.lariat(
            "predict", Sample.DATA, "--model", Sample.expected().folder(), "--output", expected)
        .succeed();
    Events events = new Events(temp);
    List<String> properties =
        events.options().stream()
            .filter(word -> word.contains("="))
            .map(word -> "-D" + word)
            .toList();

    Command.lariat("predict", cluster.sample(), "--model", model, "--output", output)
        .with("--master", cluster.exports().get("LARIAT_MASTER"))
        .env("LARIAT_JAVA_OPTS", Cluster.BRIEF_JVM + " " + String.join(" ", properties))
        .succeed();

    assertThat(Sample.text(output))
        .isEqualTo(Files.readString(expected))
        .hasLineCount(Files.readAllLines(Sample.DATA).size() + 1);
    assertThat(events.values("TaskEnd", "/Task Info/Executor ID"))
        .isNotEmpty()
        .doesNotContain("driver");
  }

  @Test
  void clusterModeGivesTheBytesOfThreads(Cluster cluster) throws Exception {
    String output = cluster.newFolder();

    Result result =
        Command.of(Command.ROOT.resolve("deploy/submit"), "--rows", "8000", "--entries", "1e5")
            .with("--executor-cores", "1", "--deploy-mode", "cluster", Cluster.briefJvms(), "--")
            .with("fit", cluster.sample(), Sample.FIT, "--output", output)
            .env(cluster.exports())
            .succeed();

    assertThat(result.err()).containsPattern("State of driver \\S+ is FINISHED");
    Model.read(output).assertSameBytesAs(Sample.expected());
  }

  @Test
  void clusterModeNeedsNoJavaOptionsUnderPlainSparkSubmit(Cluster cluster) throws Exception {
    String output = cluster.newFolder();

    cluster
        .submit("--deploy-mode", "cluster")
        .with("fit", cluster.sample(), Sample.FIT, "--output", output)
        .succeed();

    Model.read(output).assertSameBytesAs(Sample.expected());
  }

  @Test
  void aRunningSessionServesTablesAndTwoFitsAtOnceAndKeepsNoBlock(Cluster cluster)
      throws Exception {
    TableChecks.runNotebook(cluster, List.of());
  }

  @Test
  void badInputFailsTheDriverInClusterMode(Cluster cluster) throws Exception {
    String folder = cluster.newFolder();
    cluster.write(folder + "/bad.svm", List.of("+1 1:1", "-1 2:one"));

    Result result =
        cluster
            .submit("--deploy-mode", "cluster")
            .with("fit", folder + "/bad.svm", Sample.FIT, "--output", folder + "/model")
            .run();

    assertThat(cluster.failedDriversLog(result)).containsPattern("lariat: .*bad\\.svm.*2.*one");
    assertThat(cluster.names(folder)).containsExactly("bad.svm");
  }
}

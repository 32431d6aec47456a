package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Result;
import dev.lariat.deploy.Sample.Model;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop's minicluster runs in this JVM; the driver and the executors are its containers. */
@OnCluster
class YarnIT {
  @Test
  void anApplicationOnYarnSucceedsWithItsFitAndFailsWithIt(Cluster cluster, @TempDir Path temp)
      throws Exception {
    try (MiniYARNCluster yarn = new MiniYARNCluster("yarn", 1, 1, 1)) {
      yarn.init(configuration(cluster));
      yarn.start();
      try (Writer out = Files.newBufferedWriter(temp.resolve("yarn-site.xml"))) {
        yarn.getConfig().writeXml(out);
      }
      String output = cluster.newFolder();

      Result good = fit(cluster, temp, output).succeed();
      assertThat(good.err()).contains("final status: SUCCEEDED");
      Model.read(output).assertSameBytesAs(Sample.expected());

      // YARN tries twice. Doing the work again would find the output there, and end with 2.
      String unfinished = cluster.newFolder();
      Result failed = fit(cluster, temp, unfinished).with("--max-rounds", "2").run().expect(1);
      assertThat(failed.err())
          .contains("final status: FAILED", "status 4")
          .doesNotContain("status 2");
      assertThat(Model.read(unfinished).json().get("converged").asBoolean()).isFalse();
      assertThat(yarn.getResourceManager().getRMContext().getRMApps().values())
          .extracting(application -> application.getAppAttempts().size())
          .containsExactlyInAnyOrder(1, 2);
    }
  }

  private static YarnConfiguration configuration(Cluster cluster) {
    YarnConfiguration configuration = new YarnConfiguration();
    configuration.set("fs.defaultFS", cluster.exports().get("LARIAT_HDFS"));
    for (String host : List.of(YarnConfiguration.RM_BIND_HOST, YarnConfiguration.NM_BIND_HOST)) {
      configuration.set(host, "127.0.0.1");
    }
    configuration.setInt(YarnConfiguration.NM_MAX_PER_DISK_UTILIZATION_PERCENTAGE, 100);
    configuration.setInt(YarnConfiguration.YARN_MINICLUSTER_NM_PMEM_MB, 8192);
    configuration.setInt(YarnConfiguration.RM_NM_HEARTBEAT_INTERVAL_MS, 200);
    configuration.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    configuration.set("yarn.scheduler.capacity.root.queues", "default");
    configuration.setInt("yarn.scheduler.capacity.root.default.capacity", 100);
    return configuration;
  }

  private static Command fit(Cluster cluster, Path configuration, String output) {
    return Command.of(Command.ROOT.resolve("deploy/submit"), "--rows", "8000", "--entries", "1e5")
        .with(
            "--executor-cores",
            "1",
            "--master",
            "yarn",
            "--deploy-mode",
            "cluster",
            Cluster.briefJvms())
        .with(
            Cluster.settings(
                "spark.yarn.jars=local:" + cluster.exports().get("SPARK_HOME") + "/jars/*",
                "spark.yarn.stagingDir=" + cluster.newFolder(),
                "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
                "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
                "spark.yarn.appMasterEnv.JAVA_HOME=" + System.getProperty("java.home"),
                "spark.executorEnv.JAVA_HOME=" + System.getProperty("java.home")))
        .with("--", "fit", cluster.sample(), Sample.FIT, "--output", output)
        .env(cluster.exports())
        .env("YARN_CONF_DIR", configuration);
  }
}

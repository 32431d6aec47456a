package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.engine.ClusterPlan;
import java.net.URI;
import org.apache.spark.SparkConf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllocationTest {
  private static final long LARGE = 100L << 23;

  @ParameterizedTest
  @CsvSource({
    "yarn, '', 2, 2",
    "yarn, executor.instances=5 executor.cores=4 default.parallelism=1000, 20, 20",
    "k8s://host, executor.instances=3 executor.cores=5 task.cpus=2, 6, 6",
    "spark://host:7077, cores.max=12 executor.instances=1, 12, 12",
    "spark://host:7077, '', 8, 100",
    "yarn, dynamicAllocation.enabled=true, 8, 100",
    "yarn, dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=3, 3, 3",
    "yarn, dynamicAllocation.enabled=true dynamicAllocation.minExecutors=5 executor.cores=4, 20, 100",
    "spark://host:7077, dynamicAllocation.enabled=true cores.max=40, 8, 40",
    "'local-cluster[3,2,1024]', '', 6, 6"
  })
  void thePlannedCoresFollowFromTheSettingsAndTheData(
      String master, String settings, int forSmallData, int forLargeData) {
    ClusterPlan cluster = cluster(master, settings, "file:///");
    assertThat(cluster.coresFor(1000)).isEqualTo(forSmallData);
    assertThat(cluster.coresFor(LARGE)).isEqualTo(forLargeData);
  }

  @ParameterizedTest
  @CsvSource({"file:///,", "s3a://bucket,", "hdfs://names:8020, /tmp"})
  void onlyTheClustersOwnFileSystemTakesTemporaryFilesUnasked(String fileSystem, String folder) {
    assertThat(cluster("yarn", "", fileSystem).sharedFolder()).isEqualTo(folder);
  }

  private static ClusterPlan cluster(String master, String settings, String fileSystem) {
    SparkConf conf = new SparkConf(false).setMaster(master);
    for (String setting : settings.split(" ", -1)) {
      int equals = setting.indexOf('=');
      if (equals > 0) {
        conf.set("spark." + setting.substring(0, equals), setting.substring(equals + 1));
      }
    }
    return Allocation.of(conf, 1L << 30, URI.create(fileSystem));
  }
}

package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Result;
import dev.lariat.deploy.Sample.Model;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the executors and their memory bear on loading. The default file system is local. */
@OnCluster
class AllocationIT {
  private static final List<String> FIT = List.of("--lambda-ratio", "0.7");

  @TempDir static Path data;
  private static Model inEightPartitions;

  @TempDir Path temp;

  /** 900,000 entries, about 11 MB in memory, in 15 files. */
  @BeforeAll
  static void writeData() throws Exception {
    Random random = new Random(1);
    for (int part = 0; part < 15; part++) {
      List<String> lines = new ArrayList<>();
      for (int row = 0; row < 200; row++) {
        StringBuilder line = new StringBuilder(Integer.toString(random.nextInt(9)));
        for (int k = 0; k < 300; k++) {
          line.append(" " + (3 * k + 1 + random.nextInt(3)) + ":" + (random.nextInt(1999) - 999));
        }
        lines.add(line.toString());
      }
      Files.write(data.resolve("part-" + part), lines);
    }
    inEightPartitions =
        Sample.onThreads(data, List.of("--lambda-ratio", "0.7", "--partitions", "8"));
  }

  @Test
  void underDynamicAllocationThePartitionsFollowTheSettings(Cluster cluster) throws Exception {
    // No executor is there at the start, and the workers can give only half of the cores.
    List<String> settings =
        Cluster.settings(
            "spark.dynamicAllocation.enabled=true",
            "spark.dynamicAllocation.shuffleTracking.enabled=true",
            "spark.executor.cores=2",
            "spark.cores.max=8",
            "spark.default.parallelism=1000");

    cluster.submit(settings).with("fit", data, FIT, "--output", temp.resolve("model")).succeed();

    Model model = Model.read(temp.resolve("model"));
    assertThat(model.json().findValue("partitions").asInt()).isEqualTo(8);
    model.assertSameBytesAs(inEightPartitions);
  }

  @Test
  void dataBeyondTheHeapNeedsNoSharedFolder(Cluster cluster) throws Exception {
    Result result = fitInLittleMemory(cluster).succeed();

    assertThat(result.err()).contains("Spark keeps on disk");
    Model.read(temp.resolve("model")).assertSameBytesAs(inEightPartitions);
  }

  /** The settings promise 8 MB an executor, though its JVM has what Spark itself needs. */
  private Command fitInLittleMemory(Cluster cluster) {
    List<String> little =
        Cluster.settings(
            "spark.executor.memory=8m",
            "spark.testing.reservedMemory=0",
            "spark.executorEnv._JAVA_OPTIONS=-Xmx512m");
    return cluster
        .submit(little)
        .with("fit", data, FIT, "--partitions", "8", "--output", temp.resolve("model"));
  }
}

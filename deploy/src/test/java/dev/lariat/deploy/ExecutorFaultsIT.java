package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Running;
import dev.lariat.deploy.Sample.Model;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@OnCluster
class ExecutorFaultsIT {
  @TempDir Path temp;

  @Test
  void retriedAndSpeculativeTasksChangeNoByte(Cluster cluster) throws Exception {
    Files.createFile(temp.resolve("fail"));
    Files.createFile(temp.resolve("straggle"));
    Events events = new Events(temp);
    String output = cluster.newFolder();
    List<String> speculation =
        Cluster.settings(
            "spark.speculation=true",
            "spark.speculation.quantile=0.25",
            "spark.speculation.multiplier=1.5",
            "spark.speculation.efficiency.enabled=false",
            "spark.locality.wait=100ms");

    cluster
        .submit(events.options(), FaultPlugin.options(temp), speculation)
        .with("fit", cluster.sample(), Sample.FIT, "--output", output)
        .succeed();

    Model.read(output).assertSameBytesAs(Sample.expected());
    assertThat(events.values("TaskEnd", "/Task End Reason/Description"))
        .filteredOn(reason -> reason.contains("injected fault"))
        .hasSizeGreaterThan(5);
    assertThat(events.values("TaskEnd", "/Task Info/Speculative")).contains("true");
  }

  @Test
  void killingOneExecutorAndLaterAllChangesNoByte(Cluster cluster) throws Exception {
    Gate one = Gate.at(temp, 15);
    Gate all = Gate.at(temp, 40);
    Events events = new Events(temp);
    String output = cluster.newFolder();

    try (Running fit =
        cluster
            .submit(events.options(), FaultPlugin.options(temp))
            .with("fit", cluster.sample(), Sample.FIT, "--output", output)
            .start()) {
      one.kill(fit, 1);
      all.kill(fit, 2);
      fit.finish().expect(0);
    }

    Model.read(output).assertSameBytesAs(Sample.expected());
    assertThat(events.values("ExecutorRemoved", "/Executor ID")).hasSizeGreaterThanOrEqualTo(3);
  }

  @Test
  void aLostHostCostsOneRoundAndDecommissioningChangesNoByte(Cluster cluster) throws Exception {
    Gate loss = Gate.at(temp, 15);
    Gate decommission = Gate.at(temp, 25);
    List<String> options = Sample.FIT.stream().map(word -> word.equals("4") ? "8" : word).toList();
    String output = cluster.newFolder();
    List<String> twoOnEachHost =
        Cluster.settings(
            "spark.cores.max=4",
            "spark.executor.memory=512m",
            "spark.scheduler.maxRegisteredResourcesWaitingTime=5m",
            "spark.decommission.enabled=true",
            "spark.storage.decommission.enabled=true");
    cluster.awaitIdle();

    try (Running fit =
        cluster
            .submit(FaultPlugin.options(temp), twoOnEachHost)
            .with("fit", cluster.sample(), options, "--output", output)
            .start()) {
      loss.await(fit, 1);
      List<ProcessHandle> host = cluster.children("worker-1");
      assertThat(host).hasSize(2).allMatch(ProcessHandle::destroyForcibly);
      host.forEach(executor -> executor.onExit().join());
      loss.open();

      long leaving = decommission.await(fit, 1).get(0).pid();
      assertThat(fit.read("err")).doesNotContain("are gone");
      Command.of("kill", "-PWR", leaving).succeed();
      fit.await("the migration", () -> threadNames(leaving).contains("wait-for-blocks"));
      decommission.open();
      fit.finish().expect(0);
    }

    Model.read(output).assertSameBytesAs(Sample.expected(options));
  }

  private static String threadNames(long process) throws Exception {
    Thread.sleep(100);
    return Command.of("ps", "-L", "-o", "comm=", "-p", process).run().out();
  }
}

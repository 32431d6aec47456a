package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The scripts' own decisions, with stand-ins for Java and Maven where those would hide them. */
class ScriptsIT {
  @TempDir Path temp;

  @Test
  void missingOrOldToolsAreNamedPlainly() throws Exception {
    Path launcher = sourceTree();
    assertThat(isolated(launcher).run().expect(1).err())
        .startsWith("lariat: Java is missing")
        .hasLineCount(1);
    tool("java", "echo 'openjdk version \"1.8.0_412\"' >&2");
    assertThat(isolated(launcher).run().expect(1).err())
        .contains("Java 1.8.0_412", "too old")
        .hasLineCount(1);
    tool("java", "echo 'openjdk version \"21\"' >&2");
    assertThat(isolated(launcher).run().expect(1).err())
        .startsWith("lariat: Maven is missing")
        .hasLineCount(1);
    tool("mvn", "echo 'Apache Maven 3.5.4'");
    assertThat(isolated(launcher).run().expect(1).err())
        .contains("Maven 3.5.4 is too old")
        .hasLineCount(1);
    assertThat(isolated(launcher).env("LARIAT_HEAP", "lots").run().expect(2).err())
        .contains("LARIAT_HEAP");
  }

  @Test
  void twoFirstUsesBuildOnceAndOnlyAChangeBuildsAgain() throws Exception {
    Path launcher = sourceTree();
    Path builds = temp.resolve("builds");
    tool("java", "echo 'openjdk version \"21\"'");
    tool(
        "mvn",
        """
        [[ $* != *--version* ]] || exit 0
        cd '%s' && echo built >>builds && sleep 0.5 && [[ ! -e broken ]] || { echo '[ERROR] no good'; exit 1; }
        mkdir -p spark-job/target && touch spark-job/target/{lariat.jar,classpath.txt}
        """
            .formatted(temp));

    try (Running first = isolated(launcher).start();
        Running second = isolated(launcher).start()) {
      assertThat(first.finish().expect(0).err() + second.finish().expect(0).err())
          .startsWith("Building")
          .hasLineCount(1);
    }
    assertThat(isolated(launcher).succeed().err()).isEmpty();
    assertThat(Files.readAllLines(builds)).hasSize(1);

    Files.delete(temp.resolve("core-solver/src/main/Old.java"));
    Files.createFile(temp.resolve("broken"));
    assertThat(isolated(launcher).run().expect(1).err()).contains("no good", "build.log");
    Files.delete(temp.resolve("broken"));
    isolated(launcher).succeed();
    assertThat(Files.readAllLines(builds)).hasSize(3);
  }

  @Test
  void submitSizesFromTheDataAndKeepsTheUsersJavaOptions() throws Exception {
    Path properties =
        Files.writeString(
            temp.resolve("spark.conf"),
            "spark.executor.extraJavaOptions  -Dsite=1\nspark.executor.cores=8\n");

    String command =
        Command.of(
                Command.ROOT.resolve("deploy/submit"),
                "--rows=1e7",
                "--entries",
                "1e11",
                "--dry-run")
            .with(
                "--properties-file",
                properties,
                "--conf",
                "spark.driver.memory=30g",
                "--",
                "fit",
                "in put")
            .env("LARIAT_JAR", "app.jar")
            .succeed()
            .out();

    // 1.6e12 bytes of columns need 187 executors of 8 GB, each with 2^29 + 2.5 * 1.6e12 / 187 +
    // 64e7 * 9 bytes.
    assertThat(command)
        .contains(
            "spark.executor.instances=187 ",
            "spark.cores.max=1496 ",
            "spark.executor.memory=26496m ")
        .contains(
            "spark.executor.extraJavaOptions=-Dsite=1\\ --add-modules=jdk.incubator.vector\\ --add-opens=")
        .containsSubsequence(
            "spark.driver.memory=", "spark.driver.memory=30g", "app.jar fit in\\ put");
  }

  @Test
  void aNightlyDryRunPrintsTheCommandAndOnlyReads() throws Exception {
    Path calls = temp.resolve("calls");
    Files.createDirectory(temp.resolve("bin"));
    tool("dfs", "echo $1 >>'%s'; [[ $1 != -ls ]] || echo /models/2025-01-30".formatted(calls));

    String command =
        Command.of(Command.ROOT.resolve("deploy/nightly"), "--dry-run", "--date", "2025-01-31")
            .with("--input", "/data", "--models", "/models", "--rows", "10", "--entries", "10")
            .with("--", "--lambda", "1")
            .env("LARIAT_JAR", "app.jar")
            .env("LARIAT_DFS", temp.resolve("bin/dfs"))
            .succeed()
            .out();

    assertThat(command)
        .contains("app.jar fit /data/2025-01-31 ", "--warm-start /models/2025-01-30 --lambda 1");
    assertThat(Files.readAllLines(calls)).containsOnly("-test", "-ls");
  }

  @Test
  void submitReadsTheSitesSettingsAsSparkDoesWhenOnlyThePathLeadsToThem() throws Exception {
    Files.createDirectory(temp.resolve("bin"));
    tool("spark-submit", "printf '%s\\0' \"$@\"");
    Path links = Files.createDirectories(temp.resolve("usr/bin"));
    Files.createSymbolicLink(links.resolve("spark-submit"), temp.resolve("bin/spark-submit"));
    Files.writeString(
        Files.createDirectory(temp.resolve("conf")).resolve("spark-defaults.conf"),
        """
          spark.executor.cores 8 \s
        spark.executor.instances:3\r
        spark.driver.extraJavaOptions -Da=b\\:c \\
            -Dd=\\u00e9\\\\e
        # spark.executor.cores 1
        spark.dynamicAllocation.enabled = true\
        """);

    String[] words =
        Command.of(Command.ROOT.resolve("deploy/submit"), "--rows=10", "--entries=10", "--", "fit")
            .env("PATH", links + ":" + System.getenv("PATH"))
            .succeed()
            .out()
            .split("\0", -1);

    assertThat(words)
        .contains("spark.cores.max=24")
        .doesNotContain("spark.dynamicAllocation.enabled=false")
        .anyMatch(word -> word.startsWith("spark.driver.extraJavaOptions=-Da=b:c -Dd=é\\e --add"));
  }

  @Test
  void aNightlyQueryGetsItsDateAsAParameter() throws Exception {
    Command nightly =
        Command.of(Command.ROOT.resolve("deploy/nightly"), "--dry-run", "--models", "/models")
            .with("--sql", "day=:date", "--rows", "10", "--entries", "10")
            .env("LARIAT_JAR", "app.jar")
            .env("LARIAT_DFS", "true");

    assertThat(nightly.with("--date", "2025-01-31", "--", "--lambda", "1").succeed().out())
        .contains("app.jar fit --sql day=:date --sql-parameter date=2025-01-31 --output");
  }

  private Path sourceTree() throws Exception {
    Files.createDirectories(temp.resolve("deploy"));
    Files.createFile(
        Files.createDirectories(temp.resolve("core-solver/src/main")).resolve("Old.java"));
    Command.of("cp", "-R", Command.ROOT.resolve("deploy/shell"), temp.resolve("deploy")).succeed();
    Command.of("cp", Command.ROOT.resolve("lariat"), temp).succeed();
    // A PATH that has these tools and no others.
    String wrap =
        """
        for tool; do
          found=$(command -v $tool) || continue
          printf '#!/bin/sh\\nexec %q "$@"\\n' "$found" >$tool && chmod +x $tool
        done
        """;
    Command.of("bash", "-c", wrap, "bash")
        .with(
            "bash",
            "cksum",
            "find",
            "flock",
            "grep",
            "mkdir",
            "mktemp",
            "mv",
            "perl",
            "readlink",
            "rm",
            "sleep",
            "touch")
        .in(Files.createDirectory(temp.resolve("bin")))
        .succeed();
    return temp.resolve("lariat");
  }

  private void tool(String name, String script) throws IOException {
    Path file =
        Files.writeString(temp.resolve("bin").resolve(name), "#!/usr/bin/env bash\n" + script);
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private Command isolated(Path launcher) {
    return Command.of(launcher, "--version").env("PATH", temp.resolve("bin")).env("JAVA_HOME", "");
  }
}

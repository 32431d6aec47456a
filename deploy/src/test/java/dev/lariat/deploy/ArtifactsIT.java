package dev.lariat.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.deploy.Command.Result;
import dev.lariat.deploy.Sample.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code mvn package} builds, used as a stranger would use it. */
class ArtifactsIT {
  private static final String VERSION = System.getProperty("lariat.version");

  @TempDir Path temp;

  @Test
  void theReleaseArchiveFitsFromAnyFolderThroughASymlinkInAnAsciiLocale() throws Exception {
    Path home = Files.createDirectory(temp.resolve("my programs"));
    Path work = Files.createDirectory(temp.resolve("données"));
    Command.of("tar", "-xzf", Command.TARGET.resolve("lariat-" + VERSION + ".tar.gz"))
        .in(home)
        .succeed();
    try (Stream<Path> files = Files.walk(home)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .noneMatch(name -> name.endsWith(".java") || name.equals("pom.xml"));
    }
    requireLivingLinks(home.resolve("lariat-" + VERSION));
    Path link =
        Files.createSymbolicLink(
            temp.resolve("lariat"), Path.of("my programs", "lariat-" + VERSION, "lariat"));
    Files.copy(Sample.DATA, work.resolve("größe.svm"));

    for (List<String> engine : List.of(List.<String>of(), List.of("--master", "local[2]"))) {
      Result result =
          Command.of(link, "fit", "größe.svm", Sample.FIT, engine, "--output", "模型", "--overwrite")
              .in(work)
              .env("LC_ALL", "C")
              .env("LARIAT_HEAP", "768m")
              .env("XDG_CACHE_HOME", temp.resolve("cache"))
              .succeed();
      assertThat(result.out()).contains("模型");
      assertThat(result.err()).doesNotContain("WARN", "INFO", "Building");
      Model.read(work.resolve("模型")).assertSameBytesAs(Sample.expected());
    }
  }

  @Test
  void theApplicationJarHoldsNoClassThatSparkCouldBringToo() throws Exception {
    try (ZipFile jar = new ZipFile(Command.ROOT.resolve("spark-job/target/lariat.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .contains("dev/lariat/cli/Main.class")
          .allMatch(
              name -> name.matches("(META-INF/versions/\\d+/)?(dev/lariat|ch/randelshofer)/.*"));
    }
  }

  @Test
  void aRunOnThreadsLoadsNothingOfSparkOrHadoop() throws Exception {
    Path log = temp.resolve("classes.log");
    Command.lariat("fit", Sample.DATA, "--lambda-ratio", "0.01", "--output", temp.resolve("model"))
        .env("LARIAT_JAVA_OPTS", "-Xlog:class+load:file=" + log)
        .succeed();
    assertThat(Files.readAllLines(log))
        .anyMatch(line -> line.contains(" dev.lariat.cli.Main "))
        .anyMatch(line -> line.contains(" jdk.incubator.vector.DoubleVector "))
        .anyMatch(
            line ->
                line.contains(
                    " dev.lariat.solve.workingset.quadratic.FaceStep source: shared objects file"))
        .noneMatch(line -> line.matches(".* (org\\.apache\\.(spark|hadoop)|scala)\\..*"));
  }

  @Test
  void scatteredGroupsAreFittedOnColumnsThatOutgrowTheHeap() throws Exception {
    Path recipe = temp.resolve("wide");
    Path groups = Files.writeString(temp.resolve("groups.csv"), "feature,group\n1,a\n2,b\n3,a\n");
    String size = "--rows 1000 --columns 1e7 --column-entries 10 --support 10 --format recipe";
    Command.lariat("generate", "lasso", List.of(size.split(" ", -1)), "--output", recipe).succeed();
    Path model = temp.resolve("model");
    Command.lariat(
            "fit",
            recipe.resolve("data"),
            "--lambda",
            "0.01",
            "--groups",
            groups,
            "--output",
            model)
        .env("LARIAT_HEAP", "256m")
        .succeed();
    assertThat(model.resolve("coefficients.csv")).exists();
  }

  /** The project gets a repository of its own, filled from this build's and then from Central. */
  @Test
  void coreSolverWorksAsTheOnlyDependencyOfAnotherProject() throws Exception {
    Path repository = temp.resolve("repository");
    install(repository, "lariat-parent", "pom", Command.ROOT.resolve("pom.xml"));
    install(repository, "core-solver", "pom", Command.ROOT.resolve("core-solver/pom.xml"));
    install(
        repository,
        "core-solver",
        "jar",
        Command.ROOT.resolve("core-solver/target/core-solver-" + VERSION + ".jar"));
    Command.of("cp", "-R", Command.ROOT.resolve("deploy/src/test/consumer"), temp).succeed();
    Path project = temp.resolve("consumer");

    Command.of("mvn", "--batch-mode", "--quiet", "compile", "dependency:build-classpath")
        .with("-Dmaven.repo.local=" + repository, "-Dlariat.version=" + VERSION)
        .with("-Dnearby=" + Path.of(System.getProperty("lariat.repository")).toUri())
        .with("-Dmdep.outputFile=classpath.txt")
        .env("MAVEN_OPTS", "-Xmx512m " + Cluster.BRIEF_JVM)
        .in(project)
        .succeed();

    String classPath = Files.readString(project.resolve("classpath.txt"));
    assertThat(classPath)
        .contains(repository + "/dev/lariat")
        .doesNotContain("spark", "hadoop", "junit-jupiter");
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String out =
        Command.of(java, "-Xmx256m", "-cp", "target/classes:" + classPath, "example.Consumer")
            .in(project)
            .succeed()
            .out();
    // The lasso on one column of ones: the mean of the targets, 3, less lambda.
    assertThat(Double.parseDouble(out)).isBetween(2.5 - 1e-5, 2.5 + 1e-5);
  }

  private static void install(Path repository, String artifact, String type, Path file)
      throws IOException {
    Path folder =
        Files.createDirectories(repository.resolve("dev/lariat/" + artifact + "/" + VERSION));
    Files.copy(file, folder.resolve(artifact + "-" + VERSION + "." + type));
  }

  /** The manual's links, and the sample of the README's first command, lead to files. */
  private static void requireLivingLinks(Path release) throws IOException {
    assertThat(release.resolve("notebooks-data/plant-or-animal.svm")).exists();
    try (Stream<Path> files = Files.walk(release)) {
      for (Path page : files.filter(file -> file.toString().endsWith(".md")).toList()) {
        Pattern.compile("]\\(([\\w./-]+)[#)]")
            .matcher(Files.readString(page))
            .results()
            .forEach(
                link -> assertThat(page.resolveSibling(link.group(1))).as("in " + page).exists());
      }
    }
  }
}

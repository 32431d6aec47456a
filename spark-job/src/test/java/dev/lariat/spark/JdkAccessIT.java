package dev.lariat.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A driver in a JVM without {@code --add-opens}. */
class JdkAccessIT {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"JavaSerializer", "KryoSerializer"})
  void localModeIsRefusedWithTheOptionsThatMakeItWork(String serializer) throws Exception {
    List<String> options = new ArrayList<>();
    options.add("-Dspark.serializer=org.apache.spark.serializer." + serializer);
    assertThat(fit(options)).isEqualTo(1);
    assertThat(log()).contains("--driver-java-options").doesNotContain("Exception");
    assertThat(folder.resolve("model")).doesNotExist();

    Pattern.compile("--add-opens=[^ ']+")
        .matcher(log())
        .results()
        .map(MatchResult::group)
        .forEach(options::add);
    assertThat(fit(options)).as(log()).isZero();
    assertOptimum();
  }

  /** ((3 − x)² + (−3 + x)²)/4 + |x| is least at x = 2. */
  private void assertOptimum() throws Exception {
    List<String> lines = Files.readAllLines(folder.resolve("model/coefficients.csv"));
    assertThat(lines).hasSize(2);
    assertThat(Double.parseDouble(lines.get(1).replaceAll(".*,", ""))).isCloseTo(2, within(1e-9));
  }

  private int fit(List<String> options) throws Exception {
    Files.writeString(folder.resolve("rows.svm"), "3 1:1\n-3 1:-1\n");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx600m", "-XX:TieredStopAtLevel=1"));
    command.add("-Dspark.lariat.byReference=false");
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), "dev.lariat.cli.Main"));
    command.addAll(List.of("fit", "rows.svm", "--loss", "squared", "--lambda", "1"));
    command.addAll(List.of("--master", "local[1]", "--output", "model"));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).isTrue();
      return process.exitValue();
    } finally {
      process.destroyForcibly();
    }
  }

  private String log() throws Exception {
    return Files.readString(folder.resolve("log"));
  }
}

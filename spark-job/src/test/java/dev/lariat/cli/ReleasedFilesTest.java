package dev.lariat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the first release wrote, and each version of a stage's model, is still taken. */
final class ReleasedFilesTest {
  @TempDir Path root;

  private void copy(String resource, String name) throws Exception {
    Path from = Path.of(Objects.requireNonNull(getClass().getResource(resource)).toURI());
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, root.resolve(name).resolve(from.relativize(file).toString()));
      }
    }
  }

  /** The release ran these commands with --partitions 2 and a low --max-rounds. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "fit --loss huber --huber-delta 0.5 --lambda 0.01 --method rcdc --sampling lipschitz --restarts 2 --restart-passes 1",
        "path --loss logistic --lambdas 3 --penalty-factors ~/old/factors.csv --lower -1 --no-intercept",
        "cv --loss smoothed-hinge --l1-ratio 0.5 --standardize --lambdas 2 --folds 2 --seed 7"
      })
  void aCheckpointIsContinuedToTheOptimum(String command) throws Exception {
    copy("release", "old");
    Shell shell = new Shell(root);
    String run = command + " ~/old/rows.svm --tolerance 1e-6";
    assertThat(
            shell
                .succeed(run + " -o ~/resumed --checkpoint ~/old/" + command.split(" ", 2)[0])
                .err())
        .contains("Continuing from the checkpoint");
    shell.succeed(run + " -o ~/fresh");
    assertThat(shell.fields("resumed").number("objective"))
        .isCloseTo(shell.fields("fresh").number("objective"), withinPercentage(2e-4));
  }

  /** The file holds x₁ = 2, x₃ = −0.5 and b = 0.25, by position. */
  @Test
  void aStagesPositionsAreTheFeaturesFromOne() throws Exception {
    copy("../ml/regression-model-1", "stage");
    Shell shell = new Shell(root);
    shell.write("row", "0 1:9 2:1 3:9 4:2\n");
    assertThat(shell.succeed("predict ~/row --model ~/stage -o ~/p").err())
        .doesNotContain("warning");
    assertThat(shell.numbers("p", "prediction")).containsExactly(1.25);
    shell.succeed("report ~/stage");
    assertThat(root.resolve("stage/report.html")).content(UTF_8).contains("Converged");
  }

  /** The model was fitted on the three unit vectors, each of its own class. */
  @Test
  void aStagesMultinomialOfVersion2PredictsEachClass() throws Exception {
    copy("../ml/classification-model-2", "stage");
    Shell shell = new Shell(root);
    shell.write("rows", "2 3:1\n0 1:1\n1 2:1\n");
    assertThat(shell.succeed("predict ~/rows --model ~/stage -o ~/p").out())
        .containsPattern("accuracy +1\n");
    assertThat(shell.column("p", "prediction")).containsExactly("2", "0", "1");
    shell.succeed("report ~/stage");
  }
}

package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class CheckpointOptionTest {
  private static final String SLOWLY = " ~/data --partitions 4 --gather-limit 0 ";
  private static final String SAVING = " --checkpoint ~/state --overwrite -o ~/m ";

  @TempDir Path root;
  private Shell shell;

  @BeforeEach
  void writeData() {
    shell = new Shell(root);
    shell.writeRandom("data", 1, score -> score < -1 ? "1" : score < 1 ? "2" : "3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "--method ucdc",
        "--loss logistic --multiclass ovr",
        "--loss smoothed-hinge --l1-ratio 0 --multiclass ovr"
      })
  void aFitContinuesToTheSameOptimumAndThenFreesTheFolder(String options) {
    String fit = "fit" + SLOWLY + "--lambda 0.02 " + options;
    shell.succeed(fit + " -o ~/cold");
    shell.expect(4, fit + SAVING + "--max-rounds 9");
    assertThat(shell.fields("m").has("resumedFromRound")).isFalse();
    shell.succeed(fit + SAVING);
    assertThat(shell.fields("m").count("resumedFromRound")).isGreaterThanOrEqualTo(6);
    assertThat(shell.fields("m").number("objective"))
        .isCloseTo(shell.fields("cold").number("objective"), within(2e-6));
    assertThat(root.resolve("state")).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--loss multinomial", "--loss quantile", "--relax"})
  void aMethodThatStopsEarlyForItsCertificateStillLeavesItsState(String options) {
    String fit = "fit" + SLOWLY + "--lambda 0.02 " + options + SAVING;
    shell.expect(4, fit + "--max-rounds 12");
    shell.expect(4, fit + "--max-rounds 14");
    assertThat(shell.fields("m").count("resumedFromRound")).isBetween(7L, 12L);
  }

  @Test
  void otherSettingsOrOtherDataAreRefusedWithTheReason() {
    shell.expect(4, "fit" + SLOWLY + "--lambda 0.02 --max-rounds 9" + SAVING);
    assertThat(shell.expect(3, "fit" + SLOWLY + "--lambda 0.03" + SAVING).err())
        .contains("lambda was 0.02 and is now 0.03");
    assertThat(shell.expect(3, "fit" + SLOWLY + "--lambda 0.02 --upper 5" + SAVING).err())
        .contains("upper bounds");
    shell.write("data", String.join("\n", shell.lines("data")).replaceFirst(" 7:\\S+", " 7:9"));
    assertThat(shell.expect(3, "fit" + SLOWLY + "--lambda 0.02" + SAVING).err())
        .contains("checksum of the data");
  }

  @Test
  void aPathKeepsTheModelsThatWereDone() {
    String path = "path ~/data --lambdas 10";
    shell.succeed(path + " -o ~/cold");
    shell.expect(4, path + SAVING + "--max-rounds 14");
    int done = shell.column("m/path.csv", "converged").indexOf("false");
    assertThat(done).isPositive();
    assertThat(shell.succeed(path + SAVING).err())
        .doesNotContain("lambda " + done + "/10")
        .contains("lambda " + (done + 1) + "/10");
    assertThat(shell.numbers("m/path.csv", "objective"))
        .containsExactly(shell.numbers("cold/path.csv", "objective"), within(1e-6));
    assertThat(shell.numbers("m/path.csv", "rounds")).isSorted();
    assertThat(shell.coefficients("m/models/00" + done))
        .isEqualTo(shell.coefficients("cold/models/00" + done));
  }

  @Test
  void aCvWhoseOutputFailedIsFinishedWithoutFittingAgain() throws IOException {
    String cv = "cv ~/data --lambdas 5 --folds 3";
    shell.succeed(cv + " -o ~/cold");
    // A file takes the output's place once the folds have begun, so publishing fails.
    Shell.Result failed = shell.runWhile(cv + SAVING, "fold 1/3", () -> shell.write("m", "x"));
    assertThat(failed.status()).isEqualTo(2);
    Files.delete(root.resolve("m"));
    assertThat(shell.succeed(cv + SAVING).err())
        .contains("Taking fold 3")
        .doesNotContain("fold 3/3");
    assertThat(shell.lines("m/cv.csv")).isEqualTo(shell.lines("cold/cv.csv"));
    assertThat(shell.lines("m/coefficients.csv")).isEqualTo(shell.lines("cold/coefficients.csv"));
  }
}

package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class IdleOptionsTest {
  @TempDir Path root;
  private Shell shell;

  @BeforeEach
  void writeInputs() {
    shell = new Shell(root);
    shell.write("line", Shell.LINE);
    shell.write("two", "2 1:1 2:1\n4 1:2\n6 1:3 2:1\n8 1:4\n");
    shell.write("table", "label,x,z\n2,1,0\n4,2,1\n6,3,0\n8,4,1\n");
    shell.write("groups", "feature,group\n1,a\n");
    shell.write("factors", "feature,factor\n1,0\n");
    shell.succeed("fit ~/line --lambda 0.1 -o ~/m");
    shell.succeed("pack ~/line -o ~/store");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "pack ~/line | --partitions 3",
        "pack ~/line | --header no",
        "pack ~/line --master local[1] | --threads 2",
        "generate lasso --rows 9 --columns 9 --column-entries 2 --support 1 | --partitions 3",
        "generate correlated --rows 9 --columns 9 | --partitions 3",
        "predict ~/line --model ~/m | --partitions 3",
        "predict ~/line --model ~/m | --missing zero",
        "fit ~/line --lambda 0.1 | --separator comma",
        "fit ~/store --lambda 0.1 | --missing drop",
        "fit ~/line --lambda 0.1 --groups ~/groups | --l1-ratio 0.5",
        "fit ~/line --lambda 0.1 --method ccd | --gather-limit 1m",
        "fit ~/two --lambda 0.1 --method apcg --partitions 2 | --convexity 0.1",
        "fit ~/two --lambda 0.1 --method apcg --partitions 2 | --no-momentum-restart"
      })
  void anOptionThatChangesNothingIsNamed(String command, String option) {
    assertThat(shell.succeed(command + " -o ~/out --quiet " + option).err())
        .containsOnlyOnce("has no effect")
        .contains("warning: " + option.split(" ", 2)[0] + " has no effect: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pack ~/table --separator comma --header yes --missing drop --threads 1",
        "predict ~/store --model ~/m --partitions 2",
        "fit ~/line --lambda 0.1 --partitions 2 --gather-limit 1m",
        "fit ~/line --lambda 0.1 --groups ~/groups --group-ratio 0.5 --l1-ratio 0.5",
        "fit ~/line --lambda 0.1 --method apcg --partitions 1 --convexity 0.1"
      })
  void anOptionThatCountsIsNot(String command) {
    assertThat(shell.succeed(command + " -o ~/out").err()).doesNotContain("has no effect");
  }

  /**
   * With y = 2x and var(x) = 1.25, the penalty 0.1 |x| leaves 2 − 0.1 / 1.25, and none leaves 2.
   */
  @Test
  void aFactorOfZeroDoesNotFreeAFeatureOfTheGroupLasso() {
    String command = "fit ~/line --lambda 0.1 --groups ~/groups --penalty-factors ~/factors";
    assertThat(shell.succeed(command + " --tolerance 1e-12 -o ~/out").err())
        .contains("--penalty-factors has no effect", "--group-ratio below 1");
    assertThat(shell.coefficients("out").get("1")).isCloseTo(1.92, within(1e-6));
  }

  @Test
  void aStalledMethodIsNotAdvisedToGather() {
    String command = "fit ~/two --lambda 0.1 --method ucdc --regularize 10 -o ~/out";
    assertThat(shell.expect(4, command).err())
        .contains("a smaller --regularize", "--method auto")
        .doesNotContain("--gather-limit");
  }

  @Test
  void predictSaysWhyItLooksForOffsets() {
    shell.succeed("fit ~/table --offsets z --lambda 0.1 -o ~/out");
    shell.write("new", "label,x\n2,1\n");
    assertThat(shell.expect(3, "predict ~/new --model ~/out -o ~/p").err())
        .contains("\"z\"", "The model was fitted with that column as its offsets");
  }
}

package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.app.files.CvFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class PathAndCvCommandTest {
  @TempDir Path root;
  private Shell shell;

  @BeforeEach
  void writeData() {
    shell = new Shell(root);
    shell.write("line", Shell.LINE);
    shell.writeRandom("random", 1, Double::toString);
  }

  @Test
  void aPathHoldsTheKnownModelAtEachLambda() {
    shell.succeed("path ~/line --no-intercept --lambdas 3 --tolerance 1e-12 -o ~/path");
    assertThat(shell.numbers("path/path.csv", "lambda"))
        .containsExactly(new double[] {15, 1.5, 0.15}, within(1e-12));
    assertThat(shell.coefficients("path/models/001")).isEmpty();
    assertThat(shell.coefficients("path/models/003").get("1")).isCloseTo(1.98, within(1e-5));
    assertThat(shell.expect(2, "predict ~/line --model ~/path -o ~/p").err()).contains("--point");
    shell.succeed("predict ~/line --model ~/path --point 2 -o ~/p");
    assertThat(shell.numbers("p", "score")[0]).isCloseTo(1.8, within(1e-5));
  }

  @Test
  void aConstantTargetGivesOneEmptyModel() {
    shell.write("flat", "5 1:1\n5 1:2\n5 1:3\n5 1:4\n");
    shell.succeed("cv ~/flat --folds 2 -o ~/cv");
    assertThat(shell.column("cv/path.csv", "nonzeros")).containsExactly("0");
    assertThat(shell.fields("cv").number("intercept")).isEqualTo(5);
  }

  @Test
  void cvLeavesTheModelThatFitGivesAtTheChosenLambda() {
    shell.succeed("cv ~/random --lambdas 12 --lambda-min-ratio 1e-3 -o ~/cv");
    List<CvFile.Line> lines = shell.model("cv").crossValidation();
    CvFile.Line best = lines.stream().min(Comparator.comparing(CvFile.Line::loss)).orElseThrow();
    assertThat(best.best()).isTrue();
    assertThat(shell.fields("cv").number("lambda")).isEqualTo(best.lambda());
    shell.succeed("fit ~/random -o ~/m --lambda " + best.lambda());
    assertThat(shell.fields("cv").number("objective"))
        .isCloseTo(shell.fields("m").number("objective"), within(1e-5));
    assertThat(shell.numbers("cv/trace.csv", "round")).isSorted().doesNotHaveDuplicates();

    shell.succeed(
        "cv ~/random --lambdas 12 --lambda-min-ratio 1e-3 --choose one-standard-error -o ~/simple");
    CvFile.Line simplest =
        lines.stream()
            .filter(line -> line.loss() <= best.loss() + best.lossError())
            .findFirst()
            .orElseThrow();
    assertThat(shell.fields("simple").number("lambda")).isEqualTo(simplest.lambda());
  }

  @Test
  void aCvOfManyClassesIsReadyForPredictAndReport() {
    shell.write("three", "ant 1:1\nbee 2:1\ncat 3:1\n".repeat(4));
    shell.succeed("cv ~/three --loss logistic --multiclass ovr --folds 2 --lambdas 4 -o ~/cv");
    assertThat(shell.succeed("predict ~/three --model ~/cv -o ~/p").out()).contains("accuracy  1");
    shell.succeed("report ~/cv");
    assertThat(root.resolve("cv/report.html")).content().contains("bee");
  }

  @Test
  void tooFewRowsOfAClassAreRefusedBeforeAnyFit() {
    shell.write("rare", "a 1:1\n".repeat(9) + "b 1:2\n".repeat(2));
    assertThat(shell.expect(3, "cv ~/rare --loss logistic -o ~/cv").err())
        .contains("rare: ", "2")
        .doesNotContain("round ");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder("line", "random", "rare");
  }

  @Test
  void aLimitEndsAPathOrACvEarlyWithStatusFour() {
    shell.expect(4, "path ~/random --max-rounds 12 -o ~/path");
    assertThat(shell.column("path/path.csv", "converged")).startsWith("true").endsWith("false");
    assertThat(shell.fields("path").flag("converged")).isFalse();
    shell.expect(4, "cv ~/random --max-rounds 12 -o ~/cv");
    shell.succeed("predict ~/random --model ~/cv -o ~/p");
  }
}

package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.files.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class FitCommandTest {
  @TempDir Path root;
  private Shell shell;

  @BeforeEach
  void writeData() {
    shell = new Shell(root);
    shell.write("line", Shell.LINE);
    shell.writeRandom("random", 1, Double::toString);
  }

  @Test
  void aFitWritesTheKnownOptimumWithItsSettingsAndALineARound() {
    Shell.Result result = shell.succeed("fit ~/line --lambda-ratio 0.1 --no-intercept -o ~/m");
    JsonObject fields = shell.fields("m");
    assertThat(shell.coefficients("m").get("1")).isCloseTo(1.8, within(1e-3));
    assertThat(shell.lines("m/coefficients.csv").get(0)).isEqualTo("feature,coefficient");
    assertThat(fields.number("lambda")).isCloseTo(1.5, within(1e-12));
    assertThat(fields.number("objective")).isCloseTo(2.85, within(3e-6));
    assertThat(fields.number("relativeGap")).isBetween(0.0, 1e-6);
    assertThat(List.of("rows", "columns", "entries", "nonzeros").stream().map(fields::count))
        .containsExactly(4L, 1L, 4L, 1L);
    assertThat(fields.object("seconds").names()).containsExactly("read", "solve", "total");
    assertThat(fields.object("settings").flag("fitIntercept")).isFalse();
    assertThat(shell.numbers("m/trace.csv", "round"))
        .isEqualTo(LongStream.rangeClosed(1, fields.count("rounds")).asDoubleStream().toArray());
    assertThat(result.err().lines().filter(line -> line.startsWith("round ")))
        .hasSize((int) fields.count("rounds"));
    assertThat(result.out()).startsWith("Converged").contains("feature 1  +1.8");
  }

  @Test
  void atLambdaZeroTheGapIsNull() {
    shell.succeed("fit ~/line --lambda 0 --no-intercept -o ~/m");
    assertThat(shell.lines("m/model.json")).contains("  \"gap\": null,", "  \"converged\": true,");
  }

  @Test
  void aTerminalGetsOneLineThatIsRewrittenAndQuietGetsNone() {
    String err = shell.run("fit ~/random --lambda 0.1 -o ~/m", true).err();
    assertThat(err).contains("\r\033[K", "round ").doesNotContainPattern("round [^\r]*\n");
    assertThat(shell.succeed("fit ~/random --lambda 0.1 -o ~/n --quiet").err()).isEmpty();
  }

  @Test
  void badInputWritesNothingAndLeavesAnEarlierModel() {
    shell.write("bad", "1 1:1\n2 1:x\n");
    assertThat(shell.expect(3, "fit ~/bad --lambda 1 -o ~/a/b").err()).contains("bad, line 2");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder("line", "random", "bad");
    shell.succeed("fit ~/line --lambda 1 -o ~/m");
    List<String> before = shell.lines("m/model.json");
    shell.expect(2, "fit ~/line --lambda 2 -o ~/m");
    shell.expect(3, "fit ~/bad --lambda 2 -o ~/m --overwrite");
    assertThat(shell.lines("m/model.json")).isEqualTo(before);
  }

  @Test
  void overwritingNeverDeletesTheInput() {
    shell.succeed("fit ~/line --lambda 1 -o ~/m");
    shell.write("m/data", Shell.LINE);
    shell.expect(2, "fit ~/m/data --lambda 1 -o ~/m/../m/ --overwrite");
    assertThat(root.resolve("m/data")).exists();
  }

  @Test
  void aFitThatStopsShortWritesItsModelWithATrueGapAndAdvice() {
    String fit = "fit ~/random --lambda 0.01 --partitions 4 --gather-limit 0 -o ";
    shell.succeed(fit + "~/best");
    Shell.Result result = shell.expect(4, fit + "~/m --max-rounds 6");
    JsonObject fields = shell.fields("m");
    assertThat(fields.flag("converged")).isFalse();
    assertThat(fields.count("rounds")).isLessThanOrEqualTo(6);
    assertThat(fields.number("objective") - shell.fields("best").number("objective"))
        .isBetween(1e-6, fields.number("gap"));
    assertThat(result.out()).startsWith("Not converged");
    assertThat(result.err()).contains("--max-rounds", "--warm-start");
  }

  @Test
  void namesStayTextInFilesAndOnTheTerminal() {
    shell.write("names", "feature,name\n1,=cmd\033[2J\n");
    Shell.Result result = shell.succeed("fit ~/line --lambda 1 --feature-names ~/names -o ~/m");
    assertThat(shell.lines("m/coefficients.csv").get(1)).startsWith("1,\"'=cmd");
    assertThat(shell.coefficients("m")).containsOnlyKeys("=cmd\033[2J");
    assertThat(result.out()).contains("=cmd").doesNotContain("\033");
    assertThat(shell.expect(3, "fit ~/\033[2J --lambda 1 -o ~/n").err()).doesNotContain("\033");
  }

  @Test
  void aWarmStartFindsColumnsThatMovedByTheirNames() {
    shell.write("old.csv", "a,b,y\n1,0,3\n0,1,-5\n1,1,-2\n2,1,1\n");
    shell.write("new.csv", "zero,b,y,a\n0,0,3,1\n0,1,-5,0\n0,1,-2,1\n0,1,1,2\n");
    shell.succeed("fit ~/old.csv --label y --lambda 0.1 --tolerance 1e-12 -o ~/m");
    double optimum = shell.fields("m").number("objective");
    shell.succeed("fit ~/new.csv --label y --lambda 0.1 --warm-start ~/m -o ~/m --overwrite");
    assertThat(shell.fields("m").count("scans")).isEqualTo(1);
    assertThat(shell.fields("m").number("objective")).isCloseTo(optimum, within(1e-9));
  }

  @Test
  void aWarmStartFollowsAVocabularyThatWasRenumbered() {
    shell.write("old", "3 1:1\n-5 2:1\n-2 1:1 2:1\n1 1:2 2:1\n");
    shell.write("new", "3 2:1\n-5 7:1\n-2 2:1 7:1\n1 2:2 7:1\n");
    shell.write("old-names", "feature,name\n1,cat\n2,dog\n");
    shell.write("new-names", "feature,name\n2,cat\n7,dog\n");
    shell.succeed("fit ~/old --feature-names ~/old-names --lambda 0.1 --tolerance 1e-12 -o ~/m");
    shell.succeed("fit ~/new --feature-names ~/new-names --lambda 0.1 --warm-start ~/m -o ~/n");
    assertThat(shell.fields("n").count("scans")).isEqualTo(1);
  }

  @Test
  void anEmptyModelComesWithAdvice() {
    assertThat(shell.succeed("fit ~/line --lambda 99 -o ~/m").err()).contains("--lambda-ratio");
  }

  @Test
  void aMistypedSideFileIsReportedBeforeTheInputIsRead() {
    shell.write("bad", "1 1:1\n2 1:x\n");
    assertThat(shell.expect(3, "fit ~/bad --lambda 1 --groups ~/gruops -o ~/m").err())
        .contains("gruops");
  }

  @Test
  void boundsThatExcludeZeroAskForLambda() {
    assertThat(shell.expect(2, "fit ~/line --lambda-ratio 0.1 --lower 1 -o ~/m").err())
        .contains("--lambda");
    assertThat(root.toFile().list()).containsExactlyInAnyOrder("line", "random");
  }
}

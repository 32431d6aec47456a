package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From an ordinary table to predictions, as a new user goes. */
final class TablesCommandTest {
  private static final String EXACT = " --lambda 1e-9 --tolerance 1e-6 --output ~/m";
  private static final String HOUSES = "../notebooks-data/houses.csv";

  private Shell shell;

  @BeforeEach
  void open(@TempDir Path folder) {
    shell = new Shell(folder);
  }

  @Test
  void theSampleTableGivesAGoodModelAtTheSecondCommand() {
    String first = "cv " + HOUSES + " --label price --lambdas 20 --output ~/m";
    String refusal = shell.expect(3, first).err().strip();
    String flags = refusal.substring(refusal.lastIndexOf("add: ") + 4);
    assertThat(shell.succeed(first + flags).err())
        .contains("town (5), heating (3)")
        .doesNotContain("--standardize");
    // The prices have a noise of 12,000 and a spread of about 100,000.
    assertThat(Arrays.stream(shell.numbers("m/cv.csv", "metric")).min().orElseThrow())
        .isBetween(11_000.0, 15_000.0);
  }

  @Test
  void sparkReadsATableToTheSameBytes() {
    String fit =
        "fit "
            + HOUSES
            + " --label price --ignore id --missing mean --standardize --lambda-ratio 0.01 --partitions 2";
    shell.succeed(fit + " --output ~/threads");
    assertThat(shell.succeed(fit + " --master local[2] --output ~/spark").err())
        .contains("town (5)");
    assertThat(shell.lines("spark/coefficients.csv"))
        .isEqualTo(shell.lines("threads/coefficients.csv"));
    assertThat(shell.fields("spark").get("table")).isEqualTo(shell.fields("threads").get("table"));
  }

  @Test
  void keptColumnsStayBesideTheirPredictions() {
    shell.write("old", "x,y\n1,2\n2,4\n");
    shell.succeed("fit ~/old --label y" + EXACT);
    shell.write("new", "score,id,x,y\n7,a,3,six\n8,b,NA,1\n,,,\nscore,id,x,y\n9,c,4,8\n");
    assertThat(
            shell
                .succeed("predict ~/new --model ~/m --keep ID,score --missing drop --output ~/p")
                .err())
        .contains("such as \"six\"", "line 5: skipped a repeated header");
    assertThat(shell.column("p", "id")).containsExactly("a", "b", "", "c");
    assertThat(shell.column("p", "input score")).containsExactly("7", "8", "", "9");
    assertThat(Double.parseDouble(shell.column("p", "prediction").get(3)))
        .isCloseTo(8, within(1e-4));
    shell.write("svm", Shell.LINE);
    shell.expect(2, "predict ~/svm --model ~/m --keep id --output ~/p");
  }

  @Test
  void aStoreHandsTheMeansAndSignsOnToTheModel() {
    shell.write("old", "a,y\n1%,2\n2%,4\nNA,6\n6%,12\n");
    assertThat(shell.succeed("pack ~/old --label y --missing mean --output ~/store").err())
        .contains("sign %");
    shell.succeed("fit ~/store" + EXACT);
    shell.write("new", "a\nNA\n5%\n");
    shell.succeed("predict ~/new --model ~/m --output ~/p");
    assertThat(shell.numbers("p", "prediction"))
        .containsExactly(new double[] {6, 10}, within(1e-4));
  }

  @Test
  void sharesWithTheirTrialsAreTheSuccessesAndFailures() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder shares = new StringBuilder("a,b,n,y\n");
    StringBuilder coins = new StringBuilder("a,b,n,y\n");
    for (int row = 0; row < 60; row++) {
      double a = random.nextGaussian();
      String features = a + "," + random.nextGaussian() + ",";
      int trials = 1 + random.nextInt(9);
      long hits = random.doubles(trials).filter(draw -> draw < 1 / (1 + Math.exp(-2 * a))).count();
      shares.append(features + trials + "," + (double) hits / trials + "\n");
      coins.append(features + hits + ",1\n" + features + (trials - hits) + ",0\n");
    }
    shell.write("shares", shares.toString());
    shell.write("coins", coins.toString());
    String flags =
        " --label y --weights n --loss logistic --lambda 0.01 --tolerance 1e-12 --output ~/";
    shell.succeed("fit ~/coins" + flags + "c");
    for (String more : new String[] {"", " --partitions 2 --gather-limit 0 --overwrite"}) {
      shell.succeed("fit ~/shares" + flags + "s" + more);
      assertThat(shell.fields("s").number("objective"))
          .isCloseTo(shell.fields("c").number("objective"), within(1e-11));
    }
    shell.succeed("predict ~/shares --model ~/s --output ~/ps");
    shell.succeed("predict ~/shares --model ~/c --output ~/pc");
    assertThat(shell.numbers("ps", "prediction"))
        .containsExactly(shell.numbers("pc", "probability"), within(1e-5));
    shell.succeed("cv ~/shares --label y --weights n --loss logistic --lambdas 5 --output ~/cv");
  }

  @Test
  void oneRowIsLeftOutOfClasses() {
    shell.write("t", "c,y\n1,a\n1,a\n1,a\n1,b\n1,b\n");
    String cv = "cv ~/t --label y --loss logistic --folds 5 --lambda-list 1 --output ~/m";
    shell.expect(3, cv + " --choose-by auc");
    shell.succeed(cv);
    // The other four rows give a left-out "a" the chance 1/2, and a "b" 1/4.
    assertThat(shell.numbers("m/cv.csv", "loss")[0])
        .isCloseTo((3 * Math.log(2) + 2 * Math.log(4)) / 5, within(1e-6));
  }

  @Test
  void adviceNamesUnitsClassesAndRowNumbersButNotCountsOfWords() {
    SplittableRandom random = new SplittableRandom(2);
    StringBuilder table = new StringBuilder();
    StringBuilder words = new StringBuilder();
    for (int row = 0; row < 50; row++) {
      table.append(
          String.format(
              Locale.ROOT, "%d,%d,%d,%d\n", row % 2, row + 1, random.nextInt(9000), row % 3 / 2));
      words.append(row % 5 + " 1:" + (1 + random.nextInt(200)) + " " + (2 + row % 20) + ":1\n");
    }
    shell.write("table", table.toString());
    shell.write("words", words.toString());
    String fit = "fit ~/table --label 1 --lambda-ratio 0.001 --overwrite --output ~/m";
    assertThat(shell.succeed(fit).err())
        .contains(
            "add --loss logistic", "add --ignore 2", "\"column 3\" varies", "add --standardize");
    assertThat(shell.coefficients("m")).containsKey("column 3");
    assertThat(shell.succeed(fit + " --loss logistic --ignore 2 --standardize").err())
        .doesNotContain("warning");
    assertThat(shell.succeed("fit ~/words --lambda-ratio 0.1 --output ~/w").err())
        .doesNotContain("warning");
  }

  @Test
  void anExposureInPlaceOfItsLogarithmIsRefusedOrWarnedOf() {
    String fit = " --label y --loss poisson --offsets days --lambda 0.1 --output ~/m";
    shell.write("long", "x,days,y\n1,900,3\n2,40,1\n");
    assertThat(shell.expect(3, "fit ~/long" + fit).err()).contains("900", "logarithm");
    shell.write("short", "x,days,y\n1,41,3\n2,40,1\n");
    assertThat(shell.succeed("fit ~/short" + fit).err()).contains("warning", "logarithm");
    assertThat(shell.expect(3, "predict ~/long --model ~/m --output ~/p").err())
        .contains("row 1", "logarithm");
  }
}

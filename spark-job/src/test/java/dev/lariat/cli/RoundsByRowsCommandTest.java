package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.files.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that is loaded by rows means what it does when it is loaded by columns. */
class RoundsByRowsCommandTest {
  @TempDir Path root;

  private Shell shell() {
    return new Shell(root);
  }

  @BeforeEach
  void writeTable() {
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder("kind,pet,count,w,o,a,b,c\n");
    for (int row = 0; row < 150; row++) {
      double a = random.nextGaussian();
      double score = a + random.nextGaussian();
      String pet = score < -0.5 ? "cat" : score < 0.5 ? "dog" : "eel";
      // The first shard sees only one class, and the last spells it otherwise.
      String kind = score > 0 || row < 60 ? (row < 100 ? "yes" : "YES") : "no";
      String b = row % 37 == 5 ? "" : Double.toString(1e6 + random.nextGaussian());
      text.append(
          "%s,%s,%d,%d,%s,%s,%s,%s\n"
              .formatted(
                  kind,
                  pet,
                  (int) Math.exp(score),
                  row % 4,
                  random.nextDouble(),
                  a,
                  b,
                  "xyz".charAt(row % 3)));
    }
    shell().write("t.csv", text.toString());
  }

  private static String fit(String command, String options, String layout) {
    return command
        + " ~/t.csv --missing drop --partitions 3 --tolerance 1e-10 --overwrite "
        + options
        + " --rounds-by "
        + layout
        + " --output ~/"
        + layout;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--label kind --ignore pet,count --loss logistic --weights w --offsets o --standardize",
        "--label kind --ignore pet,count --loss logistic --positive-label no --class-weights balanced",
        "--label count --ignore pet,kind --loss poisson --weights w --l1-ratio 0.3",
        "--label count --ignore pet,kind --l1-ratio 0"
      })
  void aFitHasTheSameLargestLambdaOptimumAndFacts(String options) {
    for (String layout : List.of("rows", "columns")) {
      String log = shell().succeed(fit("fit", options + " --lambda-ratio 0.05", layout)).err();
      assertThat(log).contains("146 rows (and 4 dropped)");
      assertThat(log.contains("3 partitions of rows")).isEqualTo(layout.equals("rows"));
    }
    JsonObject rows = shell().fields("rows");
    JsonObject columns = shell().fields("columns");
    for (String field : List.of("lambdaMax", "objective")) {
      assertThat(rows.number(field) / columns.number(field)).as(field).isCloseTo(1, within(1e-8));
    }
    for (String field :
        List.of("rows", "columns", "entries", "featureIds", "classes", "usesOffsets")) {
      assertThat(rows.has(field) ? rows.get(field) : "")
          .as(field)
          .isEqualTo(columns.has(field) ? columns.get(field) : "");
    }
  }

  @Test
  void oneAgainstTheRestAndCrossValidationChooseAlike() {
    String options =
        "--label pet --ignore kind,count --loss logistic --multiclass ovr --lambdas 4 --folds 3";
    shell().succeed(fit("cv", options, "rows"));
    shell().succeed(fit("cv", options, "columns"));
    assertThat(shell().numbers("rows/cv.csv", "loss"))
        .containsExactly(shell().numbers("columns/cv.csv", "loss"), within(1e-4));
  }

  @Test
  void aCheckpointOfEitherLayoutServesTheOther() {
    String options =
        "--label kind --ignore pet,count --loss logistic --weights w --offsets o --lambda 0.001 --checkpoint ~/state";
    for (List<String> layouts : List.of(List.of("rows", "columns"), List.of("columns", "rows"))) {
      int limit = layouts.get(0).equals("rows") ? 18 : 5;
      shell()
          .expect(
              4, fit("fit", options + " --gather-limit 0 --max-rounds " + limit, layouts.get(0)));
      assertThat(shell().succeed(fit("fit", options, layouts.get(1))).err())
          .contains("Continuing from the checkpoint");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 12, 14, 16, 18})
  void everyLimitOnRoundsLeavesACheckpoint(int limit) {
    String options =
        "--label kind --ignore pet,count --loss logistic --lambda 0.001 --checkpoint ~/state";
    shell().expect(4, fit("fit", options + " --max-rounds " + limit, "rows"));
    assertThat(shell().succeed(fit("fit", options, "rows")).err())
        .contains("Continuing from the checkpoint");
  }

  @Test
  void aBadLabelIsRefusedWithItsLine() {
    shell().write("bad.svm", "1 1:1\n2 1:2\n0 1:1\n3 1:3\n-1 1:4\n2 1:1\n");
    assertThat(
            shell()
                .expect(
                    3,
                    "fit ~/bad.svm --loss poisson --lambda 1 --rounds-by rows --partitions 3 --output ~/m")
                .err())
        .contains("bad.svm", "5", "is negative");
  }

  @Test
  void aProblemThatNeedsWholeColumnsIsRefusedBeforeTheDataIsRead() {
    assertThat(
            shell()
                .expect(
                    2,
                    "fit ~/absent.svm --loss hinge --l1-ratio 0 --lambda 1 --rounds-by rows --output ~/m")
                .err())
        .contains("--rounds-by rows needs");
  }
}

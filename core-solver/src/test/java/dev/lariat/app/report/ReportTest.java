package dev.lariat.app.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.base.BadInputException;
import dev.lariat.base.files.JsonObject;
import dev.lariat.solve.common.Solution;
import dev.lariat.solve.common.Solution.Ending;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  @Test
  void itOpensWithTheVerdictAndRoundsTheBoundUp(@TempDir Path folder) {
    assertThat(fit(folder, Folders.solution(1, 1.21e-7, 3, Ending.CONVERGED), 9))
        .containsSubsequence(
            "<h1>Converged</h1>",
            "at most <b>1.3e−7</b>",
            "relative gap of 6.1e−8",
            "against round",
            "against seconds",
            "Where the time went",
            "word3",
            "word2",
            "word1");
  }

  @Test
  void aRunThatStoppedEarlySaysWhy(@TempDir Path folder) {
    assertThat(fit(folder, Folders.solution(1, 0.25, 3, Ending.OUT_OF_TIME), 9))
        .contains("<h1>Not converged</h1>", "limit on time", "at most <b>0.25</b>");
  }

  @Test
  void aFoldThatDidNotConvergeSpoilsTheVerdict(@TempDir Path folder) {
    Folders.crossValidation(folder, 2);
    assertThat(Folders.report(folder)).contains("<h1>Not converged</h1>", "In the folds, 2 fits");
  }

  @Test
  void aCrossValidationStartsWithWhatTheHeldOutRowsSaid(@TempDir Path folder) {
    Folders.crossValidation(folder, 0);
    // The chosen λ is 1/64, where the loss is 1 + λ.
    assertThat(Folders.report(folder))
        .containsSubsequence(
            "held-out accuracy<dd>0.9 ",
            "held-out loss<dd>1.016 ",
            "A positive coefficient favours the class <b><bdi>&#34;&#62;",
            "best (λ = 0.0156): loss 1.016",
            "Largest coefficients",
            "against round");
  }

  @Test
  void withoutAGapNoBoundIsClaimed(@TempDir Path folder) {
    assertThat(fit(folder, Folders.solution(0, Double.NaN, 0, Ending.CONVERGED), 1))
        .contains("has no certificate", "Objective against round", "Every coefficient is 0")
        .doesNotContain("at most", "NaN", "Infinity");
  }

  @Test
  void theTimeIsSharedOutAmongReadingRoundsAndTheDriver(@TempDir Path folder) {
    assertThat(fit(folder, Folders.solution(1, 0, 1, Ending.CONVERGED), 4))
        .containsSubsequence("Reading", ">1 s", "scan", ">1.5 s", "driver", ">500 ms", ">1 s");
  }

  @Test
  void aMillionNonZerosAndALongTraceMakeASmallPage(@TempDir Path folder) {
    String page = fit(folder, Folders.solution(1, 1e-7, 1_000_000, Ending.CONVERGED), 30_000);
    assertThat(page).contains("word1000000", "largest of 1,000,000").hasSizeLessThan(60_000);
  }

  @Test
  void aFileOfCoefficientsThatWasCutShortIsRefused(@TempDir Path folder) throws IOException {
    Folders.crossValidation(folder, 0);
    Files.writeString(folder.resolve("coefficients.csv"), "feature,coefficient\n1,2\n");
    assertThatThrownBy(() -> Folders.report(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("coefficients.csv");
  }

  @Test
  void controlCharactersShowAndLongNamesAreCut() {
    assertThat(Html.name("a\n" + (char) 0x202E)).isEqualTo("a\\u000a\\u202e");
    assertThat(Html.name("🌿".repeat(500))).isEqualTo("🌿".repeat(120) + "…");
  }

  @ParameterizedTest
  @CsvSource({"0,0", "5,5", "1e-200,3e-200", "1e-16,1e3", "0.31,0.32", "1,1.0000001", "0.2,9"})
  void anAxisHasAFewDistinctTicksAtAnyScale(double least, double most) {
    for (Axis axis :
        List.of(
            Axis.linear("", DoubleStream.of(least, most, Double.NaN), 0),
            Axis.logarithmic("", DoubleStream.of(least, most, Double.POSITIVE_INFINITY)))) {
      assertThat(axis.ticks().stream().map(tick -> Figures.number(tick, 7)).toList())
          .hasSizeBetween(2, 6)
          .doesNotHaveDuplicates();
      assertThat(axis.share(least)).isBetween(0.0, axis.share(most));
    }
  }

  @Test
  void thinningKeepsBothEndsAndEvenSteps() {
    assertThat(Thinned.of(IntStream.range(0, 19).boxed().toList(), 6))
        .containsExactly(0, 4, 8, 12, 16, 18);
  }

  private static String fit(Path folder, Solution solution, int rounds) {
    Folders.fit(folder, solution, rounds, id -> "word" + id, new JsonObject());
    return Folders.report(folder);
  }
}

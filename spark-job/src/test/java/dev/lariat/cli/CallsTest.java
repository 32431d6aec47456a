package dev.lariat.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.Text;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class CallsTest {
  @TempDir Path root;

  /** The input does not exist, so each refusal has come before any attempt to read it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fitt | Did you mean fit?",
        "fit ~/in -o ~/m --lamda 1 | Did you mean --lambda?",
        "fit ~/in --ouptut ~/m --lambda 1 | Did you mean --output?",
        "fit ~/in -o ~/m --lambda 1 --standardise | Did you mean --standardize?",
        "fit ~/in -o ~/m --lambda 1 --l1_ratio=1 | Did you mean --l1-ratio?",
        "fit ~/in -o ~/m --alpha 1 | glmnet",
        "fit ~/in -o ~/m --lambda 1 --loss logisitc | Did you mean logistic?",
        "fit ~/in -o ~/m --lambda 1 --format svmlight | libsvm, csv",
        "fit ~/in -o ~/m | --lambda or --lambda-ratio",
        "fit ~/in --lambda 1 | needs --output DIR",
        "fit -o ~/m --lambda 1 | needs INPUT",
        "fit ~/in ~/more -o ~/m --lambda 1 | glob in quotes",
        "fit ~/in -o ~/m --lambda 1 --lambda-ratio 1 | not both",
        "fit ~/in -o ~/m --lambda 1 --lambda 2 | --lambda is given twice",
        "fit ~/in -o ~/m --lambda -1 | must not be negative",
        "fit ~/in -o ~/m --lambda NaN | --lambda needs a number",
        "fit ~/in -o ~/m --lambda 0,5 | --lambda needs a number",
        "fit ~/in -o ~/m --lambda 1 --l1-ratio 2 | --l1-ratio must be",
        "fit ~/in -o ~/m --lambda 1 --max-rounds 1.5 | whole number",
        "fit ~/in -o ~/m --lambda 1 --partitions 0 | --partitions must be",
        "fit ~/in -o ~/m --lambda 1 --gather-limit lots | 64m",
        "fit ~/in -o ~/m --lambda 1 --huber-delta 2 | --loss huber",
        "fit ~/in -o ~/m --lambda 1 --multiclass ovr | a loss for classes",
        "fit ~/in -o ~/m --lambda 1 --loss hinge --method ccd | hinge",
        "path ~/in -o ~/m --lambda-min-ratio 1 | --lambda-min-ratio must be",
        "cv ~/in -o ~/m --folds 1 | --folds must be",
        "predict ~/in --model ~/m -o ~/in | replace the input"
      })
  void aWrongCallIsExplainedWithStatusTwo(String line, String words) {
    Shell.Result result = new Shell(root).expect(2, line);
    assertThat(result.err()).contains(words);
    assertThat(result.out()).isEmpty();
    assertThat(root).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "fit", "predict", "path", "cv", "report", "pack", "generate", "bounds"})
  void helpHasExamples(String command) {
    assertThat(new Shell(root).succeed(command + " --help").out())
        .contains("Usage: lariat " + command, "Example", "  lariat " + command);
  }

  @Test
  void runningOutOfMemoryIsOneMessageWithAdvice() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(bytes, true, UTF_8);
    Throwable failure = new IllegalStateException(new OutOfMemoryError("Java heap space"));
    assertThat(Status.report(failure, new Console(stream, false, stream, false))).isEqualTo(1);
    assertThat(bytes.toString(UTF_8)).contains("LARIAT_HEAP").doesNotContain("Exception");
  }

  @Test
  void aPrintedBoundIsNeverBelowTheTrueOne() {
    assertThat(Text.bound(8.11e-9)).isEqualTo("8.2e-9");
    assertThat(Text.bound(0.25)).isEqualTo("0.25");
    assertThat(Text.number(-1234.5678, 6)).isEqualTo("-1234.57");
    assertThat(Text.count(-123_456)).isEqualTo("-123,456");
    assertThat(Text.seconds(187)).isEqualTo("3 min 07 s");
  }
}

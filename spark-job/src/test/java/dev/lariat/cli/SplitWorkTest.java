package dev.lariat.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lariat.base.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that is cut into tasks or folds gives what it would in one piece. */
final class SplitWorkTest {
  private static final int ROWS = 9000;

  @TempDir Path root;

  /** The middle file's lines are too many to travel with a task's result. */
  @ParameterizedTest
  @ValueSource(strings = {"", " --master local[2]"})
  void tasksWriteOneFileInOrderAndMergeTheirMetrics(String engine) throws IOException {
    Shell shell = new Shell(root);
    shell.write("line", Shell.LINE);
    shell.succeed("fit ~/line --lambda 0.1 -o ~/m");
    double slope = Objects.requireNonNull(shell.coefficients("m").get("1"));
    double intercept = shell.fields("m").number("intercept");
    Files.createDirectory(root.resolve("in"));
    int[] ends = {0, 5, ROWS - 7, ROWS};
    for (int k = 0; k < 3; k++) {
      shell.write("in/" + k, lines(ends[k], ends[k + 1], row -> "0 1:" + (row + 1) / 7.0));
    }
    shell.write("offsets", lines(0, ROWS, row -> Integer.toString(row % 3)));
    String out =
        shell.succeed("predict ~/in --model ~/m --offsets ~/offsets -o ~/p" + engine).out();
    double[] expected =
        IntStream.range(0, ROWS)
            .mapToDouble(row -> slope * ((row + 1) / 7.0) + (intercept + row % 3))
            .toArray();
    assertThat(Arrays.equals(shell.numbers("p", "score"), expected)).isTrue();
    assertThat(out)
        .contains(
            Text.number(
                Math.sqrt(Arrays.stream(expected).map(z -> z * z).average().orElseThrow()), 6));
    assertThat(root).isDirectoryNotContaining("glob:**/.p*");
  }

  @Test
  void foldsSideBySideOnSparkGiveTheBytesOfThreads() {
    Shell shell = new Shell(root);
    shell.writeRandom("rows", 1, Double::toString);
    String command = "cv ~/rows --lambdas 3 --folds 3 --partitions 1 -o ";
    shell.succeed(command + "~/threads");
    assertThat(shell.succeed(command + "~/spark --master local[2]").err())
        .contains("2 folds side by side");
    assertThat(shell.lines("spark/cv.csv")).isEqualTo(shell.lines("threads/cv.csv"));
    assertThat(shell.lines("spark/coefficients.csv"))
        .isEqualTo(shell.lines("threads/coefficients.csv"));
  }

  /**
   * A user's rows share their label, so only folds that split users can predict it from x = user.
   */
  @Test
  void aColumnOrAFileKeepsAUsersRowsInOneFold() {
    Shell shell = new Shell(root);
    shell.write(
        "table",
        "y,x,user\n" + lines(0, 60, row -> (row % 12 % 5) + ",v" + row % 12 + ",u" + row % 12));
    shell.write("users", lines(0, 60, row -> "u" + row % 12));
    String command = "cv ~/table --label y --categorical x --folds 3 --lambda-list 1e-3,1e-2 ";
    shell.succeed(command + "--fold-by user -o ~/column");
    shell.succeed(command + "--fold-by ~/users --ignore user -o ~/file");
    shell.succeed(command + "--ignore user -o ~/apart");
    assertThat(shell.expect(3, command + "--fold-by usr --ignore user -o ~/none").err())
        .contains("neither a column nor a file");
    assertThat(shell.lines("column/cv.csv")).isEqualTo(shell.lines("file/cv.csv"));
    assertThat(shell.numbers("column/cv.csv", "metric")[1]).isGreaterThan(1);
    assertThat(shell.numbers("apart/cv.csv", "metric")[1]).isLessThan(0.5);
  }

  private static String lines(int from, int to, IntFunction<String> line) {
    return IntStream.range(from, to).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }
}

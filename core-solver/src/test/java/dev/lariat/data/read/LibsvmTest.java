package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lariat.base.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibsvmTest {
  @TempDir Path folder;

  private Read read(String text) {
    return Read.of(Read.write(folder.resolve("in.svm"), text), InputOptions.builder());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2:0.5 7:-3\n-1\n1 0:1000\n",
        "1 2:0.5 7:-3\r\n-1\r\n1 0:1000",
        "1 2:0.5 7:-3\r-1\r1 0:1000\r\032",
        "\uFEFF# title\n\n+1\t7:-3.0  2:.5 # why\n  -1.0#\n\uFEFF1 qid:4 0:1e3#\n\n",
        "1 qid:1 02:+5E-1 7:\u22123\n\u22121 qid:1\n1 qid:2 +0:1000.\n"
      })
  void everySpellingGivesTheSameRows(String text) {
    assertThat(read(text).rows()).containsExactly("1 2:0.5 7:-3", "-1", "1 0:1000");
  }

  @Test
  void theLargestIndexIsKeptAsItIs() {
    assertThat(read("1 9223372036854775807:1 4294967297:2\n").rows())
        .containsExactly("1 4294967297:2 9223372036854775807:1");
  }

  @Test
  void aRowMayBeLongerThanTheBufferAndTheBlock() {
    StringBuilder row = new StringBuilder("1");
    IntStream.range(0, 100_000).forEach(id -> row.append(' ').append(id).append(":2"));
    assertThat(read(row + "\n2 1:1\n").rows()).containsExactly(row.toString(), "2 1:1");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("1 1:NaN", "\"NaN\" is not a finite number"),
        arguments("1 1:-inf", "\"-inf\" is not a finite number"),
        arguments("1 1:1e101", "beyond the limit of 1e100"),
        arguments("1 1:1e999", "beyond the limit of 1e100"),
        arguments("1 1:0x10", "\"0x10\" is not a number"),
        arguments("1 1:2d", "\"2d\" is not a number"),
        arguments("1 1:1,5", "--decimal comma"),
        arguments("1 1: 2", "has no value"),
        arguments("1 1:2 3", "\"3\" is not a pair"),
        arguments("1 -1:2", "not a whole number from 0"),
        arguments("1 9223372036854775808:2", "not a whole number from 0"),
        arguments("1 3:1 2:1 3:0", "index 3 occurs twice"),
        arguments("1,2 3:1", "multi-label"),
        arguments("3:1 4:1", "no label"),
        arguments("nan 3:1", "label \"nan\""),
        arguments("NA 3:1", "label is missing"),
        arguments("1 1:\033[2J", "\\u001b[2J"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultNamesFileLineAndCause(String line, String cause) {
    assertThatThrownBy(() -> read("1 1:1\n\n" + line + "\n1 1:1\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("in.svm, line 3: ", cause);
  }

  @Test
  void rowsToBeScoredNeedNoLabel() {
    Path file = Read.write(folder.resolve("in.svm"), "1:2 3:4\n? 1:5\n7 1:6\n");
    Read read = Read.of(file, InputOptions.builder().model(List.of(), new long[0]));
    assertThat(read.rows()).containsExactly("1:2 3:4", "1:5", "7 1:6");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void valuesAreThoseOfTheJdksParser(int seed) {
    Random random = new Random(seed);
    List<String> texts = new ArrayList<>();
    StringBuilder file = new StringBuilder();
    for (int k = 0; k < 5000; k++) {
      StringBuilder text = new StringBuilder();
      random.ints(1 + random.nextInt(22), 0, 10).forEach(text::append);
      text.insert(random.nextInt(text.length() + 1), k % 5 == 0 ? "" : ".");
      text.insert(0, random.nextBoolean() ? "-" : "");
      text.append(k % 3 == 0 ? "e" + (random.nextInt(k % 2 == 0 ? 60 : 400) * -1 + 30) : "");
      texts.add(text.toString());
      file.append("1 1:").append(text).append('\n');
    }
    List<Double> values = new ArrayList<>();
    read(file.toString())
        .source()
        .read(0, block -> Arrays.stream(block.copy().values()).forEach(values::add));
    assertThat(values).isEqualTo(texts.stream().map(Double::parseDouble).toList());
  }
}

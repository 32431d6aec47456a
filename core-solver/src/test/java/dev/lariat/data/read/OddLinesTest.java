package dev.lariat.data.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lines and files that are easily taken for something else. */
class OddLinesTest {
  @TempDir Path folder;

  private static InputOptions.Builder y() {
    return InputOptions.builder().label("y");
  }

  private static InputOptions.Builder ignoring(String column) {
    return y().ignore(List.of(column));
  }

  private Read read(String text, InputOptions.Builder options) {
    return Read.of(Read.write(folder.resolve("in.csv"), text), options, 64);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#1001,1,5\n#1002,2,6\nA7,3,7\n",
        "# made by hand\n#1001,1,5\n# 2,2,6\n#1003,3,7\n",
        "#id,x,y\n#a,1,5\n#b,2,6\nc,3,7\n",
        "#1,1,5\n#2,2,6\n3,3,7\n"
      })
  void idsThatBeginWithAHashAreRows(String text) {
    InputOptions.Builder options = InputOptions.builder().label("3").ignore(List.of("1"));
    assertThat(read(text, options).rows())
        .containsExactly("5 column 2:1", "6 column 2:2", "7 column 2:3");
  }

  @Test
  void rowsBetweenStrayQuotesAreNamedButAnAddressIsNot() {
    String text = "x\ty\titem\n1\t2\tsoup\n2\t4\t\"big one\n3\t9\ttea\n4\t1\tpipe 15\"\n";
    assertThat(read(text, ignoring("item")).warnings())
        .singleElement()
        .asString()
        .contains("line 3:", "3 lines", "--quote none");
    assertThat(read(text, ignoring("item").quote("none")).rows()).hasSize(4);
    assertThat(read("x,y,at\n1,2,\"Main St, 5\nUlm\"\n", ignoring("at")).warnings()).isEmpty();
  }

  @Test
  void otherQuotingIsFoundWhereTheUsualMakesNoSense() {
    assertThat(read("x\ty\titem\n1\t2\t\"big one\n3\t9\ttea\n", ignoring("item")).rows())
        .hasSize(2);
    assertThat(read("c,y\n'a, b',1\nc,2\nc,3\n", y()).rows()).startsWith("1 c=a, b:1");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 300})
  void sparksBackslashesAreFoundOnAnyLine(int plainRows) {
    Random random = new Random(plainRows);
    StringBuilder text = new StringBuilder("c,y\n" + "p,1\n".repeat(plainRows));
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < 100; row++) {
      StringBuilder cell = new StringBuilder("<");
      random.ints(4, 0, 5).forEach(k -> cell.append("\",\\\na".charAt(k)));
      String escaped = cell.append('>').toString().replace("\\", "\\\\").replace("\"", "\\\"");
      text.append('"').append(escaped).append("\",2\n");
      rows.add("2 c=" + cell + ":1");
    }
    assertThat(
            read(text.toString(), y().categorical(List.of("c")).exactLevels(true))
                .rows()
                .subList(plainRows, plainRows + 100))
        .isEqualTo(rows);
  }

  @Test
  void aBackslashAtTheEndOfAPathEscapesNothing() {
    assertThat(read("c,y\n\"C:\\a\\\",1\n", y()).rows()).containsExactly("1 c=C:\\a\\:1");
  }

  @Test
  void aRepeatedHeaderIsSkippedAndCounted() {
    Read read = read("c,x,y\np,1,2\n" + "\uFEFFc,x,y\np,3,4\n".repeat(20), y());
    assertThat(read.rows()).hasSize(21).endsWith("4 c=p:1 x:3");
    assertThat(read.notes())
        .last()
        .asString()
        .endsWith("line 3 (and 19 more): skipped a repeated header");
  }

  @Test
  void yearsMayBeNames() {
    assertThat(read("label,2019,2020\n1,2,3\n", InputOptions.builder()).rows())
        .containsExactly("1 2019:2 2020:3");
    assertThat(read("gdp,2019,2020\n1,2,3\n", InputOptions.builder().label("1")).rows())
        .containsExactly("1 2019:2 2020:3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "", "town"})
  void aRowOfTotalsIsNamedWhereverItsWordStands(String name) {
    String text = name + ",x,y\n" + "Total Recall,1,2\n".repeat(9) + "Grand total:,9,18\n";
    assertThat(read(text, name.equals("id") ? ignoring("id") : y()).warnings())
        .singleElement()
        .asString()
        .contains("line 11:", "totals");
  }

  @Test
  void aFoldersColumnIsNamedAndUsedOnlyByAFlag() {
    Read.write(folder.resolve("d/shop=a%2Fb/w=2/0.csv"), "x,y\n1,2\n");
    Read.write(folder.resolve("d/shop=c/w=3/0.csv"), "y,x,\n4,3,\n");
    Path root = folder.resolve("d");
    assertThat(Read.of(root, y()).warnings())
        .singleElement()
        .asString()
        .contains("--categorical shop,w");
    assertThat(Read.of(root, y().ignore(List.of("shop", "w"))).warnings()).isEmpty();
    Read read = Read.of(root, y().categorical(List.of("shop")).weights("w"));
    assertThat(read.rows()).containsExactly("2 x:1 shop=a/b:1", "4 x:3 shop=c:1");
    assertThat(read.labels().weights()).containsExactly(2, 3);
  }

  @Test
  void partsMayBeEmptyOrGainAnIndexOrAColumn() {
    Read.write(folder.resolve("d/0.csv"), "a;y\n");
    Read.write(folder.resolve("d/1.csv"), "a;y\n1,5;2\n");
    Read.write(folder.resolve("d/2.csv"), ";a;y;b\n7;3;4;5\n");
    Read read = Read.of(folder.resolve("d"), y().missing("mean"));
    assertThat(read.rows()).containsExactly("2 a:1.5 b:5", "4 a:3 b:5");
    assertThat(read.warnings()).singleElement().asString().contains("lack \"b\"");
    Read.write(folder.resolve("d/3.csv"), "a;b\n1;2\n");
    assertThatThrownBy(() -> Read.of(folder.resolve("d"), y().missing("drop")))
        .hasMessageContainingAll("3.csv", "\"y\"");
  }

  @Test
  void anEmptyArchiveMayComeFirstWithoutAHeader() throws IOException {
    for (String text : List.of("", "1,2\n3,4\n")) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(text.getBytes(UTF_8));
      }
      Read.write(folder.resolve("d/part-" + text.length() + ".gz"), bytes.toByteArray());
    }
    assertThat(Read.of(folder.resolve("d"), InputOptions.builder().label("2")).rows())
        .containsExactly("2 column 1:1", "4 column 1:3");
  }
}

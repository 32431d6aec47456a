package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.objective.loss.SquaredLoss;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Any split of a file into byte ranges gives the rows that were written, and true line numbers. */
class SplitTest {
  private static final String[] ENDS = {"\n", "\r\n", "\r"};
  private static final int[] SIZES = {1, 2, 3, 7, 19, 64, 1 << 20};

  @TempDir Path folder;

  private void assertRows(String text, InputOptions.Builder options, List<String> rows) {
    Path file = Read.write(folder.resolve("in"), text);
    for (int size : SIZES) {
      assertThat(Read.of(file, options, size).rows()).as("%s bytes", size).isEqualTo(rows);
    }
  }

  private void assertFaultOnNextLine(String text, String line, InputOptions.Builder options) {
    Path file = Read.write(folder.resolve("in"), text + line);
    for (int size : SIZES) {
      assertThatThrownBy(() -> Read.of(file, options, size).labels().regression(new SquaredLoss()))
          .hasMessageContaining(", line " + (text.lines().count() + 1) + ": ");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void libsvm(int seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(seed % 2 == 0 ? "\uFEFF" : "");
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < 15; row++) {
      StringBuilder line = new StringBuilder().append(random.nextInt(5));
      for (int id = random.nextInt(9); id < 12; id += 1 + random.nextInt(9)) {
        line.append(' ').append(id).append(':').append(random.nextInt(99));
      }
      rows.add(line.toString());
      text.append(line).append(ENDS[random.nextInt(3)]);
      text.append(
          random.nextInt(3) > 0 ? "" : "# é".repeat(random.nextInt(2)) + ENDS[random.nextInt(3)]);
    }
    assertRows(text.toString(), InputOptions.builder(), rows);
    assertFaultOnNextLine(text.toString(), "1 1:x", InputOptions.builder());
    assertFaultOnNextLine(text.toString(), "word 1:1", InputOptions.builder());
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "\t", " "})
  void tablesWithLineBreaksInQuotes(String separator) {
    Random random = new Random(separator.charAt(0));
    String[] pieces = {
      "\n", "\r\n", "\"\"", separator, "7", "x", "\n1" + separator + "2" + separator
    };
    StringBuilder text =
        new StringBuilder("\"A\" title of 5\"\n\n" + String.join(separator, "a", "note", "y\n"));
    List<String> rows = new ArrayList<>();
    for (int row = 1; row <= 15; row++) {
      StringBuilder note = new StringBuilder("\"");
      random.ints(random.nextInt(6), 0, pieces.length).forEach(k -> note.append(pieces[k]));
      text.append(String.join(separator, row + ".5", row % 4 == 0 ? "5\"" : note + "\"", "" + row));
      text.append(ENDS[random.nextInt(3)]);
      rows.add(row + " a:" + row + ".5");
    }
    InputOptions.Builder options = InputOptions.builder().label("y").ignore(List.of("note"));
    assertRows(text.toString(), options, rows);
    assertFaultOnNextLine(text.toString(), String.join(separator, "x", "x", "1"), options);
    assertFaultOnNextLine(text.toString(), String.join(separator, "1", "x", "word"), options);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void matrixMarketInAnyOrder(int seed) {
    List<String> entries = new ArrayList<>();
    List<String> rows = new ArrayList<>();
    for (int row = 1; row <= 6; row++) {
      StringBuilder line = new StringBuilder("9");
      for (int column = 1; column <= 6; column++) {
        line.append(' ').append(column).append(':').append(row * column);
        if (column <= row) {
          entries.add(row + " " + column + " " + row * column);
        }
      }
      rows.add(line.toString());
    }
    Collections.shuffle(entries, new Random(seed));
    assertRows(
        "%%MatrixMarket matrix coordinate real symmetric\n6 6 21\n" + String.join("\n", entries),
        InputOptions.builder().label(Read.write(folder.resolve("b"), "9\n".repeat(6)).toString()),
        rows);
  }
}

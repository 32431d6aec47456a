package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lariat.base.BadInputException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarketTest {
  @TempDir Path folder;

  private Read read(String text, String labels) {
    return Read.of(
        Read.write(folder.resolve("a.mtx"), "%%MatrixMarket matrix " + text.replace('/', '\n')),
        InputOptions.builder().label(Read.write(folder.resolve("b"), labels).toString()));
  }

  static Stream<Arguments> matrices() {
    return Stream.of(
        arguments("coordinate real general/% note//2 3 2/2 3 1.5D0/1 1 -2", "7 1:-2", "8 3:1.5"),
        arguments("coordinate pattern general/2 2 1/2 1", "7", "8 1:1"),
        arguments("Coordinate Integer Symmetric/2 2 2/1 1 3/2 1 4", "7 1:3 2:4", "8 1:4"),
        arguments("coordinate real skew-symmetric/2 2 1/2 1 4", "7 2:-4", "8 1:4"),
        arguments("array real general/2 2/1/2/0/4", "7 1:1", "8 1:2 2:4"),
        arguments("array real symmetric/2 2/1/2/3", "7 1:1 2:2", "8 1:2 2:3"),
        arguments("array integer skew-symmetric/2 2/5", "7 2:-5", "8 1:5"));
  }

  @ParameterizedTest
  @MethodSource("matrices")
  void everyKindOfMatrixGivesItsRows(String text, String first, String second) {
    assertThat(read(text, "7\n8\n").rows()).containsExactly(first, second);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%%MatrixMarket matrix array real general\n2 1\n0\n8\n",
        "%%MatrixMarket matrix coordinate real general\n1 2 1\n1 2 8\n",
        "b\r\n0\r\n8,0\r\n"
      })
  void theRightHandSideIsAVectorOrOneNumberALine(String labels) {
    assertThat(read("array real general/2 1/1/2", labels).rows()).containsExactly("0 1:1", "8 1:2");
  }

  @Test
  void theRightHandSideMayHoldWords() {
    assertThat(read("array real general/2 1/1/2", "ill\nno\nyes\n").rows())
        .containsExactly("no 1:1", "yes 1:2");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("coordinate complex general/2 2 1/1 1 1 1", "complex"),
        arguments("coordinate real general/2 2 2/1 1 1", "declares 2 entries and has 1"),
        arguments("coordinate real general/2 2 1/1 1 1/2 2 1", "line 4: the file has more"),
        arguments("coordinate real general/2 2 1/0 1 1", "line 3: the row \"0\""),
        arguments("coordinate real general/2 2 1/1 3 1", "line 3: the column \"3\""),
        arguments("coordinate real general/2 2 1/1 1 nan", "line 3: the value \"nan\""),
        arguments("coordinate real symmetric/2 2 2/2 1 1/1 2 1", "line 4: the entry in row 1"),
        arguments("coordinate real skew-symmetric/2 2 1/1 1 1", "diagonal"),
        arguments("coordinate real symmetric/2 3 0", "square"),
        arguments("coordinate real general/3 2 0", "has 2 labels, but the data has 3 rows"),
        arguments("coordinate real general/9999999999 2 0", "the limit"),
        arguments("array real general/2 9000000000000000000", "the limit"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultsAreNamed(String text, String cause) {
    assertThatThrownBy(() -> read(text, "7\n8\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}

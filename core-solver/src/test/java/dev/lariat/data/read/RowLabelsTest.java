package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lariat.objective.loss.PoissonLoss;
import dev.lariat.objective.loss.SquaredLoss;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowLabelsTest {
  /** Version 1 of the labels +1 and yes, with the weights 2 and 3 from the column w. */
  private static final String LABELS_1 =
      "00000001000000023ff000000000000058f000000000000000000001000000037965730000000"
          + "13ff0000000000000000000022b3101000000017700000002400000000000000040080000000"
          + "000000000000000";

  /** Version 1 of the names of a table with one column of numbers, a. */
  private static final String NAMES_1 =
      "000000010000000100000000000000010000000100000001610000000100000001610000000"
          + "64e554d424552000000000000000100000000";

  @TempDir Path folder;

  private RowLabels labels(String... labels) {
    String text = String.join(" 1:1\n", labels) + " 1:1\n";
    return Read.of(Read.write(folder.resolve("in.svm"), text), InputOptions.builder(), 7).labels();
  }

  private static DataInputStream bytes(String hex) {
    return new DataInputStream(new ByteArrayInputStream(HexFormat.of().parseHex(hex)));
  }

  @Test
  void theLargerNumberOrTheLaterWordIsPositive() {
    RowLabels.TwoClasses numbers = labels("+10", "9", "10.0").twoClasses(null);
    assertThat(List.of(numbers.negative(), numbers.positive())).containsExactly("9", "+10");
    assertThat(numbers.targets().labels()).containsExactly(1, -1, 1);
    RowLabels words = labels("Yes", "no", "YES", "No");
    assertThat(words.twoClasses(null).positive()).isEqualTo("Yes");
    assertThat(words.twoClasses("NO").targets().labels()).containsExactly(-1, 1, -1, 1);
    assertThat(words.classNumbers(List.of("maybe", "yes"))).containsExactly(1, -1, 1, -1);
  }

  @Test
  void classesAscendWithNumbersBeforeWords() {
    RowLabels.Classes classes = labels("b", "10", "A", "-0", "2", "0").classes();
    assertThat(classes.names()).containsExactly("-0", "2", "10", "A", "b");
    assertThat(classes.numbers()).containsExactly(4, 2, 3, 0, 1, 0);
  }

  @Test
  void rowsOfWeightZeroMakeNoClass() {
    RowLabels labels = RowLabels.of(new double[] {1, 2, 3}, new double[] {1, 0, 1}, null);
    assertThat(labels.classes().names()).containsExactly("1", "3");
  }

  @Test
  void labelsThatDoNotSuitTheLossAreRefusedWithTheirLine() {
    assertThatThrownBy(() -> labels("1", "1").twoClasses(null))
        .hasMessageContaining("only one class");
    assertThatThrownBy(() -> labels("1", "2", "3").twoClasses(null))
        .hasMessageContaining("--multiclass ovr");
    assertThatThrownBy(() -> labels("1", "2").twoClasses("3"))
        .hasMessageContaining("--positive-label");
    assertThatThrownBy(() -> labels("1", "2", "3", "two", "six").regression(new SquaredLoss()))
        .hasMessageContaining("in.svm, line 4: the label \"two\" is not a number");
    assertThatThrownBy(() -> labels("1", "2", "-3").regression(new PoissonLoss()))
        .hasMessageContaining("in.svm, line 3: the label \"-3\" is negative");
  }

  @Test
  void version1OfTheBinaryFormsStaysReadable() throws IOException {
    RowLabels labels = RowLabels.read(bytes(LABELS_1), "store");
    assertThat(labels.classes().names()).containsExactly("+1", "yes");
    assertThat(labels.weights()).containsExactly(2, 3);
    FeatureNames names = FeatureNames.read(bytes(NAMES_1));
    assertThat(names.name(1)).isEqualTo("a");
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    labels.write(new DataOutputStream(written));
    names.write(new DataOutputStream(written));
    assertThat(HexFormat.of().formatHex(written.toByteArray())).isEqualTo(LABELS_1 + NAMES_1);
  }

  @Test
  void aNewerVersionOrADamagedLengthIsRefused() {
    assertThatThrownBy(() -> RowLabels.read(bytes("00000002"), "store"))
        .hasMessageContaining("newer Lariat");
    assertThatThrownBy(() -> FeatureNames.read(bytes("00000003")))
        .hasMessageContaining("newer Lariat");
    assertThatThrownBy(() -> RowLabels.read(bytes("000000017fffffff"), "store"))
        .isInstanceOf(IOException.class);
  }
}

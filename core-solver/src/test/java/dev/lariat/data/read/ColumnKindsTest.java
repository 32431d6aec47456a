package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lariat.base.BadInputException;
import dev.lariat.data.read.text.Decimals;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a column is follows from its cells. */
class ColumnKindsTest {
  @TempDir Path folder;

  private static InputOptions.Builder y() {
    return InputOptions.builder().label("y");
  }

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  private Read read(String text, InputOptions.Builder options) {
    return Read.of(Read.write(folder.resolve("in.csv"), text), options);
  }

  @Test
  void wordsAreCategoriesAndOneLineListsThem() {
    Read read = read("town,x,size,y\nUlm,1,big,1\nPau,2,big,2\nUlm,3,small,3\n", y());
    assertThat(read.rows()).endsWith("3 town=Ulm:1 x:3 size=small:1");
    assertThat(read.notes())
        .containsExactly("categories, with their numbers of levels: town (2), size (2)");
  }

  @Test
  void aColumnIsJudgedByAllItsRowsAndNotByTheFirst() {
    String late = "pool,y\n" + rows(300, k -> "NA,1") + "big,2\nbig,3\n";
    assertThat(read(late, y().missing("zero")).rows())
        .endsWith("1", "2 pool=big:1", "3 pool=big:1");
    String sorted = "grade,y\n" + rows(300, k -> "0,1") + rows(400, k -> "ab".charAt(k % 2) + ",2");
    assertThat(read(sorted, y()).rows()).startsWith("1 grade=0:1").endsWith("2 grade=b:1");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 199, 200, 999})
  void aStrayWordAmongNumbersIsAnErrorWhereverItStands(int at) {
    String text = "a,y\n" + rows(1000, k -> (k == at ? "#DIV/0!" : k % 7) + ",1");
    Path file = Read.write(folder.resolve("in.csv"), text);
    assertThatThrownBy(() -> Read.of(file, y(), 500))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line " + (at + 2) + ":", "\"#DIV/0!\" is not a number")
        .hasMessageNotContaining("--categorical");
  }

  @Test
  void oneWordInMostRowsDoesNotMakeMeasurementsACategory() {
    String text = "a,y\n" + rows(300, k -> "n.d.,1") + rows(50, k -> k + ".5,1");
    assertThatThrownBy(() -> read(text, y()))
        .hasMessageEndingWith("--missing-values n.d. --missing mean");
  }

  @Test
  void allQuestionsComeInOneMessageWhoseFlagsSettleThem() {
    String text =
        "row,name,\"note, long\",age,fare,cabin,y\n"
            + rows(
                400,
                k ->
                    "%s,P%s,\"said %s, twice\",%s,%s,%s,%s"
                        .formatted(
                            k + 1,
                            k,
                            k,
                            k == 7 ? "?" : k % 60,
                            k == 350 ? "-" : 100 * (k % 9),
                            "ABC".charAt(k % 3),
                            k % 2 == 0 ? "no" : "yes"));
    assertThatThrownBy(() -> read(text, y().purpose(false, false)))
        .hasMessageContainingAll("line 9: in column \"age\"", "line 352: in column \"fare\"")
        .hasMessageEndingWith(
            "add: --ignore 'row,name,note, long' --missing-values '?,-' --missing mean --loss logistic --standardize");
    InputOptions.Builder pasted =
        y().ignore(List.of("row", "name", "note", " long"))
            .missingValues(List.of("?", "-"))
            .missing("mean");
    assertThat(read(text, pasted).rows()).hasSize(400);
  }

  @Test
  void faultsBelowTheFirstRowsAreAskedTogetherToo() {
    String text = "a,b,y\n" + rows(300, k -> "1,2,3") + ",2,3\n1,x,3\n";
    assertThatThrownBy(() -> read(text, y())).hasMessageContainingAll("line 302", "line 303");
  }

  @Test
  void moreWordsThanTheLimitAreAskedForAsIds() {
    String text = "id,a,y\n" + rows(220_000, k -> "u" + k / 2 + ",1,2");
    assertThatThrownBy(() -> read(text, y())).hasMessageEndingWith("add: --ignore id");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "True|FALSE|1|0",
        "10.5%|-7 %|10.5|-7",
        "$1,234.50|-$3|1234.5|-3",
        "($5.00)|$-2|-5|-2",
        "1.234,50 €|0|1234.5|0",
        "R$ 2,5|R$ 4|2.5|4"
      })
  void truthsAndSharedSignsAreNumbers(String one, String other, String first, String second) {
    Read read = read("a\ty\n" + one + "\t1\n" + other + "\t2\n", y());
    assertThat(read.rows())
        .containsExactly("1 a:" + first, second.equals("0") ? "2" : "2 a:" + second);
    assertThat(read.notes()).singleElement().asString().endsWith(" in \"a\"");
  }

  @ParameterizedTest
  @CsvSource({"5%,0.07", "$5,€7", "2.5,TRUE", "True,2"})
  void aSignOrATruthThatOnlySomeCellsHaveIsRefused(String most, String odd) {
    for (int before : new int[] {3, 300}) {
      String text = "a,y\n" + rows(before, k -> most + ",1") + odd + ",1\n";
      assertThatThrownBy(() -> read(text, y()))
          .hasMessageContainingAll("line " + (before + 2), odd);
    }
  }

  @Test
  void mergedLevelsAndClassesAreNamedUnlessTheyAreExact() {
    String text = "g,y\nAA,Yes\nAa,yes\naa,no\nAA,no\n";
    assertThat(read(text, y()).warnings())
        .satisfiesExactly(
            levels -> assertThat(levels).contains("\"AA\", \"Aa\", \"aa\"", "--exact-levels"),
            classes -> assertThat(classes).contains("\"Yes\", \"yes\""));
    Read exact = read(text, y().exactLevels(true));
    assertThat(exact.rows()).containsExactly("Yes g=AA:1", "yes g=Aa:1", "no g=aa:1", "no g=AA:1");
    assertThat(exact.labels().classes().numbers()).containsExactly(1, 2, 0, 0);
    assertThat(exact.warnings()).isEmpty();
  }

  @Test
  void codesAreMatchedByValueWithEveryDigit() {
    String text =
        "c,y\n100000,1\n1e+05,1\n2.5,1\n2.50,1\n9007199254740993,1\n9007199254740992,1\n007,1\n7,1\n";
    assertThat(read(text, y().categorical(List.of("c"))).source().names().columns().get(0).levels())
        .containsExactly("007", "100000", "2.5", "7", "9007199254740992", "9007199254740993");
  }

  @Test
  void aListReplacesTheWordsForMissing() {
    Read read =
        read(
            "r,a,y\nNA,-999.0,1\nEU,2,2\nNA,null,3\n",
            y().missing("zero").missingValues(List.of("NULL", "-999")));
    assertThat(read.rows()).containsExactly("1 r=NA:1", "2 r=EU:1 a:2", "3 r=NA:1");
  }

  @Test
  void theMeanIsWeightedForAnySplitsAndEitherSourceOfWeights() {
    Random random = new Random(1);
    List<String> weights = new ArrayList<>();
    StringBuilder text = new StringBuilder("a,c,w,y\nNA,,1,0\n");
    weights.add("1");
    double sum = 0;
    double total = 0;
    for (int row = 0; row < 500; row++) {
      int value = random.nextInt(5);
      int weight = random.nextInt(4);
      text.append(value == 4 ? "" : value).append(",p,").append(weight).append(",0\n");
      weights.add(Integer.toString(weight));
      sum += value == 4 ? 0 : value * weight;
      total += value == 4 ? 0 : weight;
    }
    Path file = Read.write(folder.resolve("in.csv"), text.toString());
    String side = Read.write(folder.resolve("w.txt"), String.join("\n", weights)).toString();
    for (InputOptions.Builder options :
        List.of(y().weights("w"), y().weights(side).ignore(List.of("w")))) {
      Read read = Read.of(file, options.missing("mean"), 700);
      assertThat(read.source().names().columns().get(0).reading().mean())
          .isCloseTo(sum / total, within(1e-14));
      assertThat(read.rows().get(0)).isEqualTo("0 a:" + sum / total);
    }
  }

  @Test
  void theSecondVersionOfStoredNamesKeepsHowColumnsWereRead() throws IOException {
    Reading reading = new Reading("%", new Decimals(',', true), true, List.of("-"), 2.5);
    Column column = new Column("a", Column.Kind.NUMBER, 1, List.of(), reading);
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "00000002"
                    + "000000010000000000000001"
                    + "000000010000000161"
                    + "00000001"
                    + "0000000161"
                    + "000000064e554d424552"
                    + "0000000000000001"
                    + "00000000"
                    + "0000000125"
                    + "2c010101"
                    + "00000001000000012d"
                    + "4004000000000000");
    assertThat(FeatureNames.read(new DataInputStream(new ByteArrayInputStream(stored))).columns())
        .containsExactly(column);
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    FeatureNames.of(List.of(column)).write(new DataOutputStream(written));
    assertThat(written.toByteArray()).isEqualTo(stored);
    assertThat(Reading.of(reading.fields())).isEqualTo(reading);
  }
}

package dev.lariat.data.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lariat.base.BadInputException;
import dev.lariat.base.WrongCallException;
import dev.lariat.objective.loss.SquaredLoss;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @TempDir Path folder;

  private static InputOptions.Builder y() {
    return InputOptions.builder().label("y");
  }

  private Read read(String text, InputOptions.Builder options) {
    return Read.of(Read.write(folder.resolve("in.csv"), text), options);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b,y\n1.5,0,1\n-2,1234.5,0\n",
        "a;b;Y\r\n1,5;0;1\r\n-2;1234,5;0",
        "a;b;y\r1.5;0;1\r-2;1234.5;0\r",
        "a\tb\ty\n1,5\t0\t1\n-2\t1.234,5\t0\n",
        "a|b|y\n1.5|0|1\n\u22122|1 234.5|0\n",
        "  a     b  y\n1.5\t    0  1\n -2 1234.5 0 \n",
        "a b y\n1,5 0 1\n-2 1234,5 0\n",
        "a, b, y\n1.5, 0, 1\n-2, \"1,234.5\" , 0\n",
        "\"a\",\"b\",\"y\"\n\"1,5\",\"0\",\"1\"\n\"-2\",\"1234,5\",\"0\"\n",
        "\uFEFFsep=;\na;b;y\n1,5;0;1\n;;\n\n-2;1234,5;0\n;;\n",
        "Report, 5\" disks\n\nMade:,2024\na,b,y\n1.5,0,1\n-2,1234.5,0\n",
        "Report,,\n,,\na,b,y\n1.5,0,1\n-2,1234.5,0\n",
        "one, two, three\na,b,y\n1.5,0,1\n-2,1234.5,0\n",
        "# a b y\n1.5e+00 0 1\n-2 1.2345e+03 0\n",
        "# made by, a, tool\n# a,b,y\n1.5,0,1\n-2,1234.5,0\n",
        ",a,b,y\n7,1.5,0,1\n9,-2,1234.5,0\n",
        "\"a\" \"b\" \"y\"\n\"1\" 1.5 0 1\n\"2\" -2 1234.5 0\n",
        "\"a\",\"b\",\"y\"\n\"1\",1.5,0,1\n\"2\",-2,1234.5,0\n",
        "a,b,y\n1.5,0,1,\n-2,1234.5,0,\n",
        "a,b,y,\n1.5,0,1\n-2,1234.5,0\n",
        ",,a,,b,y,,\n,,1.5,,0,1,,\n,,-2,,1234.5,0,,\n",
        "y,a\u00A0,b\n1,1.5\u00A0,0\n0,-2,1234.5\n"
      })
  void everyDialectGivesTheSameRows(String text) {
    assertThat(read(text, y()).rows()).containsExactly("1 a:1.5", "0 a:-2 b:1234.5");
  }

  @Test
  void theDialectIsDescribedInOneLine() {
    assertThat(read("Title\n\n;a;y\nr;1,5;2\n", y()).source().description())
        .isEqualTo("table with semicolons, decimal comma, header on line 3, row names in column 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.5,0,1\n-2,3,0\n", "Title\n1,5;0;1;\n-2;3;0;\n", "1.5 0 1\n-2 3 0\n"})
  void withoutAHeaderColumnsGoByPosition(String text) {
    assertThat(read(text, InputOptions.builder().label("3")).rows())
        .containsExactly("1 column 1:1.5", "0 column 1:-2 column 2:3");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("a,y\n1,2\n1O,3\n", "y", "line 3: in column \"a\", \"1O\" is not a number"),
        arguments("a,y\n1,2\n,3\n", "y", "line 3: in column \"a\", the value is missing"),
        arguments("a,y\n1,2\nInf,3\n", "y", "\"Inf\" is not a finite number"),
        arguments("a,y\n1,2\n2,Inf\n", "y", "\"Inf\" is not a finite number"),
        arguments("a,b,y\n1,2,3\n4,5\n6,7,8\n", "y", "line 3: the row has 2 cells"),
        arguments("a,y\n1,5,2\n2,5,4\n", "y", "line 2: the row has 3 cells"),
        arguments("a,b,y\n1,2\n3,4\n", "y", "line 2: the row has 2 cells"),
        arguments("a,y\n1,2\n\"3,4\n5,6\n", "y", "line 3: a quote opens"),
        arguments("a,y\n1,2\n\"3\"4,5\n", "y", "line 3: text follows the closing quote"),
        arguments("a;y\n1.234;2\n987;3\n", "y", "--decimal"),
        arguments("a\ty\n1,234\t2\n987\t3\n", "y", "--decimal"),
        arguments("a;y\n0,5;2\n1.234;3\n", "y", "--decimal"),
        arguments("a;y\n0,5;2\n0,7;2\n0.5;3\n", "y", "line 4"),
        arguments("a,a,y\n1,2,3\n", "y", "columns 1 and 2 are both named \"a\""),
        arguments("a,,y\n1,2,3\n", "y", "column 2 has no name"),
        arguments("a,b\n1,2\n", "y", "the columns are \"a\", \"b\""),
        arguments("1,x,3\n4,5,6\n7,8,9\n", "3", "--header"),
        arguments("0,1,2\n4.5,5,6\n7,8,9\n", "3", "--header"),
        arguments("1,2\n4,5,6\n7,8,9\n", "3", "line 1: the row has 2 cells"),
        arguments("\"1\"x,2,3\n4,5,6\n7,8,9\n", "3", "line 1: text follows"),
        arguments("red,,\nblue,5,6\nred,8,9\n", "3", "line 1"),
        arguments("1,,\n4,5,6\n7,8,9\n", "3", "line 1: in column 2, the value is missing"),
        arguments("NA,,\n4,5,6\n7,8,9\n", "3", "line 1: in column 1, the value is missing"),
        arguments("NA,NA,NA\n4,5,6\n7,8,9\n", "3", "line 1"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void whatIsWrongOrAmbiguousIsRefused(String text, String label, String cause) {
    assertThatThrownBy(() -> read(text, InputOptions.builder().label(label)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("in.csv", cause);
  }

  @Test
  void theFlagsSettleWhatIsAmbiguous() {
    assertThat(read("a;y\n1.234;2\n", y().decimal("comma")).rows()).containsExactly("2 a:1234");
    assertThat(read("a;y\n1.234;2\n", y().decimal("point")).rows()).containsExactly("2 a:1.234");
    assertThat(read("0,1,2\n4,5,6\n", InputOptions.builder().label("2").header("yes")).rows())
        .containsExactly("6 0:4 1:5");
  }

  @Test
  void aDecimalCommaFarBelowTheSampleIsFound() {
    String text = "a\ty\n" + "1\t2\n".repeat(1000) + "1,234\t2\n0,5\t2\n";
    assertThat(read(text, y()).rows()).endsWith("2 a:1.234", "2 a:0.5");
  }

  @Test
  void timesOfDayDoNotMakeATableLibsvm() {
    assertThat(read("y\tt\ta\n1\t12:30\t3\n2\t13:30\t4\n", y().ignore(List.of("t"))).rows())
        .containsExactly("1 a:3", "2 a:4");
  }

  @Test
  void levelsBecomeFeaturesInAlphabeticalOrder() {
    Read read =
        read("c,a,y\nRed,1,1\n\"a,\r\n\"\"b\"\"\",2,2\nred ,3,3\n", y().categorical(List.of("C")));
    assertThat(read.rows())
        .containsExactly("1 c=Red:1 a:1", "2 c=a,\n\"b\":1 a:2", "3 c=Red:1 a:3");
    assertThat(read.source().names().id("a")).hasValue(3);
  }

  @Test
  void aDroppedRowTakesItsWeightOffsetAndLevelWithIt() {
    String offsets = Read.write(folder.resolve("o.txt"), "7\nNA\n9\n").toString();
    Read read =
        read(
            "c,a,w,y\nx,1,4,1\nz,NA,5,no\nx,3,6,3\n",
            y().missing("drop").weights("W").offsets(offsets).categorical(List.of("c")));
    assertThat(read.rows()).containsExactly("1 c=x:1 a:1", "3 c=x:1 a:3");
    assertThat(read.source().names().id("a")).hasValue(2);
    assertThat(read.labels().regression(new SquaredLoss()).weights()).containsExactly(4, 6);
    assertThat(read.labels().offsets()).containsExactly(7, 9);
    assertThat(read.labels().dropped()).containsExactly(1);
  }

  @Test
  void missingZeroFillsFeaturesButNeverLabels() {
    assertThat(read("a,b,y\n,2,1\n", y().missing("zero")).rows()).containsExactly("1 b:2");
    assertThatThrownBy(() -> read("a,y\n1,1\n2,NA\n", y().missing("zero")))
        .hasMessageContainingAll("line 3", "--missing drop");
  }

  @Test
  void filesOfAFolderAreMatchedByName() {
    Read.write(folder.resolve("d/1.csv"), "a,b,y\n1,2,3\n");
    Read.write(folder.resolve("d/2.csv"), "Title\nY,B,A\n6,5,4\n");
    Read.write(folder.resolve("d/3.csv"), "a,b,y\n");
    assertThat(Read.of(folder.resolve("d"), y()).rows()).containsExactly("3 a:1 b:2", "6 a:4 b:5");
    Read.write(folder.resolve("d/4.csv"), "a,b,c,y\n1,2,3,4\n");
    assertThatThrownBy(() -> Read.of(folder.resolve("d"), y()))
        .hasMessageContainingAll("1.csv", "column \"c\"", "the file lacks the column");
    assertThat(Read.of(folder.resolve("d"), y().missing("zero")).rows())
        .containsExactly("3 a:1 b:2", "6 a:4 b:5", "4 a:1 b:2 c:3");
    assertThat(Read.of(folder.resolve("d"), y().ignore(List.of("c"))).rows()).hasSize(3);
    Read.write(folder.resolve("d/4.csv"), "a,y\n1,4\n");
    assertThatThrownBy(() -> Read.of(folder.resolve("d"), y()))
        .hasMessageContainingAll("4.csv", "column \"b\"");
  }

  @Test
  void rowsToBeScoredGetTheModelsIdsAndNeedOnlyItsColumns() {
    List<Column> columns =
        read("a,c,b,y\n1,p,1,1\n2,q,1,2\n", y().categorical(List.of("c")))
            .source()
            .names()
            .columns();
    InputOptions.Builder scoring = InputOptions.builder().model(columns, new long[] {1, 3});
    Read read = read("note,C,A\nhi,Q,5\nho,new,6\n", scoring);
    assertThat(read.rows()).containsExactly("A:5 C=q:1", "A:6 " + (Long.MAX_VALUE - 1) + ":1");
    assertThat(read.source().names().id("C=q")).hasValue(3);
    assertThat(read("5,q,1\n6,q,1\n", scoring).rows())
        .containsExactly("column 1:5 2=q:1", "column 1:6 2=q:1");
    assertThatThrownBy(() -> read("a,b\n1,2\n", scoring))
        .hasMessageContaining("the model needs column \"c\"");
  }

  @Test
  void aTableWithoutALabelOrWithClashingRolesIsAWrongCall() {
    assertThatThrownBy(() -> read("a,y\n1,2\n", InputOptions.builder()))
        .isInstanceOf(WrongCallException.class)
        .hasMessageContainingAll("--label", "\"a\", \"y\"");
    assertThatThrownBy(() -> read("a,y\n1,2\n", y().ignore(List.of("y"))))
        .hasMessageContaining("cannot be both the label and ignored");
    assertThatThrownBy(() -> read("a,y\n1,2\n", y().ignore(List.of("z"))))
        .hasMessageContaining("--ignore \"z\" is no column");
  }
}
